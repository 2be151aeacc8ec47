#include <doctest/doctest.h>

#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

TEST_CASE("a unique_ptr shows who owns the object, and destroys it when it lets go") {
  const Trace trace = trace_of("holders", "unique");
  CHECK(labels(trace, "unique_ptr") ==
        "unique_ptr first → new Part\n"
        "unique_ptr first = null\n"
        "unique_ptr second → new Part\n"
        "unique_ptr second = null\n");
  CHECK(lives(trace) ==
        "new Part: operator new, create\n"
        "new Part: default constructor, create\n"
        "new Part: destructor, unique-owner\n"
        "new Part: operator delete, unique-owner\n");
  CHECK(contains(code_of(trace, "unique_ptr first = null"), "// hands over"));
  CHECK(contains(code_of(trace, "new Part: destructor"), "// lets go"));
}

TEST_CASE("every change of a shared object's counts is a step with its line") {
  const Trace trace = trace_of("holders", "shared");
  CHECK(labels(trace, "count") ==
        "new Part: use count 1\n"
        "new Part: use count 1, weak 1\n"
        "new Part: use count 2, weak 1\n"
        "new Part: use count 1, weak 1\n"
        "new Part: use count 0, weak 1\n");
  CHECK(contains(code_of(trace, "new Part: use count 2, weak 1"), "// shares"));
  CHECK(contains(code_of(trace, "shared_ptr second is destroyed"), "// ends second"));
}

TEST_CASE("a weak_ptr keeps the storage from make_shared, and not the object") {
  const Trace trace = trace_of("holders", "shared");
  CHECK(contains(lives(trace), "new Part: destructor, last-owner\n"));
  const auto expired = step_labelled(trace, "prints \"expired\"");
  CHECK(step_labelled(trace, "new Part: destructor") < expired);
  CHECK(step_labelled(trace, "new Part: operator delete") > expired);
}

TEST_CASE("a member smart pointer and a member vector are named after their owner") {
  const Trace trace = trace_of("holders", "members");
  CHECK(labels(trace, "garage.spare") == "garage.spare → new Part\ngarage.spare is destroyed\n");
  CHECK(labels(trace, "shelf[") ==
        "garage.shelf[0]: default constructor\ngarage.shelf[0]: destructor\n");
}

TEST_CASE("a growing vector moves its elements if that cannot throw, and otherwise copies them") {
  for (const std::string form : {"move", "copy"}) {
    const Trace trace = trace_of("holders", form == "move" ? "moving-growth" : "copying-growth");
    CHECK(lives(trace) ==
          "row[0]: default constructor, library\n"
          "row[1]: default constructor, library\n"
          "row[0]#2: " +
              form +
              " constructor from row[0], growth\n"
              "row[0]: destructor, growth\n"
              "row[0]#2: destructor, library\n"
              "row[1]: destructor, library\n");
  }
}

TEST_CASE("the standard library's own functions and classes stay out of sight") {
  const Trace trace = trace_of("holders", "assortment");
  CHECK(labels(trace, "std::") == "");
  CHECK(labels(trace, "_M_") == "");
  for (const char* name : {"maybe(Part)", "either(Risky)", "fixed[1]", "pair.second", "list[1]",
                           "map[1]", "bare[0].part", "new Bare.part", "new Part[2][1]"}) {
    CHECK(object_named(trace, name).first != replay::kNever);
  }
}

TEST_CASE("no object in a container is alive when its function has returned") {
  const Trace trace = trace_of("holders", "assortment");
  const replay::Step& call = trace.step(step_labelled(trace, "assortment()"));
  for (const replay::Object& object : trace.objects) {
    INFO(object.name);
    if (object.first < trace.spans[call.span].first) continue;
    CHECK_FALSE(object.exists_at(trace.spans[call.span].last + 1));
  }
}

}  // namespace
}  // namespace lifeline::test
