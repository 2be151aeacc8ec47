#include <doctest/doctest.h>

#include "course/pattern.hpp"
#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

TEST_CASE("statics are built before main or on first use, and destroyed after it in reverse") {
  const Trace trace = trace_of("statics");
  CHECK(lives(trace) ==
        "global: default constructor, declaration\n"
        "counter: default constructor, declaration\n"
        "once: constructor, declaration\n"
        "copy: copy constructor from once, declaration\n"
        "copy: destructor, scope-exit\n"
        "once: destructor, program-end\n"
        "global: destructor, program-end\n");
  CHECK(contains(code_of(trace, "global: default constructor"), "// declares global"));
  CHECK(contains(caption_of(trace, "global: default constructor"), "before main"));
  CHECK(contains(caption_of(trace, "once: constructor"), "first time"));
  CHECK(object_named(trace, "once").storage == "static");
  CHECK_FALSE(object_named(trace, "counter").exists_at(trace.last()));
  CHECK(trace.ending.code == 7);
}

TEST_CASE("a thread has its own locals, and its thread-locals end with it") {
  const Trace trace = trace_of("elsewhere", "one-thread");
  CHECK(lives(trace) ==
        "local: default constructor, declaration\n"
        "own: default constructor, declaration\n"
        "local: destructor, scope-exit\n"
        "own: destructor, thread-end\n");
  CHECK(trace.step(step_labelled(trace, "own: destructor")).thread == 1);
  CHECK(object_named(trace, "own").storage == "thread");
}

TEST_CASE("threads that run at once lose no step") {
  const Trace trace = trace_of("elsewhere", "many-threads");
  CHECK(course::find_steps(trace, {"copy-constructor", "", "Quiet"}, 0).size() == 4 * 50);
  CHECK(course::find_steps(trace, {"destructor", "", "Quiet"}, 0).size() == 4 * 50 + 1);
}

TEST_CASE("a coroutine's promise, parameters and locals live in its frame") {
  const Trace trace = trace_of("elsewhere", "coroutine");
  const auto suspended = step_labelled(trace, "prints \"suspended\"");
  for (const char* name : {"frame", "frame.promise", "frame.given", "frame.kept"}) {
    CHECK(object_named(trace, name).exists_at(suspended));
    CHECK(object_named(trace, name).storage == "heap");
  }
  CHECK(step_labelled(trace, "frame.kept: destructor") <
        step_labelled(trace, "frame.promise: destructor"));
  CHECK(step_labelled(trace, "frame.given: destructor") <
        step_labelled(trace, "frame: operator delete"));
}

TEST_CASE("plain classes mix with the base classes, and each step is recorded once") {
  const Trace trace = trace_of("mixed");
  std::string objects;
  for (const replay::Object& object : trace.objects) objects.append(object.name) += ' ';
  CHECK(objects == "plain lock copy dog dog.collar ");
  CHECK(labels(trace, "constructor") ==
        "plain: default constructor\ndog.collar: default constructor\ndog: constructor\n");
  CHECK(labels(trace, "new") == "dog: new-instance\n");
}

}  // namespace
}  // namespace lifeline::test
