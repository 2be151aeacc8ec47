#include <doctest/doctest.h>

#include <algorithm>

#include "protocol.hpp"
#include "recording.hpp"

namespace lifeline::test {
namespace {

void check_same(const Lines& actual, const Lines& expected) {
  const Lines cases = lines_of(every_case());
  REQUIRE(expected.size() == cases.size());
  REQUIRE(actual.size() == cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    INFO(cases[i]);
    REQUIRE(actual[i] == expected[i]);
  }
}

/// The steps that the trace shows beginning after the throw at `point`.
std::string steps_after_throw(const std::string& target, const std::string& point,
                              const std::string& setting = "LIFELINE_DIALECT=delphi") {
  Events events = run_recorded({{PROTOCOL}, {setting}, target + ' ' + point + " nowhere"}).events;
  const auto thrown = std::ranges::find_if(events, [](const Event& e) { return e.is("throw"); });
  REQUIRE(thrown != events.end());
  events.erase(events.begin(), thrown);
  return outline(events, {"begin"}, {"step", "class"});
}

constexpr const char* kTakenApart =
    "begin destructor Derived\nbegin destructor Base\n"
    "begin free-instance Derived\nbegin free-instance Base\nbegin free-instance Object\n"
    "begin cleanup Object\n";

bool in_construction(const std::string& point) {
  return point.starts_with("constructor") || point.starts_with("after-construction");
}

TEST_CASE("the fpc dialect does and records what Free Pascal does, for any two throws") {
  if (!available("fpc", "-iV")) return;
  const Scratch scratch;
  const Outcome compiled = run({{"fpc", "-FE" + scratch.path(),
                                 LIFELINE_SOURCE_DIR "/tests/lifeline/programs/protocol.pas"}});
  REQUIRE_MESSAGE(compiled.status == 0, compiled.out);
  const Outcome pascal = run({{scratch.path("protocol")}, {}, every_case()});
  REQUIRE(pascal.status == 0);
  const Lines expected = printed_cases(pascal.out);

  const Command twin{{PROTOCOL}, {"LIFELINE_DIALECT=fpc", "LIFELINE_TRACE"}, every_case()};
  check_same(printed_cases(run(twin).out), expected);
  const Recording recording = run_recorded(twin);
  check_same(printed_cases(recording.outcome.out), expected);
  check_same(recorded_cases(recording.events), expected);
}

TEST_CASE("in the delphi dialect only a throw during construction takes the object apart") {
  for (const std::string& point : throw_points()) {
    if (point == "nowhere") continue;
    INFO(point);
    CHECK(steps_after_throw("class", point) == (in_construction(point) ? kTakenApart : ""));
  }
}

TEST_CASE("in the delphi dialect a constructor that fails on an existing instance leaves it") {
  for (const std::string& point : throw_points()) {
    INFO(point);
    if (in_construction(point)) CHECK(steps_after_throw("instance", point) == std::string());
  }
}

TEST_CASE("in the delphi dialect the trace says what the program did, for any two throws") {
  const Recording recording = run_recorded({{PROTOCOL}, {"LIFELINE_DIALECT=delphi"}, every_case()});
  check_same(recorded_cases(recording.events), printed_cases(recording.outcome.out));
}

TEST_CASE("the dialect is delphi unless the environment names fpc") {
  const std::string point = "after-construction.Base.end";
  CHECK(steps_after_throw("class", point, "LIFELINE_DIALECT") == kTakenApart);
  CHECK(steps_after_throw("class", point, "LIFELINE_DIALECT=turbo") == kTakenApart);
  CHECK(steps_after_throw("class", point, "LIFELINE_DIALECT=fpc")
            .starts_with("begin before-destruction"));
}

TEST_CASE("an unknown dialect is reported with the known ones") {
  const Outcome outcome =
      run({{PROTOCOL}, {"LIFELINE_DIALECT=turbo"}, "class constructor.Base.end nowhere"});
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "\"turbo\", not delphi or fpc"));
}

}  // namespace
}  // namespace lifeline::test
