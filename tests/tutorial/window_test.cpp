#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "tutorial/window.hpp"

namespace lifeline::test {
namespace {

using namespace std::chrono_literals;

/// Ten steps on lines 1 to 10, all but the first inside the second. It has no questions.
std::string write_trace(const Scratch& scratch) {
  std::string text = R"({"lifeline":1}
{"event":"source","name":"a.cpp","text":"a\nb\nc\nd\ne\nf\ng\nh\ni\nj\n"}
{"event":"output","text":"%s%n##{}\n","line":1}
{"event":"call","function":"%n##f","line":2}
)";
  for (int line = 3; line <= 10; ++line) {
    text += R"({"event":"output","text":"x\n","line":)" + std::to_string(line) + "}\n";
  }
  return scratch.write("ten.jsonl", text + "{\"event\":\"return\"}\n{\"event\":\"exit\"}\n");
}

/// How often the process's main thread has gone to sleep or been put off the processor.
std::string switches_of(pid_t process) {
  const std::string status = read_file("/proc/" + std::to_string(process) + "/status");
  return status.substr(status.find("voluntary_ctxt_switches"));
}

TEST_CASE("the window steps forward and back and over and plays") {
  const Scratch scratch;
  Window window(write_trace(scratch));
  window.press({"Right", "Right", "Right", "Left"});
  CHECK(window.is_at(3));
  window.press({"Left", "o"});
  CHECK(window.is_at(11));
  window.press({"Home", "plus", "minus", "f", "shift+Right", "i", "question", "Escape"});
  CHECK(window.is_at(1));
  window.press({"End", "Left", "Left", "Left", "space"});
  CHECK(window.is_at(11));
  window.press({"q"});
  CHECK(window.process().wait().status == 0);
}

TEST_CASE("the window shows a picture and enlarges it and steps on beneath it") {
  const Scratch scratch;
  Window window(scratch.write("one.jsonl", R"({"lifeline":1}
{"event":"object","id":1,"name":"%s##"}
{"event":"appear","id":1}
{"event":"variable","variable":1,"name":"p","target":1}
)"));
  window.press({"d"});
  CHECK(window.is_titled("Step 1 of 3, memory - "));
  window.press({"d"});
  CHECK(window.is_titled("Step 1 of 3, owners - "));
  window.press({"z", "Right", "minus", "f", "Down", "shift+Right", "Tab", "Tab", "Tab"});
  CHECK(window.is_titled("Step 2 of 3, owners enlarged - "));
  window.press({"Escape"});
  CHECK(window.is_titled("Step 2 of 3, owners - "));
  window.press({"d"});
  CHECK(window.is_titled("Step 2 of 3 - "));
}

TEST_CASE("a line of code and a place on the timeline lead to their steps") {
  const Scratch scratch;
  Window window(write_trace(scratch));
  window.press({"Tab", "Tab"});
  window.click(640, 174);  // The fifth line.
  CHECK(window.is_at(5));
  window.click(275, 600);  // The third column.
  CHECK(window.is_at(3));
  std::this_thread::sleep_for(500ms);
  window.press({"Down", "Down", "Down", "Down", "Return"});
  CHECK(window.is_at(7));
}

TEST_CASE("the window hides the future until the learner answers or skips") {
  const auto questions = tour_of("failing-constructor").player().show().script.questions;
  const replay::StepNumber asked = questions.at(0).step;
  Window window("failing-constructor");
  window.press({"End", "Right", "o", "space", "Left"});
  CHECK(window.is_titled("Step " + std::to_string(asked - 1) + " - "));
  window.press({"Right", "1", "Right"});
  CHECK(window.is_at(asked + 1));
  window.press({"r", "End"});
  CHECK(window.is_at(asked));
  window.press({"s", "Right"});
  CHECK(window.is_at(asked + 1));
}

TEST_CASE("the lesson browser works from the keyboard") {
  const course::Catalog catalog = course::load_catalog(LIFELINE_LESSONS);
  Window window("birth-and-death");
  window.press({"l", "Down", "Down", "Right", "Return"});
  CHECK(window.is_titled(course::name_of(catalog, {2, 1})));
  window.press({"bracketleft", "bracketleft"});
  CHECK(window.is_titled(course::name_of(catalog, {1, catalog[1].scenes.size() - 1})));
}

TEST_CASE("a scene is edited and run and compared and saved as a copy") {
  const Scratch scratch;
  const std::filesystem::path scene = tour_of("birth-and-death").player().show().recipe.file();
  const std::string original = read_file(scene);
  Window window("birth-and-death");
  window.press({"e"});
  REQUIRE(window.is_titled("editing"));
  window.press({"End", "Return"});
  window.xdotool({"type", R"(std::cout << "quit? 123\n")"});
  window.press({"F5"});
  REQUIRE(window.is_titled("with errors - "));
  window.press({"Escape", "q"});  // The first request to quit only warns of the edits.
  window.press({"e", "ctrl+a"});
  window.xdotool({"type", "struct A { ~A() {} }; int main() { A a; }"});
  window.press({"ctrl+Return"});
  REQUIRE(window.is_titled("edited, Step 1"));
  window.press({"c", "Return"});
  CHECK(window.is_titled("side by side"));

  const std::string copy = scratch.write("mine.cpp", "precious");
  window.press({"Escape", "ctrl+s", "ctrl+a"});
  window.xdotool({"type", copy});
  window.press({"Return", "Escape", "Escape"});
  REQUIRE(window.is_titled("edited, Step 1"));
  CHECK(read_file(copy) == "precious");
  window.press({"ctrl+s", "ctrl+a"});
  window.xdotool({"type", copy});
  window.press({"Return", "Return"});
  CHECK(window.is_titled("mine.cpp, Step 1"));
  CHECK(read_file(copy) == "struct A { ~A() {} }; int main() { A a; }");
  CHECK(read_file(scene) == original);
}

TEST_CASE(
    "an opened file runs again when it or its header is saved and never holds up the window") {
  const Scratch scratch;
  scratch.write("a.hpp", "inline void f() {}");
  scratch.write("my café.cpp", "#include \"a.hpp\"\nint main() { f(); }");
  Window window("birth-and-death");
  window.press({"ctrl+o"});
  window.xdotool({"type", scratch.path()});
  window.press({"Return", "Down", "Down", "Return"});
  REQUIRE(window.is_titled("Step 1 of 3 - "));
  std::filesystem::rename(scratch.write("new", "inline void f() { oops }"), scratch.path("a.hpp"));
  REQUIRE(window.is_titled("not run - "));
  scratch.write("a.hpp", "inline void g() {}\ninline void f() { g(); }");
  REQUIRE(window.is_titled("Step 1 of 4 - "));

  scratch.write("my café.cpp", "#include <unistd.h>\nint main() { pause(); }");
  REQUIRE(window.is_titled("working"));
  window.press({"Right"});
  CHECK(window.is_titled("Step 2 of 4, working"));
  window.press({"Escape"});
  CHECK(window.is_titled("Step 2 of 4 - "));
}

TEST_CASE("the window goes to a finding and throws at a point and sweeps them all") {
  const Scratch scratch;
  Window window(scratch.write("eggs.cpp", R"(struct Egg { Egg() {} };
int main() {
  Egg* first = new Egg;
  new Egg;
  delete first;
})"));
  window.press({"End", "n"});
  // After main, and the first egg's operator new, constructor and pointer.
  CHECK(window.is_at(5));
  window.press({"t"});
  CHECK(window.is_titled("throwing at point 2, side by side"));
  window.press({"Escape", "w"});
  REQUIRE(window.is_titled("1 of 2 throw points is unsafe"));
  window.press({"comma"});
  CHECK(window.is_titled("throwing at point 1"));
  window.click(290, 694);  // The strip's second cell.
  CHECK(window.is_titled("throwing at point 2"));
}

TEST_CASE("the window finds a lane by name and filters by type and collapses members") {
  const Scratch scratch;
  std::string text = "{\"lifeline\":1}\n";
  for (int car = 1; car <= 500; ++car) {
    text += fmt::format(R"({{"event":"object","id":{0},"type":"Car","name":"car{2}"}}
{{"event":"appear","id":{0}}}
{{"event":"object","id":{1},"type":"Wheel","name":"wheel{2}","owner":{0}}}
{{"event":"appear","id":{1}}}
)",
                        2 * car, 2 * car + 1, car);
  }
  Window window(scratch.write("cars.jsonl", text));
  window.press({"m"});
  CHECK(window.is_titled("501 of 1001 lanes"));
  window.press({"x"});
  CHECK(window.is_titled("502 of 1001 lanes"));
  // These letters are keys too. Wheels 42 and 420 to 429 match, though their owners are collapsed.
  window.xdotool({"type", "/WHEEL42"});
  CHECK(window.is_titled("Step 1 of 1001, 11 of 1001 lanes"));
  window.press({"Return"});
  CHECK(window.is_at(84));
  window.press({"j"});
  CHECK(window.is_at(840));
  window.press({"k", "k"});
  CHECK(window.is_at(858));
  window.press({"Escape", "m"});
  CHECK(window.is_titled("Step 858 of 1001 - "));
  window.press({"y", "Down", "Return", "j"});
  CHECK(window.is_titled("Step 859 of 1001, 500 of 1001 lanes"));
}

TEST_CASE("an idle window does not wake up") {
  Window window("birth-and-death");
  CHECK(eventually([&window] {
    const std::string before = switches_of(window.process().id());
    std::this_thread::sleep_for(2s);
    return before == switches_of(window.process().id());
  }));
}

TEST_CASE("a screenshot is a PNG of the size and the step that were asked for") {
  const Display display;
  const Scratch scratch;
  const auto shot = [&](const std::string& step) {
    const std::string file = scratch.path(step + ".png");
    CHECK(run(display.with(lifeline_command(
                  {"view", "unwinding", "--at", step, "--size", "1280x768", "--screenshot", file})))
              .status == 0);
    return read_file(file);
  };
  const std::string png = shot("9");
  CHECK(png.substr(1, 3) == "PNG");
  CHECK(png.substr(16, 8) == std::string("\0\0\5\0\0\0\3\0", 8));
  CHECK(png == shot("9"));
  CHECK(png != shot("10"));
}

TEST_CASE("a display without OpenGL is named and step is offered") {
  const Display display("-extension");
  const Outcome outcome = run(display.with(lifeline_command({"view"})));
  CHECK(outcome.status == 2);
  CHECK(in_order(outcome.err, {"OpenGL", "lifeline step"}));
}

}  // namespace
}  // namespace lifeline::test
