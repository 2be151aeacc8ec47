#include "practice/exercise.hpp"

#include <algorithm>

#include "course/lesson_file.hpp"
#include "course/markdown.hpp"
#include "layout/text.hpp"
#include "replay/text_file.hpp"
#include "runner/typed_file.hpp"

namespace lifeline::practice {
namespace {

namespace fs = std::filesystem;
using course::Block;
using course::Settings;

void read_exercise_block(Exercise& exercise, const Settings& settings) {
  settings.allow({"part", "lesson", "sweep", "starter_fails"});
  exercise.part = layout::printable(settings["part"].text());
  exercise.lesson = layout::printable(settings["lesson"].text());
  exercise.needs_sweep = settings.has("sweep");
  if (exercise.needs_sweep && settings["sweep"].text() != "clean")
    settings["sweep"].origin().fail(R"(write sweep = "clean", or leave it out)");
  for (const Settings& failure : settings["starter_fails"].items())
    exercise.starter_fails.push_back(failure.text());
}

/// Where the text after a heading goes.
layout::Prose& section_of(Exercise& exercise, const Block& heading, const course::Origin& origin) {
  if (heading.text == "Hint") return exercise.hints.emplace_back();
  if (heading.text != "Solution") origin.fail("a section is ## Hint or ## Solution");
  return exercise.explanation;
}

}  // namespace

Exercise load_exercise(const fs::path& folder) {
  Exercise exercise{course::lesson_id(folder), folder};
  const fs::path file = folder / "exercise.md";
  layout::Prose* section = &exercise.task;
  for (const Block& block : course::parse_markdown(runner::read_utf8_file(file))) {
    const course::Origin origin{file, block.line};
    if (block.kind == Block::Kind::heading && block.level == 1) {
      exercise.title = layout::printable(block.text);
    } else if (block.kind == Block::Kind::heading) {
      section = &section_of(exercise, block, origin);
    } else if (block.language == "exercise") {
      read_exercise_block(exercise, Settings::parse(block.text, origin));
    } else if (block.language == "goal") {
      exercise.goals.push_back(read_goal(Settings::parse(block.text, origin)));
    } else {
      course::append_to(*section, block);
    }
  }

  const std::string extension = fs::exists(folder / "starter.pas") ? ".pas" : ".cpp";
  exercise.starter = folder / ("starter" + extension);
  exercise.solution = folder / ("solution" + extension);
  for (const auto& [is_there, what] : {
           std::pair{!exercise.title.empty(), "a # title"},
           {!exercise.part.empty(), "an ```exercise block"},
           {!exercise.task.empty(), "a task, after its title"},
           {!exercise.goals.empty(), "a ```goal block"},
           {!exercise.hints.empty(), "a ## Hint"},
           {!exercise.explanation.empty(), "a ## Solution"},
           {fs::exists(exercise.starter), "a starter.cpp or a starter.pas"},
           {fs::exists(exercise.solution), "a solution file beside its starter"},
       }) {
    if (!is_there) course::Origin{file, 1}.fail(std::string("the exercise needs ") + what);
  }
  return exercise;
}

std::vector<Exercise> load_exercises(const fs::path& folder) {
  std::vector<Exercise> exercises;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (fs::exists(entry.path() / "exercise.md", error))
      exercises.push_back(load_exercise(entry.path()));
  }
  if (exercises.empty()) throw std::runtime_error("there are no exercises in " + folder.string());
  std::ranges::sort(exercises, {}, &Exercise::folder);
  return exercises;
}

std::string starter_text(const Exercise& exercise) {
  constexpr std::string_view kExemption = "  // NOLINT";
  std::string text = replay::read_text_file(exercise.starter);
  for (std::size_t at = 0; (at = text.find(kExemption, at)) != std::string::npos;)
    text.erase(at, text.find('\n', at) - at);
  return text;
}

}  // namespace lifeline::practice
