#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "account.hpp"
#include "program.hpp"

namespace lifeline::test {
namespace {

using replay::StepKind;

Recorded play(const std::string& scene) {
  Recorded recorded = PascalProgram("details.pas", Build::probed).record({scene});
  REQUIRE(recorded.outcome.status == 0);
  return recorded;
}

TEST_CASE("fields and variables change at the line that changes them") {
  const Recorded recorded = play("values");
  CHECK(labels_of(recorded.trace, {StepKind::set, StepKind::variable, StepKind::release}) ==
        recorded.outcome.out);
}

TEST_CASE("the count in the trace is the count that the program reads, from construction on") {
  const Recorded recorded = play("counts");
  const replay::Object& shape = recorded.trace.objects.at(0);
  REQUIRE(shape.fields.at(0).name == "RefCount");
  CHECK(recorded.outcome.out == "1\n0\n1\n2\n1\n");
  for (const replay::Output& output : recorded.trace.outputs) {
    CHECK(std::string(shape.fields[0].values.at(output.step).text) + "\n" == output.text);
  }
  CHECK_FALSE(recorded.trace.never_freed(shape));
}

TEST_CASE("faults, raises inside the library and idle frees point at the user's line") {
  const Recorded recorded = play("faults");
  CHECK(labels_of(recorded.trace, {StepKind::thrown, StepKind::caught, StepKind::idle_free}) ==
        recorded.outcome.out);
}

TEST_CASE("a Destroy without override is not the one that runs, and the label says whose does") {
  const Recorded recorded = PascalProgram("steps.pas", Build::probed).record({"hidden-destructor"});
  CHECK(contains(labels_of(recorded.trace, {StepKind::enter}), ": destructor (TObject)"));
}

TEST_CASE("a singleton is one object, and a pool's storage is a new object each time") {
  const replay::Trace trace = play("storage").trace;
  REQUIRE(trace.objects.size() == 4);
  CHECK(trace.objects[1].phases.at(trace.last()) == replay::Phase::never_made);
  for (const replay::Object& object : trace.objects) CHECK_FALSE(trace.never_freed(object));
  const auto pooled = std::ranges::find(trace.variables, "Pooled", &replay::Variable::name);
  REQUIRE(pooled != trace.variables.end());
  CHECK(pooled->values.at(trace.last()).target == 3);
}

TEST_CASE("storage given back without a cleanup is freed, and a raise in cleanup leaks it") {
  const replay::Trace trace = play("endings").trace;
  REQUIRE(trace.objects.size() == 3);
  CHECK_FALSE(trace.never_freed(trace.objects[0]));
  CHECK(trace.never_freed(trace.objects[1]));
  CHECK(trace.never_freed(trace.objects[2]));
}

TEST_CASE("a long computation runs at full speed, and what it changes has no line") {
  const Recorded recorded = play("computes");
  CHECK(labels_of(recorded.trace, {StepKind::set}) == recorded.outcome.out);
}

}  // namespace
}  // namespace lifeline::test
