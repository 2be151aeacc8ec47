#include <doctest/doctest.h>

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "layout/caption.hpp"
#include "layout/label.hpp"
#include "replay/reader.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

using replay::StepKind;
using replay::Trace;
using Kind = replay::Ending::Kind;
using Words = std::vector<std::string>;

constexpr const char* kPrograms = LIFELINE_SOURCE_DIR "/tests/throws/programs";

struct Run {
  Outcome outcome;
  Trace trace;
};

Run run_at(const Words& command, std::size_t point, const std::string& dialect = "delphi") {
  const Scratch folder;
  const std::string path = folder.path("trace.jsonl");
  Outcome outcome = run({.arguments = command,
                         .environment = {"LIFELINE_TRACE=" + path, "LIFELINE_DIALECT=" + dialect,
                                         "LIFELINE_THROW_AT=" + std::to_string(point)},
                         .folder = kPrograms});
  return {std::move(outcome), replay::read_trace(read_file(path), path)};
}

Words points_of(const Trace& trace) {
  Words points;
  points.reserve(trace.throw_points.size());
  for (const replay::ThrowPoint& point : trace.throw_points) points.emplace_back(point.what);
  return points;
}

auto count_of(const Trace& trace, StepKind kind) {
  return std::ranges::count(trace.steps, kind, &replay::Step::kind);
}

auto leaks_of(const Trace& trace) {
  return std::ranges::count_if(trace.objects,
                               [&](const auto& object) { return trace.never_freed(object); });
}

void check_escape(const Trace& trace, std::size_t point) {
  CHECK(trace.ending.kind == Kind::escaped);
  CHECK(count_of(trace, StepKind::terminate) == 0);
  CHECK(count_of(trace, StepKind::caught) == 0);
  CHECK(std::ranges::all_of(trace.spans, &replay::Span::finished));
  REQUIRE(trace.exceptions.size() == 1);
  CHECK(trace.exceptions[0].is_injected);
  REQUIRE(trace.injected_at() == &trace.throw_points.at(point - 1));
  const replay::StepNumber thrown = trace.exceptions[0].thrown;
  CHECK(trace.step(thrown).place.line == trace.injected_at()->place.line);
  const std::string where = "injected in " + std::string(trace.injected_at()->what);
  CHECK(contains(layout::step_label(trace, thrown), where));
  CHECK(contains(layout::caption(trace, thrown), where));
}

Words car_points() {
  return {"new-instance of TCar", "the constructor of TVehicle", "the constructor of TCar",
          "after-construction of TCar", "before-destruction of TCar"};
}

/// What runs for a throw at each of them, by the table in docs/library.md.
Words car_outputs(const std::string& dialect) {
  return {"", "vehicle\ndestroy\n", "vehicle\ncar\ndestroy\n",
          dialect == "fpc" ? "vehicle\ncar\nafter\nbefore\ndestroy\n"
                           : "vehicle\ncar\nafter\ndestroy\n",
          "vehicle\ncar\nafter\nbefore\n"};
}

void check_car(const Words& command, const std::string& dialect, const std::string& farewell) {
  using replay::LifeStep;
  const std::vector steps{LifeStep::new_instance, LifeStep::constructor, LifeStep::constructor,
                          LifeStep::after_construction, LifeStep::before_destruction};
  const Trace whole = run_at(command, 0, dialect).trace;
  CHECK(whole.ending.kind == Kind::exit);
  REQUIRE(points_of(whole) == car_points());
  CHECK(contains(whole.code_at(whole.throw_points[2].place), "end of the constructor"));
  for (std::size_t point = 1; point <= steps.size(); ++point) {
    CAPTURE(point);
    const auto [outcome, trace] = run_at(command, point, dialect);
    check_escape(trace, point);
    CHECK(outcome.out == car_outputs(dialect)[point - 1] + farewell);
    const replay::StepNumber thrown = trace.exceptions[0].thrown;
    CHECK(thrown == whole.throw_points[point - 1].step + 1);
    const replay::Span& span = trace.spans[trace.step(thrown).span];
    CHECK(span.is(steps[point - 1]));
    CHECK(span.unwound);
    CHECK(leaks_of(trace) == (span.is(LifeStep::before_destruction) ? 1 : 0));
  }
}

