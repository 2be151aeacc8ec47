#include <atomic>
#include <fstream>
#include <map>
#include <thread>

#include "practice/assessment.hpp"
#include "practice/helpers.hpp"

namespace lifeline::test {
namespace {

namespace fs = std::filesystem;
using practice::Assessment;
using practice::Exercise;
using Names = std::vector<std::string>;

struct Attempt {
  const Exercise* exercise;
  fs::path file;
  Names failures;  ///< Expected.
  Assessment assessment = {};
};

std::string joined(const Names& names) {
  std::string text;
  for (const std::string& name : names) text += name + "; ";
  return text;
}

/// Compiles on all processors, into a cache that the next run of the tests finds again.
void check_attempts(std::vector<Attempt>& attempts) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = 0; (i = next++) < attempts.size();)
      attempts[i].assessment = practice::assess(*attempts[i].exercise, attempts[i].file);
  };
  {
    std::vector<std::jthread> workers(std::max(std::thread::hardware_concurrency(), 1U));
    for (std::jthread& worker : workers) worker = std::jthread(work);
  }
  for (const Attempt& attempt : attempts) {
    INFO(attempt.file.string(), " ", attempt.assessment.trouble);
    CHECK(joined(attempt.assessment.failures()) == joined(attempt.failures));
  }
}

fs::path kept_source(const std::string& name, const std::string& text) {
  fs::path file = fs::path(LIFELINE_CACHE) / "attempts" / name;
  fs::create_directories(file.parent_path());
  if (!fs::exists(file) || read_file(file) != text) std::ofstream(file) << text;
  return file;
}

/// Whether a program that prints `text`, and does nothing else, misses a goal.
bool printing_misses(const Exercise& exercise, const std::string& text) {
  static const fs::path kParrot = kept_source("parrot.cpp", R"(#include <cstdio>
int main(int, char** words) { std::fputs(words[1], stdout); }
)");
  const replay::Trace trace = runner::record({{kParrot}}, {.arguments = {text}}).trace;
  REQUIRE(trace.outputs.empty() == text.empty());
  return std::ranges::any_of(exercise.goals, [&](const practice::Goal& goal) {
    return practice::miss_of(goal, trace).has_value();
  });
}

void check_part(std::string_view part) {
  std::vector<Attempt> attempts;
  for (const Exercise& exercise : all_exercises()) {
    if (exercise.part != part) continue;
    CHECK(!exercise.starter_fails.empty());
    attempts.push_back({&exercise, exercise.starter, exercise.starter_fails});
    attempts.push_back({&exercise, exercise.solution, {}});
  }
  REQUIRE(attempts.size() >= 4);
  check_attempts(attempts);
  for (const auto& [exercise, file, failures, assessment] : attempts) {
    if (!failures.empty() || !assessment.show) continue;
    INFO(exercise->id);
    std::string printed;
    for (const replay::Output& output : assessment.show->recording.trace.outputs)
      printed += output.text;
    CHECK(printing_misses(*exercise, printed));
    CHECK(printing_misses(*exercise, ""));
    if (assessment.sweep) CHECK(!assessment.sweep->trials().empty());
  }
}

// Each starter fails as its exercise says and each solution passes, while a program that does
// nothing, or only prints what the solution prints, fails.
TEST_CASE("the exercises on the life of an object") { check_part("Life of an object"); }
TEST_CASE("the exercises on plain C++") { check_part("The same in plain C++"); }
TEST_CASE("the exercises on what goes wrong") { check_part("When it goes wrong"); }
TEST_CASE("the exercises on where objects live") { check_part("Where objects live"); }
TEST_CASE("the exercises on who owns it") { check_part("Who owns it"); }

TEST_CASE("the exercises are numbered from 1, and each has graded hints and a lesson of its part") {
  const course::Catalog catalog = course::load_catalog(LIFELINE_LESSONS);
  int number = 0;
  for (const Exercise& exercise : all_exercises()) {
    INFO(exercise.id);
    CHECK(std::stoi(exercise.folder.filename()) == ++number);
    CHECK(exercise.hints.size() >= 3);
    const auto lesson = std::ranges::find(catalog, exercise.lesson, &course::Lesson::id);
    REQUIRE(lesson != catalog.end());
    CHECK(lesson->part == exercise.part);
  }
}

