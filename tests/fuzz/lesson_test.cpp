#include <doctest/doctest.h>

#include <algorithm>

#include "course/script.hpp"
#include "fuzz/trials.hpp"
#include "layout/text.hpp"
#include "support/scratch.hpp"

namespace lifeline::test {
namespace {

void require_printable_prose(const layout::Prose& prose) {
  for (const layout::Paragraph& paragraph : prose) {
    for (const layout::Run& run : paragraph.runs) REQUIRE(layout::printable(run.text) == run.text);
  }
}

void require_playable(const course::Script& script, const replay::Trace& trace) {
  for (const course::PlacedNote& note : script.notes) {
    REQUIRE(note.step <= trace.last());
    require_printable_prose(note.text);
  }
  for (const course::PlacedQuestion& question : script.questions) {
    REQUIRE(question.step < trace.last());
    REQUIRE(question.evidence <= trace.last());
    REQUIRE(question.right < question.choices.size());
    require_printable_prose(question.ask);
  }
}

/// Loads `text` beside the scenes of `original`, and pins its notes and questions to their traces.
std::vector<std::string> mistakes_of(const std::string& text, const course::Lesson& original) {
  const std::filesystem::path folder = keep_input("lesson/lesson.md", text).parent_path();
  for (const course::Scene& scene : original.scenes) {
    if (!exists(folder / scene.source.filename()))
      keep_input("lesson" / scene.source.filename(), "");
  }
  course::Mistakes mistakes;
  const course::Lesson lesson = course::salvage_lesson(folder, mistakes);
  require_printable_prose(lesson.summary);
  for (const course::Scene& scene : lesson.scenes) {
    require_printable_prose(scene.text);
    const auto same = std::ranges::find(original.scenes, scene.id, &course::Scene::id);
    const replay::Trace& trace =
        recording_of(same != original.scenes.end() ? *same : original.scenes.front()).trace;
    mistakes.attempt([&] { require_playable(course::resolve(scene, trace), trace); });
  }
  for (const std::string& mistake : mistakes.list())
    REQUIRE_MESSAGE(contains(mistake, "lesson.md:"), mistake);
  return mistakes.list();
}

TEST_CASE("a damaged lesson can be played or has its mistakes named with their lines") {
  std::size_t found = 0;
  for_each_seed(150, [&found](Mutator& mutator) {
    const course::Lesson& lesson = mutator.one_of(built_in_lessons());
    const course::Lesson& donor = mutator.one_of(built_in_lessons());
    std::string text = mutator.typed(read_file(lesson.folder / "lesson.md"),
                                     read_file(donor.folder / "lesson.md"));
    if (mutator.below(10) == 0) text = mutator.bytes(text);
    found += mistakes_of(text, lesson).size();
  });
  CHECK(found > 0);
}

}  // namespace
}  // namespace lifeline::test
