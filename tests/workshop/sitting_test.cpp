// Progress as the tour and the command keep it.
#include "replay/reader.hpp"
#include "terminal/panes.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

/// Steps 1 to 4 print a, b, c and d.
constexpr std::string_view kLetters = R"({"lifeline":1}
{"event":"output","text":"a\n","line":1}
{"event":"output","text":"b\n","line":2}
{"event":"output","text":"c\n","line":3}
{"event":"output","text":"d\n","line":4}
{"event":"exit","status":0}
)";

/// Asked once `after` is printed: which of the letters of `choices` comes first?
std::string ask_after(char after, std::string_view choices, const std::string& words = "Next?") {
  std::string text = "```question\nask = '" + words + "'\nat = { text = '" + after + "' }\n";
  for (const char letter : choices) {
    text += std::string("[[choice]]\ntext = '") + letter + "'\nwhy = 'Because of " + letter +
            ".'\nhappens = { text = '" + letter + "' }\n";
  }
  return text + "```\n";
}

/// A sitting with a lesson that has these questions, on the test's own progress.
course::Tour sit_with(const std::string& questions, bool presents = false) {
  const Scratch scratch;
  scratch.write("abc/abc.cpp", "");
  scratch.write("abc/lesson.md", "# A\n## B\n```scene\nfile = 'abc.cpp'\n```\n" + questions);
  course::Tour tour(course::load_catalog(scratch.path()), {});
  course::Show show{"abc/abc", "B", {}, {{}, replay::read_trace(kLetters, "t")}};
  show.script = resolve(tour.catalog()[0].scenes[0], show.recording.trace);
  tour.present(course::Bookmark{}, std::move(show));
  tour.set_presenting(presents);
  tour.keep({course::ProgressStore(), "test", true});
  return tour;
}

using Choices = course::Player::Choices;
const std::string kTwoQuestions = ask_after('a', "bcd") + ask_after('b', "dc");

void answer_both(std::size_t first, std::size_t second) {
  course::Tour tour = sit_with(kTwoQuestions);
  tour.player().answer(first);
  tour.player().forward();
  tour.player().answer(second);
  CHECK(tour.save().empty());
}

std::string saved_text() { return read_file(course::ProgressStore().file()); }

TEST_CASE("an answer stays with its question when the lesson is edited") {
  answer_both(2, 1);
  const auto kept = [](const std::string& questions) {
    return sit_with(questions).player().choices();
  };
  CHECK(kept(kTwoQuestions) == Choices{2, 1});
  CHECK(kept(ask_after('b', "cd") + ask_after('a', "dbc")) == Choices{0, 0});
  CHECK(kept(ask_after('b', "dc")) == Choices{1});
  CHECK(kept(ask_after('a', "bcd", "Other words?") + ask_after('b', "dc")) == Choices{{}, 1});
  // The words and choices of the second, at another step.
  CHECK(kept(ask_after('a', "dc")) == Choices(1));
}

TEST_CASE("a skipped question is asked again and the answer after it is kept") {
  course::Tour first = sit_with(kTwoQuestions);
  first.player().jump_to(2);
  first.player().answer(0);
  first.save();
  course::Tour second = sit_with(kTwoQuestions);
  REQUIRE(second.player().is_asking());
  second.player().answer(0);
  CHECK(second.player().score() == "1 of 2 predictions right");
}

TEST_CASE("two sittings in one scene keep each other's answers") {
  course::Tour one = sit_with(kTwoQuestions);
  course::Tour other = sit_with(kTwoQuestions);
  one.player().answer(1);
  one.save();
  other.player().jump_to(2);
  other.player().answer(0);
  other.player().go_to(5);
  other.save();
  one.player().forward();
  one.save();
  const course::Tour later = sit_with(kTwoQuestions);
  CHECK(later.player().choices() == Choices{1, 0});
  CHECK(later.has_finished({}));
}

TEST_CASE("restarting forgets a scene's answers and starting over its tick too") {
  answer_both(0, 1);
  course::Tour tour = sit_with(kTwoQuestions);
  tour.player().go_to(5);
  tour.player().restart();
  tour.save();
  CHECK(sit_with(kTwoQuestions).player().choices() == Choices(2));
  CHECK(sit_with(kTwoQuestions).has_finished({}));
  tour.start_over(0);
  tour.save();
  CHECK_FALSE(tour.has_finished({}));
  CHECK_FALSE(sit_with(kTwoQuestions).has_finished({}));
}

