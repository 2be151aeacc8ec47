#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "cli/sitting.hpp"
#include "cli/verbs.hpp"
#include "export/json.hpp"
#include "terminal/print.hpp"

namespace lifeline::cli {
namespace {

using exporting::Json;
using terminal::Line;
using terminal::Style;

void list_as_json(const course::Catalog& catalog) {
  std::vector<Json> lessons;
  for (std::size_t lesson = 0; lesson < catalog.size(); ++lesson) {
    std::vector<Json> scenes;
    scenes.reserve(catalog[lesson].scenes.size());
    for (std::size_t scene = 0; scene < catalog[lesson].scenes.size(); ++scene)
      scenes.emplace_back(course::name_of(catalog, {lesson, scene}));
    lessons.push_back(Json::object({{"id", catalog[lesson].id},
                                    {"title", catalog[lesson].title},
                                    {"scenes", Json::array(scenes)}}));
  }
  std::cout << Json::rows(lessons).text() << '\n';
}

void list_as_text(const course::Catalog& catalog) {
  course::ProgressStore store;
  pass_on_messages(store);
  constexpr std::size_t kNameWidth = 42;
  terminal::Lines lines;
  std::string_view part;
  for (std::size_t index = 0; index < catalog.size(); ++index) {
    const course::Lesson& lesson = catalog[index];
    if (std::exchange(part, lesson.part) != lesson.part) {
      terminal::append(lines, {Line(lesson.part, Style::bold), Line()});
    }
    lines.push_back(
        Line(lesson.id + " ", Style::cyan).pad_to(kNameWidth).add(lesson.title, Style::bold));
    const std::size_t heading = lines.size() - 1;
    bool is_finished = true;
    for (std::size_t scene = 0; scene < lesson.scenes.size(); ++scene) {
      const std::string name = course::name_of(catalog, {index, scene});
      const bool is_done = store.progress().has_finished(name);
      is_finished = is_finished && is_done;
      lines.push_back(Line(is_done ? "✓ " : "  ", Style::green)
                          .add(name + " ")
                          .pad_to(kNameWidth)
                          .add(lesson.scenes[scene].title, Style::faded));
    }
    if (is_finished) lines[heading].add(" ✓", Style::green);
    lines.emplace_back();
  }
  lines.emplace_back("Open one with: lifeline view " + catalog.front().id +
                     "   (or step, or print)");
  terminal::print_lines(lines, std::cout, terminal::wants_colour());
}

}  // namespace

Outcome list(const Request& request) {
  const course::Catalog catalog = lessons_of(request);
  request.json ? list_as_json(catalog) : list_as_text(catalog);
  return Outcome::success;
}

}  // namespace lifeline::cli