TEST_CASE("a throw at each point of an object has the consequences of its dialect") {
  check_car({POINTS, "car"}, "delphi", "static\n");
  check_car({POINTS, "car"}, "fpc", "static\n");
}

TEST_CASE("each allocation is a point, and an uncaught throw there unwinds the whole program") {
  const Words expected{"an allocation by new",
                       "an allocation by new",
                       "an allocation in std::make_unique",
                       "an allocation in std::make_shared",
                       "an allocation in std::vector::push_back",
                       "an allocation for a new string"};
  REQUIRE(points_of(run_at({POINTS, "plain"}, 0).trace) == expected);
  for (std::size_t point = 1; point <= expected.size(); ++point) {
    CAPTURE(point);
    const auto [outcome, trace] = run_at({POINTS, "plain"}, point);
    check_escape(trace, point);
    CHECK(trace.exceptions[0].type == "std::bad_alloc");
    CHECK(outcome.out == "local\nstatic\n");
    CHECK(leaks_of(trace) == 0);
  }
  CHECK(run_at({POINTS, "plain"}, expected.size() + 1).trace.ending.kind == Kind::exit);
}

TEST_CASE("a string that is stored in a field is a point, and recording it is none") {
  CHECK(points_of(run_at({POINTS, "field"}, 0).trace) ==
        Words{"new-instance of TNamed", "the constructor of TNamed", "after-construction of TNamed",
              "an allocation in the standard library", "before-destruction of TNamed"});
  CHECK(leaks_of(run_at({POINTS, "field"}, 4).trace) == 1);
}

TEST_CASE("there is no point where a throw is forbidden or could only terminate") {
  const auto [outcome, trace] = run_at({POINTS, "forbidden"}, 1);
  CHECK(points_of(trace).empty());
  CHECK(outcome.status == 0);
}

TEST_CASE("a handler inside a noexcept function makes a point") {
  const auto [outcome, trace] = run_at({POINTS, "handled"}, 1);
  CHECK(outcome.out == "caught\nstatic\n");
  CHECK(trace.ending.kind == Kind::exit);
}

TEST_CASE("an injected exception is still that when it is thrown again") {
  const Trace trace = run_at({POINTS, "rethrown"}, 1).trace;
  REQUIRE(trace.exceptions.size() == 2);
  CHECK(trace.exceptions[1].rethrown);
  CHECK(trace.exceptions[1].is_injected);
  CHECK(trace.ending.kind == Kind::escaped);
}

TEST_CASE("an uncaught exception of the program's own terminates it with nothing unwound") {
  for (const std::size_t point : {0U, 1U}) {
    const auto [outcome, trace] = run_at({POINTS, "own"}, point);
    CHECK(outcome.out.empty());
    CHECK(count_of(trace, StepKind::terminate) == 1);
  }
}

#ifdef LIFELINE_FPC
std::string compile_pascal(const Scratch& folder, const std::string& symbol) {
  const std::string units = LIFELINE_SOURCE_DIR "/trace/pascal";
  Words command{LIFELINE_FPC,          "-d" + symbol,
                "-Fu" + units,         "-FU" + folder.path(),
                "-FE" + folder.path(), kPrograms + std::string("/points.pas")};
  std::istringstream flags(read_file(units + "/flags.txt"));
  for (std::string flag; std::getline(flags, flag);) command.insert(command.end() - 1, flag);
  const Outcome outcome = run({.arguments = command});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.out);
  return folder.path("points");
}

TEST_CASE("Free Pascal has the points and the consequences of its twin in C++") {
  const Scratch folder;
  const std::string program = compile_pascal(folder, "WITH_SYSUTILS");
  check_car({program}, "fpc", "");
  for (std::size_t point = 1; point <= car_points().size(); ++point) {
    const auto [outcome, trace] = run_at({program, "handle"}, point);
    CHECK(outcome.out == car_outputs("fpc")[point - 1] + "EInjected: injected in " +
                             car_points()[point - 1] + "\n");
    CHECK(trace.ending.kind == Kind::exit);
    CHECK(count_of(trace, StepKind::caught) == 1);
  }
}

TEST_CASE("a Pascal program needs no SysUtils for an exception to be injected") {
  const Scratch folder;
  check_car({compile_pascal(folder, "BARE")}, "fpc", "");
}
#endif

}  // namespace
}  // namespace lifeline::test
