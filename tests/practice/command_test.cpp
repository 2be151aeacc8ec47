#include "course/progress.hpp"
#include "practice/helpers.hpp"

namespace lifeline::test {
namespace {

/// Works on an exercise in Pascal, which compiles fastest.
class Learner {
 public:
  [[nodiscard]] Outcome practise(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), {"practice", scratch.path("work")});
    Command command = lifeline_command(std::move(arguments));
    command.environment.push_back("XDG_STATE_HOME=" + scratch.path("state"));
    return run(command);
  }

  [[nodiscard]] Outcome hand_in(const std::string& text) const {
    scratch.write("work/15-lost-oar.pas", text);
    return practise({"--exercise", "lost-oar"});
  }

  [[nodiscard]] course::ExerciseProgress progress() const {
    return course::ProgressStore(scratch.path("state/lifeline")).exercise("lost-oar");
  }

  Scratch scratch;
  std::string starter = read_file(exercise_named("lost-oar").starter);
  std::string solution = read_file(exercise_named("lost-oar").solution);
};

TEST_CASE("without a terminal, practice checks once and says what is left") {
  const Learner learner;
  learner.scratch.write("work/15-lost-oar.pas", learner.solution);
  const Outcome outcome = learner.practise({});
  CHECK(outcome.status == 1);
  CHECK(in_order(outcome.out, {"▶    1. A dog", "✓ 15. The oar", "\n1 of ", "01-free-the-dog.cpp",
                               "✗ It runs to its end", "leak", "✗ The dog barks"}));
  CHECK(learner.progress().passed);
}

TEST_CASE("hints come one at a time, and the solution only after passing") {
  const Learner learner;
  CHECK(learner.hand_in(learner.starter).status == 1);
  const Outcome refused = learner.practise({"--exercise", "15", "--solution"});
  CHECK(refused.status == 2);
  CHECK(refused.out.empty());
  CHECK(!contains(learner.practise({"--exercise", "15", "--hint"}).out, "Hint 2"));
  CHECK(in_order(learner.practise({"--exercise", "15", "--hint"}).out, {"Hint 1", "Hint 2"}));
  CHECK(learner.progress() == course::ExerciseProgress{false, 2});

  CHECK(learner.hand_in(learner.solution).status == 0);
  CHECK(contains(learner.practise({"--exercise", "15", "--reset"}).out, "15-lost-oar.kept-1.pas"));
  CHECK(read_file(learner.scratch.path("work/15-lost-oar.kept-1.pas")) == learner.solution);
  CHECK(contains(learner.practise({"--exercise", "15-lost-oar.pas", "--solution"}).out,
                 "+  9     destructor Destroy; override;"));
}

TEST_CASE("a compile error, a crash and an endless loop each fail with their cause") {
  const Learner learner;
  const auto with = [&](std::string_view code) {
    const Outcome outcome = learner.hand_in(edited(learner.solution, "Boat.Free;", code));
    CHECK(outcome.status == 1);
    return outcome.out;
  };
  CHECK(in_order(with("Boot.Free;"), {"does not compile", "Line 27", "Boot.Free;"}));
  CHECK(contains(with("Boat.Free; Boat := nil; Boat.Oar := nil;"),
                 "status 216, at or after line 27"));
  CHECK(contains(with("Boat.Free; raise TObject.Create;"), "crash"));
  CHECK(contains(with("repeat Boat.Free; Boat := TBoat.Create until False;"), "timeout"));
  CHECK(!learner.progress().passed);
}

TEST_CASE("an unsafe sweep is told with its throw and what that loses") {
  const Learner learner;
  CHECK(in_order(learner.practise({"--exercise", "brush-and-bucket"}).out,
                 {"✓ It runs", "✗ It is safe", "After a throw in", "TBrush", "leak", "Bucket"}));
}

TEST_CASE("practice refuses a folder that is a file, and an unknown exercise") {
  const Scratch scratch;
  check_refused({"practice", scratch.write("file", "kept")}, "cannot make the folder");
  CHECK(read_file(scratch.path("file")) == "kept");
  check_refused({"practice", scratch.path("work"), "--exercise", "99"}, "no exercise \"99\"");
  check_refused({"practice", scratch.path("work"), "--reset"}, "--exercise");
}

}  // namespace
}  // namespace lifeline::test
