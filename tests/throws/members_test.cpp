// Throwing from the user's own constructors and assignment operators.
#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "replay/faults.hpp"
#include "runner/recording.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

using Phrases = std::vector<std::string>;

constexpr const char* kMembers = LIFELINE_SOURCE_DIR "/tests/throws/programs/members.cpp";

replay::Trace run_members(const std::string& scene, std::size_t point = 0) {
  return runner::record({.sources = {kMembers}, .throws_in_members = true},
                        {.arguments = {scene}, .throw_at = point})
      .trace;
}

Phrases phrases_of(const replay::Trace& trace) {
  Phrases phrases;
  phrases.reserve(trace.throw_points.size());
  for (const replay::ThrowPoint& point : trace.throw_points) phrases.emplace_back(point.what);
  return phrases;
}

/// `destroyed` says for each point how many Items the language destroys after a throw there.
void check_safe(const std::string& scene, const std::vector<int>& destroyed) {
  REQUIRE(run_members(scene).throw_points.size() == destroyed.size());
  for (std::size_t point = 1; point <= destroyed.size(); ++point) {
    CAPTURE(point);
    const replay::Trace trace = run_members(scene, point);
    CHECK(trace.ending.kind == replay::Ending::Kind::escaped);
    CHECK(std::ranges::count(trace.outputs, "~Item\n", &replay::Output::text) ==
          destroyed[point - 1]);
    CHECK(std::ranges::all_of(trace.spans, &replay::Span::finished));
    CHECK(replay::faults_of(trace).empty());
  }
}

TEST_CASE("an assignment that throws in a constructor leaks what the constructor has allocated") {
  const Phrases expected{"the copy constructor of Row",     "an allocation by new",
                         "the default constructor of Item", "the default constructor of Item",
                         "the copy assignment of Item",     "the copy assignment of Item"};
  REQUIRE(phrases_of(run_members("copies")) == expected);
  for (std::size_t point = 1; point <= expected.size(); ++point) {
    CAPTURE(point);
    const replay::Trace trace = run_members("copies", point);
    const bool assigns = contains(expected[point - 1], "assignment");
    CHECK(replay::faults_of(trace).empty() == !assigns);
    REQUIRE(trace.exceptions.size() == 1);
    const replay::Place place = trace.step(trace.exceptions[0].thrown).place;
    CHECK(contains(trace.code_at(place), "// assigns") == assigns);
  }
}

TEST_CASE("callers clean up after a member in whose body the compiler sees nothing that throws") {
  check_safe("cleans-up", {0, 1, 2});
}

TEST_CASE("an implicit constructor is no point, and destroys the members that it has made") {
  check_safe("implicit", {1, 2});
}

TEST_CASE("the standard library cleans up after a member that throws") {
  check_safe("in-library", {0, 1, 1, 2});
}

TEST_CASE("no member that is noexcept is a point, however that is written") {
  const replay::Trace trace = run_members("specifications");
  CHECK(trace.throw_points.size() == 3);
  for (const replay::ThrowPoint& point : trace.throw_points) {
    CHECK(contains(trace.code_at(point.place), "// throws"));
  }
}

TEST_CASE("a handler takes the exception of a constructor, and new gives the storage back") {
  const replay::Trace trace = run_members("caught", 2);
  REQUIRE(trace.outputs.size() == 1);
  CHECK(trace.outputs[0].text == "injected in the default constructor of Item\n");
  CHECK(replay::faults_of(trace).empty());
}

TEST_CASE("members are points only with the option, which the command to replay one carries") {
  CHECK(contains(run({{LIFELINE_COMMAND, "check", kMembers, "--sweep", "--", "copies"}}).out,
                 "The only throw point is safe"));
  const Outcome outcome =
      run({{LIFELINE_COMMAND, "check", kMembers, "--sweep", "--throw-in-members", "--", "copies"}});
  CHECK(contains(outcome.out, "2 of 6 throw points are unsafe"));
  CHECK(contains(outcome.out, "--throw-in-members --throw-at 5 -- copies"));
}

TEST_CASE("a point past the listed ones is refused, with no claim that the run has no more") {
  const Outcome outcome =
      run({{LIFELINE_COMMAND, "check", kMembers, "--throw-at", "10001", "--", "many"}});
  CHECK(contains(outcome.err, "reaches more than 10000"));
}

}  // namespace
}  // namespace lifeline::test
