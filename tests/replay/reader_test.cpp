#include "replay/reader.hpp"

#include <doctest/doctest.h>

#include <string>

#include "replay/text_file.hpp"

namespace lifeline::replay {
namespace {

using doctest::Contains;

const std::string kHeader = "{\"lifeline\":1}\n";
const std::string kCar = kHeader + R"({"event":"object","id":1,"type":"Car","name":"car"}
)";
const std::string kSample =
    kCar + R"({"event":"begin","step":"constructor","id":1,"class":"Car","line":29}
{"event":"throw","type":"std::invalid_argument","line":9}
{"event":"end","unwound":true}
{"event":"catch","line":30}
{"event":"exit","status":0}
)";

std::vector<StepKind> kinds_of(const Trace& trace) {
  std::vector<StepKind> kinds;
  kinds.reserve(trace.steps.size());
  for (const Step& step : trace.steps) kinds.push_back(step.kind);
  return kinds;
}

std::string error_of(const std::string& text) {
  try {
    read_trace(text, "car.jsonl");
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "no error";
}

const std::vector kSampleKinds = {StepKind::enter, StepKind::thrown, StepKind::leave,
                                  StepKind::caught, StepKind::exit};

TEST_CASE("the smallest trace of the format replays") {
  const Trace trace = read_trace(kSample, "car.jsonl");
  CHECK(kinds_of(trace) == kSampleKinds);
  CHECK(trace.step(1).place.line == 29);
  CHECK(trace.step(3).place.line == 9);
  CHECK(trace.spans.at(0).unwound);
  CHECK(trace.exceptions.at(0).ended == 4);
  CHECK(trace.ending.kind == Ending::Kind::exit);
  // In C++ an object whose constructor throws never existed: nothing is due, and nothing leaks.
  CHECK(trace.skips.empty());
  CHECK_FALSE(trace.never_freed(trace.objects.at(0)));
}

TEST_CASE("a trace cut at any length after its header opens with its whole lines") {
  for (std::size_t length = kHeader.size() - 1; length <= kSample.size(); ++length) {
    CAPTURE(length);
    const std::string cut = kSample.substr(0, length);
    const auto whole_lines = static_cast<std::size_t>(std::ranges::count(cut, '}'));
    const std::size_t steps = std::clamp<std::size_t>(whole_lines, 2, 6) - 2;
    for (const std::string& text : {cut, cut + std::string(5000, '\0')}) {
      const Trace trace = read_trace(text, "car.jsonl");
      CHECK(trace.steps.size() == steps + 1);
      CHECK((trace.ending.kind == Ending::Kind::exit) == (whole_lines == 7));
      for (const Object& object : trace.objects) CHECK_FALSE(trace.never_freed(object));
    }
  }
}

TEST_CASE("unknown events and keys and steps are passed over") {
  const Trace trace = read_trace(kCar + R"({"event":"teleport","id":"not even a number"}
{"event":"begin","step":"constructor","id":1,"mood":{"a":[1]}}
{"event":"begin","step":"levitate","id":1}
{"event":"end"}
{"event":"output","text":"inside"}
{"event":"end"}
)",
                                 "car.jsonl");
  CHECK(kinds_of(trace) == std::vector{StepKind::enter, StepKind::output, StepKind::exit});
  CHECK(trace.step(2).span == 0);
}

TEST_CASE("damage is an error that names the file and the line") {
  CHECK(error_of(kHeader + "{\"event\":\"end\"}\n") == R"(car.jsonl:2: "end" without a "begin")");
  const std::vector<std::pair<std::string, const char*>> cases = {
      {"{\"event\":\n{}", "not one whole JSON object"},
      {"[1]", "not one whole JSON object"},
      {std::string(9, '\0') + "\n{}", "not one whole JSON object"},
      {"{\"event\":\"output\",\"text\":\"\xE9\"}", "not UTF-8"},
      {R"({"event":"begin","step":"init","id":2})", "the id 2"},
      {R"({"event":"begin","step":"init"})", R"(without "id")"},
      {R"({"event":"begin","step":"init","id":"1"})", R"("id" must be a whole number)"},
      {R"({"event":"begin","step":"init","id":1,"line":-1})", R"("line" must be)"},
      {R"({"event":"object","id":1})", "a second object"},
      {R"({"event":"set","id":1,"field":0})", "field 0"},
      {R"({"event":"catch"})", R"(without a "throw")"},
      {R"({"event":"return"})", R"(without a "call")"},
      {R"({"lifeline":1})", "a second trace"}};
  for (const auto& [line, cause] : cases) {
    const std::string error = error_of(kCar + line + "\n");
    CHECK(error.c_str() == Contains("car.jsonl:3: "));
    CHECK(error.c_str() == Contains(cause));
  }
}

TEST_CASE("what is not a trace of this format is refused by name") {
  CHECK(error_of("") == "car.jsonl: the file is empty");
  CHECK(error_of("int main() {}\n").c_str() == Contains("not a Lifeline trace"));
  CHECK(error_of("{\"lifeline\":2}\n").c_str() == Contains("has format 2"));
}

TEST_CASE("an end closes the innermost step of its own thread") {
  const Trace trace = read_trace(kCar + R"({"event":"object","id":2,"type":"Car","name":"car"}
{"event":"begin","step":"constructor","id":1}
{"event":"begin","step":"constructor","id":2,"thread":1}
{"event":"end"}
)",
                                 "car.jsonl");
  CHECK(trace.spans.at(0).finished);
  CHECK_FALSE(trace.spans.at(1).finished);
  CHECK(trace.spans.at(1).parent == kNone);
  CHECK(trace.objects.at(1).name == "car#2");
}

TEST_CASE("a long read reports its progress and can be cancelled") {
  std::string text = kHeader;
  while (text.size() < 3'500'000) text += "{\"event\":\"output\",\"text\":\"a line\\n\"}\n";
  std::vector<std::uint64_t> reports;
  read_trace(text, "t", [&](std::uint64_t done, std::uint64_t total) {
    CHECK(total == text.size());
    reports.push_back(done);
    return true;
  });
  REQUIRE(reports.size() >= 3);
  CHECK(std::ranges::is_sorted(reports));
  CHECK(reports.back() >= 3'000'000);
  const auto stop_halfway = [](std::uint64_t done, std::uint64_t total) {
    return done < total / 2;
  };
  CHECK_THROWS_AS(read_trace(text, "t", stop_halfway), Cancelled);
}

TEST_CASE("a source has the lines that a compiler counts") {
  CHECK(split_lines("a\r\nb\rc\n\nd") == std::vector<std::string>{"a", "b", "c", "", "d"});
}

}  // namespace
}  // namespace lifeline::replay