/// The starter with some pieces replaced: the first by the second, the third by the fourth.
Attempt changed(std::string_view id, const Names& edits, Names failures) {
  static std::map<std::string, int> counts;
  const Exercise& exercise = exercise_named(id);
  std::string text = read_file(exercise.starter);
  for (std::size_t i = 0; i < edits.size(); i += 2) text = edited(text, edits[i], edits[i + 1]);
  const std::string name = exercise.id + (failures.empty() ? "-fix-" : "-cheat-") +
                           std::to_string(++counts[exercise.id]) +
                           exercise.starter.extension().string();
  return {&exercise, kept_source(name, text), std::move(failures)};
}

TEST_CASE("an honest fix passes although it is not the solution") {
  std::vector<Attempt> attempts;
  const auto add = [&](std::string_view id, const Names& edits) {
    attempts.push_back(changed(id, edits, {}));
  };
  add("one-cat-two-names", {"free(tom);", "tom = nullptr;"});
  add("burnt-toast",
      {"Toaster.Toast(9);", "try Toaster.Toast(9); except Toaster.Free; raise; end;"});
  add("no-film", {"Lens* lens = new Lens;", "Lens lens;", "delete lens;", ""});
  add("no-film", {"throw std::runtime_error(\"no film\");",
                  "{ delete lens; throw std::runtime_error(\"no film\"); }"});
  add("heavy-pianos", {"hall;", "hall; hall.reserve(3);"});
  add("closed-shop", {"const Cake& cake =", "const Cake cake ="});
  add("running-tap", {"unique_ptr<Room>", "shared_ptr<Room>", "make_unique", "make_shared"});
  add("wake-me-later", {"Bell bell;", "static Bell bell;", "[&bell]", "[]"});
  add("early-way-out", {"return;", "delete parcel; return;"});
  add("first-in-line", {"queue;", "queue; queue.reserve(2);"});
  add("spare-key", {"Key* key;", "Key key;", " : key(new Key)", "", "delete key;", "", "->", "."});
  add("brush-and-bucket",
      {"Brush := TBrush.Create;\n  try", "Brush := nil; try Brush := TBrush.Create;"});
  add("kite-and-child",
      {"std::shared_ptr<Child> child;", "Child* child = nullptr;", "= mia;", "= mia.get();"});
  check_attempts(attempts);
}

TEST_CASE("taking out the code that goes wrong does not pass") {
  std::vector<Attempt> attempts;
  attempts.push_back(changed("half-built", {"lamp_->put_out();", ""}, {"goal 1"}));
  attempts.push_back(changed("burnt-toast", {"Toast(9)", "Toast(1)"}, {"goal 1"}));
  attempts.push_back(changed(
      "burnt-toast", {"Toaster.Toast(9);", "try Toaster.Toast(9); except end;"}, {"goal 1"}));
  attempts.push_back(changed("lost-oar", {"Oar := TOar.Create;", ""}, {"goal 1"}));
  attempts.push_back(changed("lost-oar", {"Boat.Free;", "Boat.Oar.Free; Boat.Free;"}, {"goal 1"}));
  attempts.push_back(changed("silent-duck", {"Tweet", "Quack"}, {"goal 1", "goal 2"}));
  attempts.push_back(changed("early-way-out", {"send(35);", ""}, {"goal 1", "goal 2"}));
  attempts.push_back(changed("spare-key", {"Ring spare", "Ring& spare"}, {"goal 1", "goal 2"}));
  attempts.push_back(
      changed("brush-and-bucket", {"  try\n    Paint;", "  try"}, {"goal 1", "goal 2"}));
  check_attempts(attempts);
}

TEST_CASE("a mistake in an exercise is reported with its line") {
  const Scratch scratch;
  const std::string text = read_file(all_exercises().front().folder / "exercise.md");
  const auto mistake = [&](std::string_view from, std::string_view to) -> std::string {
    scratch.write("01-x/exercise.md", edited(text, from, to));
    try {
      practice::load_exercise(scratch.path("01-x"));
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return {};
  };
  CHECK(contains(mistake("lesson =", "leson ="), "exercise.md:5: unknown key \"leson\""));
  CHECK(contains(mistake("\"call\"", "\"cal\""), "unknown step \"cal\""));
  CHECK(contains(mistake("## Hint", "## Tip"), "## Hint or ## Solution"));
  CHECK(contains(mistake("dog", "cat"), "needs a starter.cpp or a starter.pas"));
}

}  // namespace
}  // namespace lifeline::test
