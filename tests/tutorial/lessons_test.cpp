#include "course/validation.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("every scene runs to its end with notes and questions that its trace bears out") {
  for_each_scene([](const course::Tour& tour) {
    const course::Show& show = tour.player().show();
    const replay::Ending ending = show.recording.trace.ending;
    CHECK((ending.kind == replay::Ending::Kind::escaped ||
           (ending.kind == replay::Ending::Kind::exit && ending.code == 0)));
    CHECK_FALSE(show.text.empty());
    CHECK_FALSE(show.script.notes.empty());
    CHECK_FALSE(show.script.questions.empty());
    CHECK(tour.lesson()->scenes.size() >= 2);
    CHECK(tour.lesson()->scenes.size() <= 5);
    CHECK(show.recording.trace.sources.at(0).lines.size() <= 50);
  });
}

TEST_CASE("every scene has the findings and the unsafe points that it declares") {
  for (const course::Lesson& lesson : course::load_catalog(LIFELINE_LESSONS)) {
    for (const std::string& mistake : course::mistakes_in(lesson)) FAIL_CHECK(mistake);
  }
}

TEST_CASE("every scene prints untraced what its trace says it prints") {
  for_each_scene([](const course::Tour& tour) {
    const course::Scene& scene = tour.lesson()->scenes[tour.bookmark()->scene];
    // What undefined behaviour or an injected throw prints is not the program's own.
    const auto is_harmless = [](const std::string& kind) {
      return kind == "leak" || kind == "cycle" || kind == "skipped-destructor";
    };
    if (scene.throw_at != 0 || !std::ranges::all_of(scene.findings, is_harmless)) return;
    const Outcome untraced = run({{scene.source.string() + ".scene"},
                                  {"LIFELINE_TRACE", "LIFELINE_DIALECT=" + scene.dialect}});
    std::string traced;
    for (const replay::Output& output : tour.player().trace().outputs) traced += output.text;
    CHECK(untraced.status == 0);
    CHECK(untraced.out == traced);
  });
}

TEST_CASE("the course starts with one quiet object and failing-constructor with a caught throw") {
  const course::Tour birth = tour_of("birth-and-death");
  CHECK(birth.player().trace().objects.size() == 1);
  CHECK(birth.player().trace().exceptions.empty());
  const course::Tour failure = tour_of("failing-constructor");
  CHECK(failure.player().trace().exceptions.at(0).ended != replay::kNever);
}

TEST_CASE("a scene keeps its narration under another dialect only if it runs the same") {
  CHECK_FALSE(tour_of("birth-and-death", {"fpc"}).player().show().script.notes.empty());
  int changed = 0;
  for_each_scene([&changed](const course::Tour& tour) {
    if (tour.lesson()->id != "failing-hooks") return;
    const course::Tour fpc = tour_of(tour.player().show().name, {"fpc"});
    const bool same = fpc.player().trace().last() == tour.player().trace().last();
    CHECK(fpc.player().show().script.questions.empty() == !same);
    changed += same ? 0 : 1;
  });
  CHECK(changed > 0);
}

}  // namespace
}  // namespace lifeline::test
