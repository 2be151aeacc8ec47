// What the trace and the story of a case must show, beyond the kind of its finding.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "cases/cases.hpp"
#include "layout/label.hpp"
#include "plain/steps.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

std::string story_of_case(const std::string& name, const std::vector<std::string>& options = {}) {
  const std::vector<CaseFinding> findings = findings_of_case(name, options);
  REQUIRE(findings.size() == 1);
  return findings[0].message;
}

std::string line_with(const std::string& name, std::string_view text) {
  return fmt::format("line {}", lines_with(name, text).back());
}

TEST_CASE("a pointer into a vector that has grown is told with the push_back and the write") {
  const std::string name = "use-after-free.stored_element_pointer";
  const Trace trace = trace_of_case(name);
  CHECK(labels(trace, "temporary#2") ==
        "temporary#2: made without a call\n"
        "team[1]: implicit move constructor from temporary#2\n"
        "temporary#2.name = \"\"\n"
        "temporary#2: implicit destructor\n");
  CHECK(contains(code_of(trace, "writes to team[0].goals through captain, after its end"),
                 "captain->goals += 1"));
  CHECK(contains(story_of_case(name),
                 "push_back at " + line_with(name, "Striker") + " made `team` grow"));
}

TEST_CASE("a shallow copy is a copy from its source, and its story names the rule of three") {
  const std::string name = "double-free.shallow_copy";
  CHECK(contains(code_of(trace_of_case(name), "poster#2: trivial copy of poster"), "hang(poster)"));
  CHECK(contains(story_of_case(name), "both own new char[16]"));
  CHECK(contains(story_of_case(name), "rule of three"));
  CHECK(contains(story_of_case("double-free.shallow_copy_malloc"), "rule of three"));
}

TEST_CASE("self-assignment is named") {
  CHECK(contains(story_of_case("use-after-free.self_assignment"), "`a` is assigned to itself"));
}

TEST_CASE("a second destruction is of the same object") {
  const Trace trace = trace_of_case("double-free.early_destructor");
  CHECK(labels(trace, "drawer: implicit destructor") ==
        "chest.drawer: implicit destructor\nchest.drawer: implicit destructor\n");
  CHECK(trace.objects.size() == 2);
}

TEST_CASE("a static that the compiler has initialised is there before main") {
  const Trace trace = trace_of_case("use-after-free.static_order");
  CHECK(step_labelled(trace, "cache: made without a call") < step_labelled(trace, "main()"));
}

TEST_CASE("a call through an empty unique_ptr is told with the move that emptied it") {
  const std::string name = "null-use.after_move";
  CHECK(contains(story_of_case(name), "`job` was moved from at " + line_with(name, "std::move")));
}

TEST_CASE("an exception from a future is told by its type") {
  CHECK(contains(story_of_case("crash.uncaught_future"), "std::runtime_error (\"boom\")"));
}

TEST_CASE("allocations of the library's types are named by those, and a loop's leaks are one") {
  const auto findings = findings_of_case("leak.library_types");
  REQUIRE(findings.size() == 4);
  CHECK(findings[1].message.starts_with("new std::string was made"));
  CHECK(findings[3].message.starts_with("new int[3] was made"));
  CHECK(contains(findings[3].message, "3 times"));
}

TEST_CASE("each round of a loop that reverses a list is shown in order") {
  const Trace trace = trace_of_case("none.list_reverse");
  std::string steps;
  const replay::Span& reverse =
      trace.spans[trace.step(step_labelled(trace, "l: List::reverse()")).span];
  for (replay::StepNumber number = reverse.first + 1; number <= reverse.last; ++number) {
    steps += layout::step_label(trace, number) + '\n';
  }
  CHECK(steps ==
        "pointer prev = null\npointer cur → new Node#3\n"
        "pointer next → new Node#2\nnew Node#3.next = null\n"
        "pointer prev → new Node#3\npointer cur → new Node#2\n"
        "pointer next → new Node\nnew Node#2.next → new Node#3\n"
        "pointer prev → new Node#2\npointer cur → new Node\n"
        "pointer next = null\nnew Node.next → new Node#2\n"
        "pointer prev → new Node\npointer cur = null\n"
        "l.head → new Node\n");
}

TEST_CASE("a named guard holds its mutex while the balance changes, and an unnamed one does not") {
  const Trace trace = trace_of_case("none.lock_guards");
  CHECK(labels(trace, " = ") ==
        "a.m = locked\na.balance = 1\na.m = unlocked\n"
        "a.m = locked\na.m = unlocked\na.balance = 3\n");
  CHECK(labels(trace, "structor") ==
        "lock: constructor\nlock: destructor\ntemporary: constructor\ntemporary: destructor\n"
        "a: gone, no destructor needed\n");
}

TEST_CASE("elements are named by key or position, and so are the pointers that own objects") {
  const Trace trace = trace_of_case("none.containers");
  for (const char* name : {R"(byName["ann"])", R"(byName["bob"])", "queue[0]", "queue[1]"}) {
    CHECK(object_named(trace, name).type == "Emp");
  }
  CHECK(labels(trace, "byId") ==
        "unique_ptr byId[1] → new Emp\nunique_ptr byId[2] → new Emp#2\n"
        "unique_ptr byId[1] is destroyed\nunique_ptr byId[2] is destroyed\n");
}

TEST_CASE("an object that has been moved from is in that state, and slicing is named") {
  const Trace moved = trace_of_case("none.moved_from");
  const replay::StepNumber use = step_labelled(moved, "d: Doc::size()");
  CHECK(layout::state_of(moved, object_named(moved, "d"), use).name == "moved from");
  CHECK(contains(labels(trace_of_case("none.slicing"), "s: "), "only the Shape part of c"));
}

TEST_CASE("a throw from an assignment operator shows a leak, and noexcept takes no throw") {
  CHECK(findings_of_case("none.sweep_assignment", {"--sweep"}).empty());
  const auto findings =
      findings_of_case("none.sweep_assignment", {"--sweep", "--throw-in-members"});
  REQUIRE(!findings.empty());
  CHECK(findings[0].kind == "leak");
  CHECK(findings_of_case("none.sweep_noexcept", {"--sweep"}).empty());
}

}  // namespace
}  // namespace lifeline::test
