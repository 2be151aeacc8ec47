#include <doctest/doctest.h>

#include <csignal>
#include <filesystem>
#include <map>
#include <set>

#include "recording.hpp"

namespace lifeline::test {
namespace {

/// Whether each `closing` event has an `opening` one before it, and none stays open.
bool balanced(const Events& events, std::string_view opening, std::string_view closing) {
  int depth = 0;
  for (const Event& event : events) {
    if (event.is(opening)) ++depth;
    if (event.is(closing) && --depth < 0) return false;
  }
  return depth == 0;
}

/// What the trace shows, without the quotes, for a string field that is set to `bytes`.
std::string shown(const std::string& bytes) {
  const Events events = run_recorded({{SCENARIOS, "name-from-input"}, {}, bytes}).events;
  const std::string value = having(events, "event", "set").at(0)["value"];
  return value.substr(1, value.rfind('"') - 1);
}

TEST_CASE("threads write whole lines, balance their own steps and keep to their own objects") {
  const Events events = run_recorded({{SCENARIOS, "threads"}}).events;
  std::map<std::string, Events> threads;
  std::set<std::pair<std::string, std::string>> objects_by_thread;
  for (const Event& event : events) {
    if (!event["thread"].empty()) threads[event["thread"]].push_back(event);
    if (!event["id"].empty()) objects_by_thread.emplace(event["thread"], event["id"]);
  }
  CHECK(threads.size() == 8);
  CHECK(objects_by_thread.size() == 8 * 200);
  for (const auto& [number, own] : threads) {
    CHECK(balanced(own, "begin", "end"));
    CHECK(balanced(own, "throw", "catch"));
    CHECK(having(own, "step", "cleanup").size() == 200);
  }
}

TEST_CASE("a killed program's trace is whole up to the step that was running") {
  const auto [outcome, events] = run_recorded({{SCENARIOS, "killed"}});
  CHECK(outcome.status == 128 + SIGKILL);
  CHECK(having(events, "step", "cleanup").size() == 500);
  CHECK(outline({events.back()}, {"begin"}, {"step", "class"}) == "begin destructor Victim\n");
}

TEST_CASE("quotes, control characters and every length of UTF-8 survive in a string") {
  std::string text = "\"\\/\x7F é € 😀 ";
  for (char control = 0; control < ' '; ++control) text += control;
  CHECK(shown(text) == text);
}

TEST_CASE("a character that needs an escape is found at any place in a string") {
  for (const std::size_t size : {2U, 5U, 15U}) {
    for (std::size_t at = 0; at < size; ++at) {
      for (const char special : {'"', '\\', '\x1F'}) {
        std::string text(size, 'a');
        text[at] = special;
        CHECK(shown(text) == text);
      }
    }
  }
}

TEST_CASE("bytes that are not UTF-8 become replacement characters") {
  const std::string mark = "\uFFFD";
  CHECK(shown("x\xFFy\x80z") == "x" + mark + "y" + mark + "z");
  CHECK(shown("cut \xC3") == "cut " + mark);
  CHECK(shown("overlong \xC0\xAF") == "overlong " + mark + mark);
  CHECK(shown("overlong \xE0\x80\xAF") == "overlong " + mark + mark + mark);
  CHECK(shown("surrogate \xED\xA0\x80") == "surrogate " + mark + mark + mark);
  CHECK(shown("too high \xF4\x90\x80\x80") == "too high " + mark + mark + mark + mark);
}

TEST_CASE("a long string is shortened between two characters") {
  std::string text;
  for (int i = 0; i < 1000; ++i) text += "€";
  const std::string start = shown(text);
  CHECK_FALSE(start.empty());
  CHECK(start.size() < text.size());
  CHECK(text.starts_with(start));
}

TEST_CASE("a trace that cannot be written is reported and the program goes on") {
  const Scratch scratch;
  for (const std::string& path : {scratch.path("missing/trace.jsonl"), scratch.path()}) {
    const Outcome outcome = run({{SCENARIOS, "keeps-errno"}, {"LIFELINE_TRACE=" + path}});
    CHECK(outcome.status == 0);
    CHECK(outcome.out == "kept");
    CHECK(outcome.err.starts_with("lifeline: not recording: cannot write " + path));
  }
}

TEST_CASE("a trace that runs out of room keeps its whole lines and the program goes on") {
  const Scratch scratch;
  const std::string path = scratch.path("trace.jsonl");
  const Outcome outcome =
      run({{"sh", "-c", "trap '' XFSZ; ulimit -f 200; exec \"$0\" keeps-errno", SCENARIOS},
           {"LIFELINE_TRACE=" + path}});
  CHECK(outcome.status == 0);
  CHECK(outcome.out == "kept");
  CHECK(lines_of(outcome.err).size() == 1);
  CHECK(contains(outcome.err, "cannot write " + path));
  CHECK_FALSE(having(parse_trace(read_file(path)), "step", "cleanup").empty());
}

TEST_CASE("nothing is written or said without a file name") {
  const Scratch scratch;
  for (const char* setting : {"LIFELINE_TRACE", "LIFELINE_TRACE="}) {
    CHECK(run({{SCENARIOS, "life"}, {setting}, "", scratch.path()}).err.empty());
    CHECK(std::filesystem::is_empty(scratch.path()));
  }
}

TEST_CASE("a new trace replaces a longer old one and ends with its last line") {
  const Scratch scratch;
  const std::string path = scratch.write("trace.jsonl", std::string(1'000'000, 'x'));
  run({{SCENARIOS, "life"}, {"LIFELINE_TRACE=" + path}});
  CHECK(read_file(path).ends_with("\n{\"event\":\"exit\",\"status\":0}\n"));
}

TEST_CASE("a trace can go down a pipe") {
  const Outcome outcome =
      run({{"sh", "-c", "LIFELINE_TRACE=/dev/stdout \"$0\" life | cat", SCENARIOS}});
  CHECK(having(parse_trace(outcome.out), "step", "cleanup").size() == 1);
}

TEST_CASE("a forked child leaves its parent's trace alone") {
  CHECK(outline(run_recorded({{SCENARIOS, "forks"}}).events, {"object", "exit"}) ==
        "object\nexit\n");
}

TEST_CASE("a second program does not write into a trace that is being recorded") {
  const Scratch scratch;
  const std::string path = scratch.path("trace.jsonl");
  const Process first({{SCENARIOS, "waits"}, {"LIFELINE_TRACE=" + path}});
  REQUIRE(eventually([&] { return first.out_so_far() == "waiting"; }));
  const std::string before = read_file(path);
  const Outcome second = run({{SCENARIOS, "records"}, {"LIFELINE_TRACE=" + path}});
  CHECK(second.status == 0);
  CHECK(contains(second.err, "another program is recording"));
  CHECK((read_file(path) == before));
}

TEST_CASE("objects, fields and records behave the same while they are recorded") {
  const auto [outcome, events] = run_recorded({{OBJECT_TEST}});
  CHECK_MESSAGE(outcome.status == 0, outcome.out);
  CHECK_FALSE(having(events, "step", "cleanup").empty());
  CHECK(balanced(events, "begin", "end"));
}

}  // namespace
}  // namespace lifeline::test
