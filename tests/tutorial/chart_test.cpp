#include "layout/charts/chart.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "course/measurement.hpp"
#include "layout/text.hpp"
#include "product.hpp"
#include "support/scratch.hpp"

namespace lifeline::test {
namespace {

using layout::Chart;
using layout::Readings;

/// Its text form, with single spaces.
std::string words_of_chart(const layout::Picture& picture) {
  std::string text;
  for (const layout::PictureLine& line : picture.lines) text += line.text + " ";
  const auto extra = std::ranges::unique(text, [](char a, char b) { return a == ' ' && b == ' '; });
  text.erase(extra.begin(), extra.end());
  return text;
}

Readings race_readings() {
  return {"Abacus",
          {{"days", {4}}, {"created", {0.2, 0.1, 0.3}}, {"recycled", {1e-3, 4e-4, 5e-4}}},
          0.75};
}

TEST_CASE("a chart gives the median of its readings and marks the article's figures") {
  const Readings readings{
      "Abacus",
      {{"heap", {90e-9, 20e-9, 19e-9}}, {"safe", {2e-9}}, {"fast", {5e-10}}, {"integer", {4e-8}}},
      1};
  CHECK(in_order(words_of_chart(chart_picture(Chart::placement, readings, 600)),
                 {"Measured on Abacus", "On the heap 20 ns", "Safe placement 2.0 ns, 10× faster",
                  "The article's: about 10×", "Fast placement 0.50 ns, 40× faster",
                  "Integer assignment 40 ns, 2.0× slower"}));
  CHECK(in_order(words_of_chart(chart_picture(Chart::race, race_readings(), 600)),
                 {"Measuring… 75%", "day 1 2 3", "created 200 ms 100 ms 300 ms",
                  "recycled 1.0 ms 400 µs 500 µs", "ours 200 ms 500 µs 400×",
                  "the article's 870 ms 30 ms 29×"}));
}

TEST_CASE("a chart says why its measuring stopped") {
  const layout::Picture picture = chart_picture(Chart::race, {.trouble = "no \x1b[2Jroom"}, 600);
  CHECK(contains(words_of_chart(picture), R"(The measuring stopped: no \x1b[2Jroom)"));
}

TEST_CASE("every chart is measured to its end, and its words fit a phone and a terminal") {
  for (const Chart chart : {Chart::placement, Chart::race, Chart::pointers}) {
    course::Measurement measurement(chart);
    const layout::Picture picture = measurement.picture(340);
    const std::string text = words_of_chart(picture);
    INFO(text);
    CHECK(measurement.is_over());
    CHECK(contains(text, "optimised, with no recording"));
    for (const layout::PictureLine& line : picture.lines)
      CHECK(layout::width_of(line.text) <= layout::kPictureColumns);
    for (const layout::Writing& words : picture.writing) {
      const auto columns = static_cast<float>(layout::width_of(words.text));
      CHECK(columns * layout::Writing::kAdvance <= words.area.width + 0.1F);
      CHECK(words.area.x + words.area.width <= picture.width + 0.1F);
    }
    if (chart != Chart::pointers) continue;
    // One word or two, and one allocation or two, as each design has it.
    CHECK(in_order(text, {"count in a base 8 1", "count beside 16 2", "hidden field 8 1",
                          "shared_ptr(new) 16 2", "make_shared 16 1"}));
  }
}

TEST_CASE("a scene opens with its chart, and an unknown chart is refused") {
  const Scratch scratch;
  const auto lesson_with = [&](const std::string& chart) {
    std::filesystem::create_directories(scratch.path("timed"));
    std::ignore = scratch.write("timed/idle.cpp", "int main() {}\n");
    std::ignore = scratch.write(
        "timed/lesson.md",
        "# Timed\n\n## Idle\n\n```scene\nfile = \"idle.cpp\"\nchart = \"" + chart + "\"\n```\n");
    return scratch.path("timed");
  };
  const Outcome outcome = run_lifeline({"step", lesson_with("placement")}, "G\n");
  CHECK(in_order(outcome.out, {"Idle", "On the heap", "Integer assignment"}));
  check_refused({"check", lesson_with("pie")}, "lesson.md:7: unknown chart \"pie\"");
}

}  // namespace
}  // namespace lifeline::test
