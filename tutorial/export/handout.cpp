#include "export/handout.hpp"

#include <map>
#include <utility>

#include "export/packing.hpp"
#include "export/panels.hpp"
#include "export/picture_drawing.hpp"
#include "export/scene_data.hpp"
#include "export/worksheet.hpp"
#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

/// Unpacking needs a browser of 2023 or later, so a handout that is small anyway does without.
constexpr std::size_t kLargestUnpacked = 1'500'000;

/// In a script element entities mean nothing, and "</script" and "<!--" do.
Markup data_block(const Json& json) {
  return markup("<script type=\"application/json\">{}</script>\n",
                Markup{replaced(replaced(replaced(json.text(), "</", "<\\/"), "<!", "\\u003c!"),
                                "<s", "\\u003cs")});
}

Markup web_files(std::initializer_list<std::string_view> names) {
  Markup text;
  for (const std::string_view name : names) text.source += web_file(name);
  return text;
}

/// Puts each part where the page says {{name}}. What is put in is not searched again.
std::string filled_in(std::string_view page, const std::map<std::string_view, Markup>& parts) {
  std::string result;
  for (auto start = page.find("{{"); start != std::string_view::npos; start = page.find("{{")) {
    const std::size_t end = page.find("}}", start);
    result.append(page.substr(0, start))
        .append(parts.at(page.substr(start + 2, end - start - 2)).source);
    page.remove_prefix(end + 2);
  }
  return result.append(page);
}

}  // namespace

void Handout::add(course::Player& player, const course::Lesson* lesson,
                  const course::Show* counterpart) {
  const course::Show& show = player.show();
  scenes_.push_back(scene_data(player, counterpart));
  if (lesson == nullptr) {
    chapters_.push_back({{"", show.title}});
  } else if (chapters_.empty() || chapters_.back().lesson.id != lesson->id) {
    chapters_.push_back({{lesson->id, lesson->title, lesson->part, lesson->summary}});
  }
  Chapter& chapter = chapters_.back();
  chapter.links += markup(R"(<li><button class="link" data-scene="{}">{}</button></li>)",
                          entries_.size(), show.title);
  chapter.sheets += worksheet_html(show);
  chapter.answers += answers_html(show);
  entries_.push_back(Json::object({{"name", layout::printable(show.name)},
                                   {"title", show.title},
                                   {"chapter", chapters_.size() - 1},
                                   {"lesson", chapter.lesson.title},
                                   {"part", chapter.lesson.part}}));
}

Markup Handout::contents() const {
  Markup html;
  std::string_view part;
  for (const Chapter& chapter : chapters_) {
    const course::Lesson& lesson = chapter.lesson;
    if (std::exchange(part, lesson.part) != lesson.part && !part.empty())
      html += markup(R"(<p class="part">{}</p>)", part);
    html += markup(R"(<div class="card"><h3>{}</h3>{}<ol>{}</ol></div>)", lesson.title,
                   prose_html(lesson.summary), chapter.links);
  }
  return html;
}

Markup Handout::paper() const {
  Markup sheets;
  Markup answers;
  for (std::size_t i = 0; i < chapters_.size(); ++i) {
    const Chapter& chapter = chapters_[i];
    const course::Lesson& lesson = chapter.lesson;
    sheets += markup("<article data-chapter=\"{}\">{}{}{}</article>\n", i,
                     lesson.id.empty() ? Markup{} : markup("<h1>{}</h1>", lesson.title),
                     prose_html(lesson.summary), chapter.sheets);
    if (chapter.answers.source.empty()) continue;
    answers += markup(
        "<article data-chapter=\"{}\" class=\"answers\"><h1>Answers: "
        "{}</h1><div>{}</div></article>\n",
        i, lesson.title, chapter.answers);
  }
  return sheets += answers;
}

Markup Handout::data() const {
  std::size_t size = 0;
  for (const Json& scene : scenes_) size += scene.text().size();
  Markup blocks = data_block(Json::array(entries_));
  for (const Json& scene : scenes_)
    blocks += data_block(size > kLargestUnpacked ? Json(packed(scene.text())) : scene);
  return blocks;
}

std::string Handout::html(std::string_view theme) const {
  return filled_in(
      web_file("page.html"),
      {{"title",
        markup("{}", chapters_.size() == 1 ? chapters_.front().lesson.title : "The course")},
       {"theme", markup("{}", theme)},
       {"style", web_files({"palette.css", "drawing.css", "text.css", "page.css", "paper.css"})},
       {"script", web_files({"data.js", "player.js", "draw.js", "main.js"})},
       {"patterns", picture_patterns()},
       {"contents", contents()},
       {"paper", paper()},
       {"data", data()}});
}

}  // namespace lifeline::exporting
