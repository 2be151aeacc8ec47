#include <random>

#include "layout/caption.hpp"
#include "layout/detail.hpp"
#include "layout/highlight.hpp"
#include "layout/snapshot.hpp"
#include "layout/text.hpp"
#include "layout/timeline.hpp"
#include "replay/reader.hpp"
#include "terminal/screen.hpp"
#include "tutorial/product.hpp"

namespace lifeline::layout {
namespace {

using replay::read_trace;

// A car whose destructor frees an engine and then throws, as the base class records it.
constexpr std::string_view kStranded = R"({"lifeline":1}
{"event":"object","id":1,"type":"Car","name":"car","kind":"instance"}
{"event":"begin","step":"new-instance","id":1,"cause":"create"}
{"event":"begin","step":"init","id":1}
{"event":"field","id":1,"field":0,"name":"engine","value":"null"}
{"event":"end"}
{"event":"end"}
{"event":"begin","step":"constructor","id":1,"cause":"create"}
{"event":"object","id":2,"type":"Engine","name":"engine","kind":"record","owner":1}
{"event":"begin","step":"initialize","id":2}
{"event":"end"}
{"event":"set","id":1,"field":0,"target":2}
{"event":"end"}
{"event":"begin","step":"destructor","id":1,"cause":"free"}
{"event":"begin","step":"finalize","id":2}
{"event":"end"}
{"event":"throw","type":"Oops","line":7}
{"event":"end","unwound":true}
{"event":"catch"}
{"event":"exit","status":0}
)";

TEST_CASE("the timeline nests spans and marks unwinding and skips and a life that never ends") {
  const Timeline timeline = lay_out_timeline(read_trace(kStranded, "t"), 11);
  REQUIRE(timeline.lanes.size() == 3);
  const Lane& car = timeline.lanes[1];
  REQUIRE(car.bars.size() == 4);
  CHECK(car.bars[0].steps == Stretch{1, 2});
  CHECK(car.bars[1].depth == 1);
  CHECK(car.bars[3].steps == Stretch{6, 9});
  CHECK(car.bars[3].unwound);
  CHECK(car.gaps.at(0).text == "skipped: cleanup, free-instance");
  CHECK(car.gaps.at(0).before == 10);
  CHECK(car.fate == "never freed");
  CHECK(timeline.unwinding == std::vector<Stretch>{{8, 10}});
  CHECK(timeline.lanes[2].indent == 1);
  CHECK(timeline.lanes[2].alive == std::vector<Stretch>{{5, 6}});
  CHECK(timeline.lanes[2].fate.empty());
}

TEST_CASE("the timeline shows nothing beyond its horizon") {
  const Trace trace = read_trace(kStranded, "t");
  CHECK(lay_out_timeline(trace, 3).lanes.size() == 2);
  const Timeline timeline = lay_out_timeline(trace, 7);
  const Lane& car = timeline.lanes.at(1);
  CHECK(car.bars.back().steps == Stretch{6, 7});
  CHECK(car.bars.back().open);
  CHECK_FALSE(car.bars.back().unwound);
  CHECK(car.fate.empty());
  CHECK(timeline.unwinding.empty());
  CHECK(lay_out_timeline(trace, 9).lanes.at(1).gaps.empty());
  CHECK(detail_of(trace, 6, 7).facts.at(0) == "From step 6");
}

TEST_CASE("a snapshot has the fields and the stack and the exception of its step") {
  const Trace trace = read_trace(kStranded, "t");
  CHECK(snapshot_at(trace, 1).objects.at(0).fields.empty());
  CHECK(snapshot_at(trace, 4).objects.at(0).fields.at(0).value == "null");
  const Snapshot thrown = snapshot_at(trace, 8);
  CHECK(thrown.objects.at(0).fields.at(0).value == "→ car.engine (finalized)");
  CHECK(thrown.objects.at(0).fields.at(0).tone == Tone::bad);
  CHECK(thrown.stack == std::vector<std::string>{"car: destructor"});
  CHECK(thrown.in_flight == std::vector<std::string>{"Oops, thrown at line 7"});
  CHECK(snapshot_at(trace, 10).in_flight.empty());
}

TEST_CASE("no caption of any scene depends on what comes after its step") {
  test::for_each_scene([](const course::Tour& tour) {
    const runner::Recording& whole = tour.player().show().recording;
    for (std::size_t end = whole.text.find('\n'); end != std::string::npos;
         end = whole.text.find('\n', end + 1)) {
      const Trace cut = read_trace(whole.text.substr(0, end), "cut");
      // The last step is the cut itself, and the one before it may still be growing.
      if (cut.last() < 3) continue;
      // The probe learns some names late, as of a parameter, and they hold for the whole trace.
      const auto same_names = [](const auto& some, const auto& all) {
        return some.size() <= all.size() &&
               std::equal(some.begin(), some.end(), all.begin(),
                          [](const auto& a, const auto& b) { return a.name == b.name; });
      };
      if (!same_names(cut.objects, whole.trace.objects) ||
          !same_names(cut.variables, whole.trace.variables))
        continue;
      const std::string sentence = caption(cut, cut.last() - 2);
      CHECK(sentence == caption(whole.trace, cut.last() - 2));
      CHECK(sentence.ends_with('.'));
    }
  });
}

TEST_CASE("every step of every scene fills a terminal exactly") {
  test::for_each_scene([](course::Tour& tour) {
    for (StepNumber step = 1; step <= tour.player().trace().last(); ++step) {
      tour.player().jump_to(step);
      const terminal::Size size =
          step % 2 == 0 ? terminal::Size{80, 24} : terminal::Size{38 + step, 10 + step % 30};
      const terminal::Lines lines = terminal::Screen().compose(tour, size);
      CHECK(lines.size() == size.rows);
      CHECK(std::ranges::all_of(lines,
                                [&](const auto& line) { return line.width() <= size.columns; }));
    }
  });
}

TEST_CASE("the highlighter knows comments and strings from code") {
  const auto lines = highlight({"a.cpp", {R"(int a = "//\"";/* if)", "if */ Dog"}});
  CHECK(lines.at(0) == CodeLine{{"int", TokenKind::keyword},
                                {" a = ", TokenKind::plain},
                                {R"("//\"")", TokenKind::literal},
                                {";", TokenKind::plain},
                                {"/* if", TokenKind::comment}});
  CHECK(lines.at(1) ==
        CodeLine{{"if */", TokenKind::comment}, {" ", TokenKind::plain}, {"Dog", TokenKind::type}});
}

TEST_CASE("highlighting and wrapping lose no letter of random text") {
  const std::vector<std::string> pieces = {"/", "*", "\"", "'", "\\", "R", "(",
                                           ")", "#", " ",  "1", "if", "é", "汉"};
  std::mt19937 random(7);
  const auto without_spaces = [](std::string text) {
    std::erase(text, ' ');
    return text;
  };
  for (int round = 0; round < 2000; ++round) {
    std::string text;
    for (auto count = random() % 30; count > 0; --count) text += pieces[random() % pieces.size()];
    std::string highlighted;
    const auto code = highlight({"a.cpp", {text}});
    for (const Token& token : code.at(0)) highlighted += token.text;
    CHECK(highlighted == text);
    std::string wrapped;
    for (const terminal::Line& line : terminal::Line(text).wrapped(7)) {
      CHECK(width_of(trimmed(line.render(false))) <= 7);
      wrapped += line.render(false);
    }
    CHECK(without_spaces(wrapped) == without_spaces(text));
  }
}

TEST_CASE("a line that is exactly full is not too wide") {
  CHECK(terminal::Line("abc def ghi").wrapped(7).at(0).width() == 7);
}

TEST_CASE("wide letters take two columns and are never split") {
  CHECK(width_of("a汉é") == 4);
  CHECK(shortened("汉汉汉", 4) == "汉…");
  CHECK(printable_line("a\tb\xFF") == "a   b\\xff");
}

}  // namespace
}  // namespace lifeline::layout
