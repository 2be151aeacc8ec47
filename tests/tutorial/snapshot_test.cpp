// The state at a step of a trace that is too large to list.
#include "layout/snapshot.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>

#include "replay/reader.hpp"

namespace lifeline::layout {
namespace {

/// The events once for each number below `count`, which they have in place of "{0}".
std::string for_each_number(int count, std::string_view events) {
  std::string text;
  for (int number = 0; number < count; ++number) {
    text += fmt::format(fmt::runtime(events), number) + "\n";
  }
  return text;
}

Trace trace_of_events(const std::string& events) {
  return replay::read_trace("{\"lifeline\":1}\n" + events, "t");
}

bool shows_object(const Snapshot& snapshot, std::string_view name) {
  return std::ranges::count(snapshot.objects, name, &Card::name) == 1;
}

constexpr std::string_view kAppears = R"({{"event":"object","id":{0},"name":"n{0}"}}
{{"event":"appear","id":{0}}})";

TEST_CASE("among thousands of dead objects the state keeps the living and counts the rest") {
  const Trace trace = trace_of_events(
      R"({"event":"object","id":9999,"name":"old"}
{"event":"appear","id":9999}
)" + for_each_number(3000, std::string(kAppears) + "\n" + R"({{"event":"expire","id":{0}}})"));
  const Snapshot early = snapshot_at(trace, 1 + 2 * 199);
  CHECK(early.objects.size() == 200);
  CHECK(early.left_out.empty());
  const Snapshot late = snapshot_at(trace, trace.last());
  CHECK(late.objects.front().name == "old");
  CHECK(late.objects.back().name == "n2999");
  CHECK(late.objects.size() == 200);
  CHECK(late.left_out == "2801 older objects are not shown");
}

TEST_CASE("among thousands of living objects and variables the state has what the step is about") {
  const Trace trace = trace_of_events(
      for_each_number(3000, kAppears) +
      for_each_number(3000, R"({{"event":"variable","variable":{0},"name":"v{0}","value":"0"}})") +
      for_each_number(3000, R"({{"event":"field","id":5,"field":{0},"name":"f{0}"}})") +
      R"({"event":"variable","variable":7,"target":6}
{"event":"set","id":5,"field":2000,"value":"1"})");
  const Snapshot assigned = snapshot_at(trace, 6001);
  CHECK(shows_object(assigned, "n6"));
  CHECK(shows_object(assigned, "n2999"));
  CHECK_FALSE(shows_object(assigned, "n5"));
  CHECK(assigned.variables.at(0).value == "older ones are not shown");
  CHECK(assigned.variables.at(1).name == "v7");
  CHECK(assigned.variables.at(1).changed);
  CHECK(assigned.variables.back().name == "v2999");

  const std::vector<Slot> fields = snapshot_at(trace, 6002).objects.front().fields;
  REQUIRE(fields.size() == 102);
  CHECK(fields[100].name == "f2000");
  CHECK(fields[100].changed);
  CHECK(fields[101].value == "2899 more");
}

TEST_CASE("the state has the innermost calls and the latest output") {
  const Trace trace = trace_of_events(
      R"({"event":"free","line":4}
)" + for_each_number(3000, R"({{"event":"call","function":"f{0}"}}
{{"event":"output","text":"line {0}\n"}})"));
  const Snapshot snapshot = snapshot_at(trace, 1 + 2 * 2000);
  CHECK(snapshot.stack.back() == "f1999()");
  CHECK(snapshot.stack.size() + snapshot.outer_calls == 2000);
  CHECK(snapshot.output.front().text == "… earlier output is not shown");
  CHECK(snapshot.output.at(1).text == "line 1500");
  CHECK(snapshot.output.back().text == "line 1999");
  CHECK(trace.last_place(4001).line == 4);
}

TEST_CASE("the state has the end of one endless line of output, from a whole letter on") {
  const Trace trace =
      trace_of_events(for_each_number(30'000, R"({{"event":"output","text":"犬"}})"));
  const std::vector<OutputLine> output = snapshot_at(trace, 1).output;
  REQUIRE(output.size() == 2);
  CHECK(output[1].text.starts_with("犬"));
  CHECK(output[1].text.size() == 63'999);
}

}  // namespace
}  // namespace lifeline::layout
