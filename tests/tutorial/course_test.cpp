#include "replay/reader.hpp"
#include "tutorial/product.hpp"

namespace lifeline::course {
namespace {

constexpr std::string_view kTrace = R"({"lifeline":1}
{"event":"object","id":1,"type":"Car","name":"car","kind":"instance"}
{"event":"begin","step":"constructor","id":1,"cause":"create","line":1}
{"event":"field","id":1,"field":0,"name":"doors","value":"0"}
{"event":"set","id":1,"field":0,"value":"4","line":2}
{"event":"throw","type":"Oops","line":3}
{"event":"end","unwound":true}
{"event":"begin","step":"destructor","id":1,"cause":"failed-construction","line":4}
{"event":"end"}
{"event":"begin","step":"cleanup","id":1}
{"event":"end"}
{"event":"catch","line":5}
{"event":"exit","status":0}
)";

// Six lines, so what a test adds starts on line 7.
const std::string kOpening = "# Cars\n## A car\n```scene\nfile = \"car.cpp\"\n```\n\n";

Player player_for(const std::string& text) {
  const test::Scratch scratch;
  scratch.write("01-cars/car.cpp", "");
  scratch.write("01-cars/lesson.md", text);
  const Scene scene = load_lesson(scratch.path("01-cars")).scenes.at(0);
  Show show{"cars/car", scene.title, scene.text, {{}, replay::read_trace(kTrace, "t")}};
  show.script = resolve(scene, show.recording.trace);
  return Player(std::move(show));
}

std::string question(const std::string& head, const std::vector<std::string>& choices) {
  std::string text = kOpening + "```question\nat = { step = \"set\" }\nask = \"Well?\"\n" + head;
  for (const std::string& choice : choices)
    text += "\n[[choice]]\ntext = 'A'\nwhy = 'B'\n" + choice;
  return text + "\n```\n";
}

const std::string kWhichFirst =
    question("", {"happens = { step = 'catch' }", "happens = { step = 'destructor' }", ""});

TEST_CASE("the right answer is read from the trace") {
  const auto right = [](const std::string& text) {
    return player_for(text).show().script.questions.at(0).right;
  };
  CHECK(right(kWhichFirst) == 1);
  CHECK(right(question("", {"happens = { step = 'before-destruction' }", ""})) == 1);
  CHECK(right(question("count = { object = 'car' }", {"is = 5", "is = 2", "is = 3"})) == 2);
  CHECK(right(question("count = { object = 'car' }\nwhen = { step = 'throw' }",
                       {"is = 0", "is = 3"})) == 0);
  CHECK(right(question("cause = { step = 'destructor' }",
                       {"is = 'free'", "is = 'failed-construction'"})) == 1);
  CHECK(right(question("value = 'car.doors'\nwhen = { step = 'destructor' }",
                       {"is = 4", "is = 0"})) == 0);
  CHECK(right(question("state = 'car'", {"is = 'never freed'", "is = 'freed'"})) == 1);
}

TEST_CASE("a mistake in a lesson is reported with its line") {
  const auto note = [](const std::string& at) {
    return kOpening + "```note\ntext = 'Hi'\nat = " + at + "\n```\n";
  };
  const std::vector<std::pair<std::string, const char*>> cases = {
      {note("{ step = 'init' }"), "lesson.md:9: no such step happens"},
      {note("{ step = 'throw', nth = 2 }"), "lesson.md:9: no such step"},
      {note("{ step = 'thorw' }"), "lesson.md:9: unknown step \"thorw\""},
      {note("{ stpe = 'throw' }"), "lesson.md:9: unknown key \"stpe\""},
      {note("{ object = 'bus' }"), "lesson.md:9: no object is called \"bus\""},
      {note("3"), "lesson.md:9: \"at\" must be a table"},
      {note("{ step = "), "lesson.md:9: "},
      {question("state = 'car'", {"is = 'alive'", "is = 'dead'"}), "0 choices agree"},
      {question("state = 'car'", {"is = 'freed'", "is = 'freed'"}), "2 choices agree"},
      {question("", {"happens = { name = 'Opps' }", ""}), "is called \"Opps\""},
      {question("", {""}), "from 2 to 9 choices"},
      {kOpening + "caf\xE9\n", "lesson.md:7: this line is not UTF-8"},
      {kOpening + "## Another\n", "lesson.md:7: this scene has no program"},
      {"# Cars\n```lesson\nformat = 2\n```\n", "lesson.md:3: this lesson has format 2"},
      {"Cars\n", "lesson.md:1: a lesson starts with its title"}};
  for (const auto& [text, cause] : cases)
    CHECK_THROWS_WITH(player_for(text), doctest::Contains(cause));
}

TEST_CASE("no way of moving passes an open question") {
  Player player = player_for(kWhichFirst);
  player.over();
  CHECK(player.position() == 2);
  player.forward();
  player.go_to(8);
  player.answer(3);
  CHECK_FALSE(player.go_to_line({0, 5}));
  CHECK(player.position() == 2);
  CHECK(player.guidance().is_open);
  CHECK(player.progress() == "Step 2");

  player.answer(0);
  player.answer(1);
  CHECK(player.guidance().chosen == 0);
  CHECK(player.score() == "0 of 1 prediction right");
  CHECK(player.go_to_line({0, 5}));
  CHECK(player.progress() == "Step 7 of 8");
  player.restart();
  CHECK(player.horizon() == 2);
}

TEST_CASE("stepping over a span lands on the step after it") {
  Player player = player_for(kOpening);
  player.over();
  CHECK(player.position() == 5);
}

TEST_CASE("a lesson saved on Windows reads the same") {
  std::string text = "\xEF\xBB\xBF";
  for (const char letter : kWhichFirst) text += letter == '\n' ? "\r\n" : std::string{letter};
  const Player player = player_for(text);
  CHECK(player.show().title == "A car");
  CHECK(player.show().script.questions.at(0).right == 1);
}

}  // namespace
}  // namespace lifeline::course
