#include <doctest/doctest.h>

#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

TEST_CASE("a trivial copy and a trivial assignment name their source") {
  const Trace trace = trace_of("births", "copies");
  CHECK(contains(code_of(trace, "second: trivial copy of first"), "// copies"));
  CHECK(contains(code_of(trace, "first: trivial copy assignment from second"), "// assigns"));
  CHECK(contains(code_of(trace, "first.x = 5"), "// assigns"));
}

TEST_CASE("the source of a copy is the object that was read, and not one that is equal to it") {
  const Trace trace = trace_of("births", "copies-in-sight");
  CHECK(labels(trace, "trivial") ==
        "second: trivial copy of twin\n"
        "twin: trivial copy assignment from second\n"
        "copy: trivial copy of twin\n"
        "flat: trivial copy of only the Point part of spot\n");
}

TEST_CASE("reading the only member of an object is no copy of that object") {
  CHECK(labels(trace_of("births", "only-members"), "trivial") == "");
}

TEST_CASE("a temporary with no constructor is there for its statement, or for its reference") {
  const Trace trace = trace_of("births", "temporaries");
  CHECK(step_labelled(trace, "temporary: made without a call") < step_labelled(trace, "sum()"));
  CHECK(contains(code_of(trace, "temporary: gone, no destructor needed"), "// passes"));
  CHECK(contains(code_of(trace, "temporary#2: gone, no destructor needed"), "// ends kept"));
  CHECK(object_named(trace, "temporary#2").end == replay::Cause::reference_end);
}

TEST_CASE("variables with no destructor end at their block's brace, the newest first") {
  const Trace trace = trace_of("births", "blocks");
  CHECK(labels(trace, "gone") ==
        "newer: gone, no destructor needed\nolder: gone, no destructor needed\n"
        "same: gone, no destructor needed\nsame#2: gone, no destructor needed\n");
  CHECK(contains(code_of(trace, "newer: gone, no destructor needed"), "// ends both"));
  CHECK(contains(code_of(trace, "older: gone, no destructor needed"), "// ends both"));
}

TEST_CASE("the variable of a range-based for is a new copy in each round") {
  CHECK(labels(trace_of("births", "rounds"), "copy") ==
        "corner: trivial copy of corners[0]\ncorner#2: trivial copy of corners[1]\n");
}

TEST_CASE("an aggregate on the heap has its own type, its line, and its allocation") {
  const Trace trace = trace_of("births", "owners");
  CHECK(labels(trace, "operator") ==
        "new Label: operator new\nnew Label: operator delete\n"
        "new Point: operator new\nnew Point: operator delete\n");
  CHECK(contains(code_of(trace, "new Label.text = \"fragile\""), "// fills"));
}

TEST_CASE(
    "a function's static that the compiler has initialised is shown from its declaration on") {
  CHECK(labels(trace_of("births", "local-static"), "last") ==
        "last: first seen; made earlier\nlast.value = 11\n");
}

TEST_CASE("the members of an unnamed aggregate are its parts") {
  CHECK(labels(trace_of("births", "unnamed-aggregate"), "temporary") ==
        "temporary: made without a call\n"
        "temporary.part: default constructor\n"
        "crates[0]: implicit move constructor from temporary\n"
        "crates[0].part: move constructor from temporary.part\n"
        "temporary: implicit destructor\ntemporary.part: destructor\n");
}

TEST_CASE("an object whose birth went unseen is not said to be made where it is first used") {
  CHECK(labels(trace_of("births", "late"), "made without a call") == "");
}

TEST_CASE("malloc, realloc and free are steps") {
  const Trace trace = trace_of("births", "c-heap");
  CHECK(object_named(trace, "malloc Point").freed > object_named(trace, "realloc Point[2]").first);
  CHECK(contains(code_of(trace, "malloc Point.x = 1"), "point->x = 1"));
}

TEST_CASE("a long loop does not flood the trace, which says so and has the last value") {
  const Trace trace = trace_of("births", "long-loop");
  CHECK(trace.last() < 1100);
  CHECK(step_labelled(trace, "counter.count = 1000000") >
        step_labelled(trace, "counter.count = 999"));
  REQUIRE(trace.notes.size() == 1);
  CHECK(contains(trace.notes[0], "more than 1000 times"));
}

TEST_CASE("the elements of a deque are named by their positions") {
  CHECK(labels(trace_of("births", "deque"), "destructor") ==
        "queue[0]: destructor\nqueue[1]: destructor\n");
}

TEST_CASE("the hooks leave registers, flags and arguments as they were") {
  CHECK(contains(labels(trace_of("births", "registers"), "prints"), "6 on the stack 0.5"));
}

}  // namespace
}  // namespace lifeline::test
