#include "course/quiz.hpp"

#include <set>

#include "practice/helpers.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

using course::PlacedQuestion;

std::vector<std::string> choices_of(const PlacedQuestion& question) {
  std::vector<std::string> texts;
  texts.reserve(question.choices.size());
  for (const course::Choice& choice : question.choices) texts.push_back(words_in(choice.text));
  return texts;
}

/// Whether some question of the scene has this right choice and this wrong one.
bool asks(std::string_view scene, std::string_view right, std::string_view wrong) {
  return std::ranges::any_of(
      course::quiz_for(tour_of(scene).player().trace()), [&](const PlacedQuestion& question) {
        const std::vector<std::string> texts = choices_of(question);
        return texts[question.right] == right && std::ranges::count(texts, wrong) == 1;
      });
}

TEST_CASE("in every scene, no wrong choice of the quiz is what happens") {
  std::size_t claims = 0;
  std::set<std::size_t> places_of_right;
  for_each_scene([&](course::Tour& tour) {
    const replay::Trace& trace = tour.player().trace();
    replay::StepNumber shown = 0;
    for (const PlacedQuestion& question : course::quiz_for(trace)) {
      INFO("asked at step ", question.step);
      CHECK(question.step >= shown);
      CHECK(question.step < question.evidence);
      shown = question.evidence;
      places_of_right.insert(question.right);
      const std::vector<std::string> texts = choices_of(question);
      CHECK(texts.size() >= 2);
      CHECK(std::set(texts.begin(), texts.end()).size() == texts.size());
      for (const course::Choice& choice : question.choices) {
        CHECK(!words_in(choice.why).empty());
        if (!choice.happens) continue;
        const auto steps = course::find_steps(trace, choice.happens->pattern, question.step);
        CHECK((steps.empty() || steps.front() > question.evidence));
        ++claims;
      }
    }
  });
  CHECK(claims > 200);
  CHECK(places_of_right.size() >= 3);
}

TEST_CASE("the quiz sets each language's rule against the usual mistake") {
  CHECK(asks("failing-constructor/half-built", "The destructor of car runs",
             "A handler catches the exception"));
  CHECK(asks("throwing-constructors/raw-pointer", "A handler catches the exception",
             "The destructor of taxi runs"));
  CHECK(asks("copies-and-moves/full-shelf", "The copy constructor of shelf[0]#2 runs",
             "The move constructor of shelf[0]#2 runs"));
}

TEST_CASE("a quiz hides the future, keeps a score, and leaves the lesson's answers alone") {
  course::Tour tour = tour_of("failing-constructor");
  course::Player& player = tour.player();
  const replay::StepNumber lessons_horizon = player.horizon();
  tour.toggle_quiz();
  REQUIRE(player.questions().size() >= 2);
  for (std::size_t i = 0; i < player.questions().size(); ++i) {
    const PlacedQuestion& question = player.questions()[i];
    player.go_to(player.trace().last());
    CHECK(player.position() == question.step);
    CHECK(player.guidance().note == nullptr);
    player.answer(i == 0 ? (question.right + 1) % question.choices.size() : question.right);
  }
  const std::size_t count = player.questions().size();
  CHECK(player.progress().starts_with("Quiz: " + std::to_string(count - 1) + " of " +
                                      std::to_string(count) + " right"));
  CHECK(!player.future_is_hidden());
  tour.toggle_quiz();
  CHECK(player.horizon() == lessons_horizon);
  CHECK(player.score().empty());
}

TEST_CASE("a quiz that is turned on halfway asks from there, and goes on in the next scene") {
  course::Tour tour = tour_of("failing-constructor");
  const auto questions = course::quiz_for(tour.player().trace());
  REQUIRE(questions.size() >= 2);
  tour.player().jump_to(questions[0].step + 1);
  tour.toggle_quiz();
  CHECK(tour.player().position() == questions[0].step + 1);
  CHECK(tour.player().horizon() == questions[1].step);
  tour.open(tour.next());
  CHECK(tour.player().progress() == "Quiz · Step 1");
}

TEST_CASE("step --quiz asks the same of a program and of its trace, on every run") {
  const Scratch scratch;
  const std::string source = scratch.write("lamps.cpp", R"(struct Lamp { Lamp() {} ~Lamp() {} };
int main() {
  for (int day = 0; day < 50; ++day) {
    Lamp hall;
    Lamp porch;
  }
})");
  const std::string keys = "G1G\n";
  const std::string said = run_lifeline({"step", "--quiz", source}, keys).out;
  // C++ destroys variables in reverse.
  CHECK(in_order(said, {"What happens next?", "The destructor of hall runs"}));
  CHECK(in_order(said, {"✓", "The destructor of porch runs", "because its scope has ended"}));
  CHECK(contains(said, " right · Step"));
  CHECK(said == run_lifeline({"step", "--quiz", source}, keys).out);
  CHECK(!contains(run_lifeline({"step", source}, keys).out, "What happens next?"));
  CHECK(contains(run_lifeline({"step", source}, "u" + keys).out, "What happens next?"));

  const std::string trace = scratch.path("lamps.jsonl");
  REQUIRE(run_lifeline({"export", source, "-o", trace}).status == 0);
  const std::string replayed = run_lifeline({"step", "--quiz", trace}, keys).out;
  CHECK(replayed.substr(replayed.find('\n')) == said.substr(said.find('\n')));
  CHECK(course::quiz_for(runner::load_recording(trace).trace).size() <= 2);  // Not one a day.
}

TEST_CASE("a quiz with nothing to ask says so") {
  const Scratch scratch;
  const std::string trace = scratch.write("empty.jsonl", "{\"lifeline\":1}\n");
  CHECK(contains(run_lifeline({"step", "--quiz", trace}).out, "Quiz: nothing to ask"));
}

}  // namespace
}  // namespace lifeline::test
