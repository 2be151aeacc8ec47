// The window in a workshop: presenting, progress, and an author's saves.
#include <cmath>

#include "tutorial/window.hpp"
#include "window/look.hpp"

namespace lifeline::test {
namespace {

/// As WCAG 2 defines it.
double contrast(window::Colour one, window::Colour other) {
  const auto luminance = [](window::Colour colour) {
    const auto part = [colour](unsigned shift) {
      const double value = ((colour >> shift) & 0xFFU) / 255.0;
      return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * part(IM_COL32_R_SHIFT) + 0.7152 * part(IM_COL32_G_SHIFT) +
           0.0722 * part(IM_COL32_B_SHIFT) + 0.05;
  };
  return std::max(luminance(one) / luminance(other), luminance(other) / luminance(one));
}

std::string picture_of(const Display& display, std::vector<std::string> arguments) {
  const Scratch scratch;
  arguments.insert(arguments.begin(),
                   {"view", "--screenshot", scratch.path("a.png"), "--size", "800x600"});
  REQUIRE(run(display.with(lifeline_command(arguments))).status == 0);
  return read_file(scratch.path("a.png"));
}

void edit_file(const Scratch& scratch, const std::string& name, const std::string& from,
               const std::string& to) {
  std::string text = read_file(scratch.path(name));
  REQUIRE(contains(text, from));
  scratch.write(name, text.replace(text.find(from), from.size(), to));
}

TEST_CASE("all text of the light theme has the contrast that WCAG asks for") {
  const window::Palette& light = window::kLightPalette;
  for (const window::Colour ink :
       {light.text, light.body, light.faded, light.link, light.good, light.busy, light.bad,
        light.keyword, light.type, light.literal}) {
    for (const window::Colour ground : {light.window, light.panel, light.card, light.button})
      CHECK(contrast(ink, ground) >= 4.5);
  }
  for (const window::Colour step : light.steps) CHECK(contrast(light.window, step) >= 4.5);
  CHECK(contrast(light.text, light.accent) >= 7);
  CHECK(contrast(light.body, light.call) >= 7);
}

TEST_CASE("type grows for a presenter and with the zoom as far as there is room") {
  for (const ImVec2 screen : {ImVec2(1920, 1080), ImVec2(1024, 768)}) {
    int zoom = 0;
    const float usual = window::scale_for(screen, 1, false, zoom);
    CHECK(window::scale_for(screen, 1, true, zoom) > usual * 1.3F);
    zoom = 99;
    const float largest = window::scale_for(screen, 1, false, zoom);
    CHECK(screen.x / largest >= 800);
    --zoom;  // The very next press must show, however many went past the limit.
    CHECK(window::scale_for(screen, 1, false, zoom) < largest);
    zoom = -1;
    CHECK(window::scale_for(screen, 1, false, zoom) < usual);
  }
}

TEST_CASE("a clicker alone walks a presenter into the next scene and back") {
  run_lifeline({"step", "birth-and-death"}, "G1G1G1G\n");
  const std::string saved = read_file(course::ProgressStore().file());
  const course::Tour tour = tour_of("birth-and-death");
  const replay::StepNumber last = tour.player().trace().last();
  const std::vector<course::PlacedQuestion>& questions = tour.player().show().script.questions;
  const replay::StepNumber asked = questions.at(0).step;

  Window window(lifeline_command({"view", "birth-and-death", "--present"}));
  window.press(std::vector<std::string>(asked, "Next"));
  window.press({"Right", "Left"});  // The question still stands, though it was answered before.
  CHECK(window.is_titled("Step " + std::to_string(asked - 1) + ", presenting"));
  // Each question takes two more presses.
  window.press(std::vector<std::string>(last - asked + 2 + 2 * questions.size(), "Next"));
  CHECK(window.is_titled("birth-and-death/every-hook, Step 1"));
  window.press({"Prior", "Prior"});
  CHECK(window.is_titled("one-dog, Step " + std::to_string(last - 1) + " of"));
  window.press({"q"});
  CHECK(window.process().wait().status == 0);
  CHECK(read_file(course::ProgressStore().file()) == saved);
}

TEST_CASE("F11 fills the screen and gives the window back") {
  Window window(lifeline_command({"view", "leaks", "--size", "800x600"}));
  window.press({"F11"});
  CHECK(eventually([&] { return contains(window.geometry(), "1280x720"); }));
  window.press({"F11"});
  CHECK(eventually([&] { return contains(window.geometry(), "800x600"); }));
}

TEST_CASE("the window and the terminal share the learner's place and answers") {
  run_lifeline({"step", "birth-and-death"}, "G1n\n");
  const replay::StepNumber asked = tour_of("birth-and-death").player().horizon();
  Window window(lifeline_command({}));
  CHECK(window.is_at(asked + 1));
  window.press({"Home", "End", "Left"});
  CHECK(eventually(
      [&] { return course::ProgressStore().progress().places.at("built-in").step > asked + 1; }));
  window.press({"r", "Right", "q"});
  CHECK(window.process().wait().status == 0);
  CHECK(in_order(run_lifeline({"step"}, "G\n").out, {"Step 2", "Predict", "  2  "}));
}

TEST_CASE("a screenshot neither shows progress nor changes it") {
  const Display display;
  const std::string fresh = picture_of(display, {});
  CHECK_FALSE(std::filesystem::exists(course::state_folder()));
  run_lifeline({"step", "birth-and-death"}, "G1G]\n");
  CHECK((picture_of(display, {}) == fresh));
}

TEST_CASE("the window follows an author's saves and outlives a mistake") {
  const Scratch scratch;
  run_lifeline({"new", scratch.path("mine")});
  Window window(scratch.path("mine"));
  window.press({"End", "2", "Home", "Right"});
  REQUIRE(window.is_titled("mine/left-on, Step 2 of"));

  edit_file(scratch, "mine/lesson.md", "\"constructor\"", "\"builder\"");
  CHECK(window.is_titled("with mistakes"));
  edit_file(scratch, "mine/lesson.md", "\"builder\"", "\"constructor\"");
  edit_file(scratch, "mine/lesson.md", "findings =", "id = 'renamed'\nfindings =");
  edit_file(scratch, "mine/lesson.md", "compare = \"left-on\"", "");
  CHECK(window.is_titled("mine/renamed, Step 2 - "));

  edit_file(scratch, "mine/left-on.cpp", "new Lamp;", "new Lump;");
  CHECK(window.is_titled("with mistakes"));
  edit_file(scratch, "mine/left-on.cpp", "new Lump;", "new Lamp;");
  CHECK(window.is_titled("mine/renamed, Step 2 - "));
}

TEST_CASE("the window tells Chinese letters apart") {
  const Display display;
  const Scratch scratch;
  const auto picture_with = [&](const std::string& comment) {
    return picture_of(display, {scratch.write("a.jsonl", R"({"lifeline":1}
{"event":"source","name":"a.cpp","text":"// )" + comment + R"(\n"}
{"event":"exit","status":0}
)")});
  };
  // Without a font, both would be the same row of boxes.
  CHECK((picture_with("生死") != picture_with("死生")));
}

}  // namespace
}  // namespace lifeline::test
