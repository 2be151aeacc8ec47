#include "replay/limits.hpp"

#include <doctest/doctest.h>

#include <filesystem>
#include <set>
#include <string>

#include "replay/reader.hpp"
#include "support/scratch.hpp"

namespace lifeline::replay {
namespace {

using doctest::Contains;

const std::string kFirstLine = "{\"lifeline\":1}\n";

std::string nested_objects(std::size_t depth, const std::string& key) {
  std::string text = kFirstLine + R"({"event":"object","id":0,"name":"röot"})" + "\n";
  for (std::size_t id = 1; id <= depth; ++id) {
    text += R"({"event":"object","name":"ñéxt","id":)" + std::to_string(id) + ",\"" + key +
            "\":" + std::to_string(id - 1) + "}\n";
  }
  return text;
}

TEST_CASE("a file past the limit on size is refused before any of it is read") {
  const test::Scratch scratch;
  const std::string path = scratch.write("big.jsonl", kFirstLine + "damaged\n");
  std::filesystem::resize_file(path, kMostFileBytes + 1);
  CHECK_THROWS_WITH(read_trace_file(path), Contains("larger than the limit of 8 GB"));
}

TEST_CASE("a file past the limit on lines is refused before any of it is replayed") {
  const test::Scratch scratch;
  std::string text = kFirstLine + "damaged" + std::string(kMostLines, '\n');
  CHECK_THROWS_WITH(read_trace_file(scratch.write("long.jsonl", text)),
                    Contains("more than the limit of 50 million lines"));
  text.pop_back();
  CHECK_THROWS_WITH(read_trace_file(scratch.write("long.jsonl", text)),
                    Contains("long.jsonl:2: this line is not one whole"));
}

TEST_CASE("a line past the limit is refused, but any number of zeros may end a trace") {
  CHECK_THROWS_WITH(read_trace(kFirstLine + std::string(kMostLineBytes + 1, 'x'), "t"),
                    "t:2: this line is longer than the limit of 64 MB");
  const test::Scratch scratch;
  const std::string path = scratch.write("killed.jsonl", kFirstLine + R"({"event":"free"})");
  std::filesystem::resize_file(path, kMostLineBytes + 100);
  CHECK(read_trace_file(path).step(1).kind == StepKind::idle_free);
}

TEST_CASE("nesting past a limit is refused at its line") {
  std::string calls = kFirstLine;
  for (std::size_t i = 0; i <= kMostOpenSpans; ++i) calls += "{\"event\":\"call\"}\n";
  CHECK_THROWS_WITH(read_trace(calls, "t"),
                    "t:1000002: steps and calls nest deeper than the limit of 1000000");

  CHECK(read_trace(nested_objects(kMostOwners, "owner"), "t").objects.size() == 1001);
  CHECK_THROWS_WITH(read_trace(nested_objects(kMostOwners + 1, "owner"), "t"),
                    "t:1003: objects lie inside each other deeper than the limit of 1000");

  const std::string brackets = std::string(2000, '[') + std::string(2000, ']');
  CHECK_THROWS_WITH(read_trace(kFirstLine + "{\"a\":" + brackets + "}\n", "t"),
                    "t:2: this line nests its brackets deeper than the limit of 1024");
}

TEST_CASE("the names down a deep tree of containers stay short and distinct") {
  const Trace trace = read_trace(nested_objects(5000, "holder"), "t");
  CHECK(trace.objects[2].name == "röot.ñéxt.ñéxt");
  const std::string deepest(trace.objects.back().name);
  CHECK(deepest.starts_with("röot.ñéxt."));
  CHECK(deepest.size() < 300);
  std::set<std::string_view> names;
  for (const Object& object : trace.objects) names.insert(object.name);
  CHECK(names.size() == 5001);
}

}  // namespace
}  // namespace lifeline::replay
