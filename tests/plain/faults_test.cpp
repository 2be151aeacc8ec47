#include <doctest/doctest.h>

#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

Trace fault(const std::string& scene) { return run_traced("faults", scene).trace; }

TEST_CASE("what is never deleted is left behind, with or without a constructor") {
  CHECK(left_behind(fault("leak")) == "new Part\nnew int[4]\nnew Link#2\n");
}

TEST_CASE("a ring of shared_ptrs keeps its count and its link") {
  const Trace trace = fault("cycle");
  const replay::Object& node = object_named(trace, "new Node");
  CHECK(left_behind(trace) == "new Node\n");
  CHECK(node.counts.at(trace.last()).strong == 1);
  CHECK(node.fields.at(0).link == replay::Link::shared);
  CHECK(&trace.objects.at(node.fields.at(0).values.at(trace.last()).target) == &node);
}

TEST_CASE("a second delete is shown on the same object") {
  CHECK(labels(fault("twice"), "new Part") ==
        "new Part: operator new\nnew Part: default constructor\npointer part → new Part\n"
        "new Part: destructor\nnew Part: operator delete\n"
        "new Part: destructor\nnew Part is freed a second time\n");
}

TEST_CASE("an owner that outlives its object leads to no second one") {
  for (const char* scene : {"two-owners", "deleted-under-owner", "two-trivial-owners"}) {
    INFO(std::string(scene));
    const Trace trace = fault(scene);
    CHECK(labels(trace, "#2") == "");
    CHECK(labels(trace, "is freed a second time") != "");
  }
}

TEST_CASE("a use of a dead object names that object, on the heap or on the stack") {
  const Trace trace = fault("dead");
  CHECK(contains(caption_of(trace, "new Part: Part::self()"), "undefined behaviour"));
  CHECK(
      contains(caption_of(trace, "copy: copy constructor from temporary"), "undefined behaviour"));
  CHECK(
      labels(trace, "local: ") ==
      "local: default constructor\nlocal: Part::self()\nlocal: destructor\nlocal: Part::self()\n");
}

TEST_CASE("a delete through a base without a virtual destructor skips the rest") {
  const Trace trace = fault("through-base");
  CHECK(contains(caption_of(trace, "new Derived: destructor (Base)"), "not virtual"));
  CHECK(object_named(trace, "new Derived").skipped_destructor);
  CHECK(object_named(trace, "new Derived.part").skipped_destructor);
}

TEST_CASE("an object that is built over loses its destructor") {
  const Trace trace = fault("overwrite");
  CHECK(object_named(trace, "part").skipped_destructor);
  CHECK(object_named(trace, "part").end == replay::Cause::overwritten);
  CHECK(labels(trace, ": destructor") == "part#2: destructor\n");
}

TEST_CASE("a delete of stack storage is in the trace before the program aborts") {
  CHECK(labels(fault("not-from-new"), "delete") ==
        "part: operator delete of storage not from new\n");
}

TEST_CASE("a delete for a new of an array is marked") {
  CHECK(contains(caption_of(fault("mismatch"), "new Counter[2]: operator delete"), "delete[]"));
}

TEST_CASE("exit destroys no locals, and only one that needs a destructor is left behind") {
  const Traced traced = run_traced("faults", "quit");
  CHECK(traced.outcome.status == run_untraced("faults", "quit").status);
  CHECK(left_behind(traced.trace) == "abandoned\n");
}

}  // namespace
}  // namespace lifeline::test
