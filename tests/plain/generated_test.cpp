// Holds the trace of a random program against what that program says of itself when it is built
// with nothing of Lifeline's.
#include <doctest/doctest.h>

#include <map>
#include <sstream>
#include <utility>

#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::LifeStep;
using replay::Span;
using replay::Trace;

struct Line {
  std::string step;
  std::string type;
  std::string self;  // An address, or an object of the trace.
  std::string source;
  std::string name;
};

std::vector<Line> said_by_program(const std::string& output) {
  std::vector<Line> lines;
  std::istringstream words(output);
  for (Line line; words >> line.step >> line.type >> line.self >> line.source >> line.name;) {
    if (line.source == "(nil)") line.source.clear();
    lines.push_back(line);
  }
  return lines;
}

/// As the program would write it: without the numbers that tell namesakes apart, or spaces.
std::string source_name(std::string_view name) {
  std::string text;
  bool is_number = false;
  for (const char letter : name) {
    is_number = letter == '#' || (is_number && letter >= '0' && letter <= '9');
    if (!is_number) text += letter == ' ' ? '_' : letter;
  }
  return text;
}

/// Each of the program's lines is printed directly inside the step that it is about.
std::vector<Line> said_by_trace(const Trace& trace) {
  std::vector<Line> lines;
  for (const replay::Output& output : trace.outputs) {
    const Span& span = trace.spans.at(trace.spans.at(trace.step(output.step).span).parent);
    std::string step(span.is(LifeStep::destructor) ? "destructor" : name_of(span.form));
    if (span.is(LifeStep::assign)) step += '=';
    lines.push_back({step, std::string(span.name), std::to_string(span.object),
                     span.source != replay::kNone ? std::to_string(span.source) : "",
                     source_name(trace.objects.at(span.object).name)});
  }
  return lines;
}

/// Numbers the lives, so that addresses and objects can be compared.
std::vector<std::string> numbered(const std::vector<Line>& lines) {
  std::map<std::pair<std::string, std::string>, std::size_t> numbers;
  std::vector<std::string> texts;
  for (const Line& line : lines) {
    const bool begins = line.step == "value" || line.step == "copy" || line.step == "move";
    if (begins) numbers[{line.self, line.type}] = texts.size() + 1;
    texts.push_back(line.step + " " + line.type + " " +
                    std::to_string(numbers[{line.self, line.type}]) + " from " +
                    std::to_string(numbers[{line.source, line.type}]));
  }
  return texts;
}

void check_program(const std::string& program) {
  const Outcome untraced = run_untraced(program);
  const Traced traced = run_traced(program);
  CHECK(untraced.status == 0);
  CHECK(traced.outcome.status == 0);
  const std::vector<Line> expected = said_by_program(untraced.out);
  const std::vector<Line> actual = said_by_trace(traced.trace);
  const std::vector<std::string> expected_lives = numbered(expected);
  const std::vector<std::string> actual_lives = numbered(actual);
  CHECK(numbered(said_by_program(traced.outcome.out)) == expected_lives);
  REQUIRE(expected.size() > 500);
  REQUIRE(actual.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    INFO("step ", traced.trace.outputs[i].step);
    REQUIRE(actual_lives[i] == expected_lives[i]);
    if (expected[i].name != "-") REQUIRE(actual[i].name == expected[i].name);
  }

  const Trace& trace = traced.trace;
  CHECK(left_behind(trace) == "");
  CHECK(labels(trace, "skipped") == "");
  for (const Span& span : trace.spans) {
    if (!span.is(LifeStep::destructor)) continue;
    INFO("step ", span.first);
    REQUIRE(span.cause != replay::Cause::unknown);
    REQUIRE(trace.objects[span.object].exists_at(span.first));
  }
}

TEST_CASE("a generated program in C++11 has the trace that it prints of itself") {
  check_program("generated-11");
}

TEST_CASE("a generated program in C++17 has the trace that it prints of itself") {
  check_program("generated-17");
}

TEST_CASE("a generated program in C++23 has the trace that it prints of itself") {
  check_program("generated-23");
}

}  // namespace
}  // namespace lifeline::test