TEST_CASE("a presenter's own answers are neither shown nor overwritten") {
  answer_both(2, 1);
  bool from_the_start = false;
  SUBCASE("from the start") { from_the_start = true; }
  SUBCASE("from the middle of a sitting") {}
  course::Tour tour = sit_with(kTwoQuestions, from_the_start);
  tour.set_presenting(true);
  const std::string before = saved_text();
  course::Player& player = tour.player();
  REQUIRE(player.guidance().is_open);
  player.answer(0);
  player.restart();
  player.jump_to(5);
  tour.start_over(0);
  tour.save();
  CHECK(saved_text() == before);
  tour.set_presenting(false);
  tour.save();
  CHECK(player.guidance().chosen == 2);
  CHECK(sit_with(kTwoQuestions).player().choices() == Choices{2, 1});
}

TEST_CASE("a presenter sees an answer only on asking for it") {
  course::Tour tour = sit_with(kTwoQuestions, true);
  course::Player& player = tour.player();
  player.jump_to(2);
  CHECK(player.answered_here().empty());
  player.jump_to(3);
  CHECK_FALSE(player.guidance().shows_answer);
  player.reveal();
  CHECK(player.guidance().shows_answer);
  CHECK(player.score().empty());
}

TEST_CASE("a skipped question's answer comes back at a step that asks the next") {
  course::Tour tour = sit_with(kTwoQuestions);
  course::Player& player = tour.player();
  player.jump_to(2);
  std::string text;
  for (const terminal::Line& line : terminal::guidance_pane(player, player.guidance(), 80))
    text += line.render(false) + "\n";
  CHECK(
      in_order(text, {"Asked at step 1", "✓ 1  b", "Because of b.", "Predict: ", "1  d", "2  c"}));
  CHECK_FALSE(contains(text, "Because of c."));
}

TEST_CASE("step goes on from the learner's place until the learner starts over") {
  REQUIRE(run_lifeline({"step", "unwinding"}, "GsGsGsG]\n\n\n").status == 0);
  const std::string second = tour_of("unwinding/first-try").player().show().title;
  CHECK(in_order(run_lifeline({"step"}).out, {second, "Step 3"}));
  CHECK(
      in_order(run_lifeline({"list"}).out, {"✓ unwinding/three-calls", "\n  unwinding/first-try"}));
  CHECK(
      in_order(run_lifeline({"progress"}).out, {"finished: 1 of", "unwinding/first-try, step 3"}));

  const std::string before = saved_text();
  CHECK(contains(run_lifeline({"progress", "--reset"}).out, "progress.toml.old-1"));
  CHECK(read_file(course::state_folder() / "progress.toml.old-1") == before);
  CHECK(in_order(run_lifeline({"step"}).out, {"Birth and death", "Step 1"}));
  CHECK_FALSE(contains(run_lifeline({"list"}).out, "✓"));
}

TEST_CASE("a place that is gone from the course leads to its lesson") {
  course::ProgressStore().change(
      [](course::Progress& progress) { progress.places["built-in"] = {"unwinding/removed", 900}; });
  CHECK(in_order(run_lifeline({"step"}).out, {"Unwinding", "Step 1"}));
}

TEST_CASE("print and export and check neither read progress nor change it") {
  const auto outputs = [] {
    const Scratch scratch;
    std::string text;
    for (const std::vector<std::string>& arguments : std::vector<std::vector<std::string>>{
             {},
             {"print", "leaks"},
             {"check", "leaks/sold-out"},
             {"list", "--json"},
             {"export", "leaks", "-o", scratch.path("t.jsonl")}}) {
      const Outcome outcome = run_lifeline(arguments);
      text += outcome.out + outcome.err;
    }
    return text;
  };
  const std::string fresh = outputs();
  CHECK_FALSE(std::filesystem::exists(course::state_folder()));
  run_lifeline({"step", "leaks"}, "G1G1G1G]\n");
  const std::string saved = saved_text();
  CHECK(outputs() == fresh);
  CHECK(saved_text() == saved);
}

TEST_CASE("step goes on with a message when progress cannot be kept") {
  const Scratch scratch;
  Command command = lifeline_command({"step"}, "\n\n");
  command.environment.push_back("XDG_STATE_HOME=" + scratch.write("file", ""));
  const Outcome outcome = run(command);
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "Step 3"));
  CHECK(in_order(outcome.err, {"not being saved", scratch.path("file")}));
}

TEST_CASE("the other side of a comparison is run once") {
  course::Tour tour = tour_of("two-languages/cpp-car");
  const course::Show* rival = tour.rival();
  REQUIRE(rival != nullptr);
  const replay::Step* steps = rival->recording.trace.steps.data();
  tour.player().jump_to(tour.player().trace().last());
  CHECK(terminal::comparison_pane(tour, 80).size() > 5);
  CHECK(tour.rival()->recording.trace.steps.data() == steps);
  tour.open(course::Bookmark{});
  CHECK(tour.rival() == nullptr);
}

}  // namespace
}  // namespace lifeline::test
