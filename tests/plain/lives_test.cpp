#include <doctest/doctest.h>

#include "course/pattern.hpp"
#include "layout/snapshot.hpp"
#include "layout/timeline.hpp"
#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

TEST_CASE("bases and members are built in order under their owner, and destroyed in reverse") {
  CHECK(lives(trace_of("lives", "members")) ==
        "car: implicit default constructor, declaration\n"
        "car: default constructor (Vehicle), inherited\n"
        "car.engine: default constructor, owner\n"
        "car.wheels[0]: default constructor, owner\n"
        "car.wheels[1]: default constructor, owner\n"
        "car: implicit destructor, scope-exit\n"
        "car.wheels[1]: destructor, owner\n"
        "car.wheels[0]: destructor, owner\n"
        "car.engine: destructor, owner\n"
        "car: destructor (Vehicle), inherited\n"
        "row[0]: default constructor, declaration\n"
        "row[1]: default constructor, declaration\n"
        "row[1]: destructor, scope-exit\n"
        "row[0]: destructor, scope-exit\n");
}

TEST_CASE("a constructor points at the declaration and a destructor at the closing brace") {
  const Trace trace = trace_of("lives", "members");
  CHECK(contains(code_of(trace, "car: implicit default constructor"), "// declares car"));
  CHECK(contains(code_of(trace, "car: implicit destructor"), "// ends car"));
  CHECK(contains(code_of(trace, "row[0]: destructor"), "// ends row"));
  CHECK(object_named(trace, "car").storage == "stack");
}

TEST_CASE("a member has its lane under its owner") {
  const Trace trace = trace_of("lives", "members");
  const layout::Timeline timeline = layout::lay_out_timeline(trace, trace.last());
  CHECK(timeline.lanes.at(1).name == "car");
  CHECK(timeline.lanes.at(2).name == "car.engine");
  CHECK(timeline.lanes.at(2).indent == 1);
}

TEST_CASE("a virtual call during a base's constructor reaches the base's function") {
  const Trace trace = trace_of("lives", "members");
  CHECK(contains(caption_of(trace, "car: Vehicle::sound()"), "no more than a Vehicle"));
}

TEST_CASE("a virtual base is built once, and an empty base is not its first member") {
  CHECK(lives(trace_of("lives", "shared-addresses")) ==
        "diamond: implicit default constructor, declaration\n"
        "diamond: implicit default constructor (Top), inherited\n"
        "diamond.part: default constructor, owner\n"
        "diamond: implicit default constructor (Left), inherited\n"
        "diamond: implicit default constructor (Right), inherited\n"
        "diamond: implicit destructor, scope-exit\n"
        "diamond: implicit destructor (Right), inherited\n"
        "diamond: implicit destructor (Left), inherited\n"
        "diamond: implicit destructor (Top), inherited\n"
        "diamond.part: destructor, owner\n"
        "stacked: default constructor, declaration\n"
        "stacked.first: default constructor, owner\n"
        "stacked: implicit destructor, scope-exit\n"
        "stacked.first: destructor, owner\n"
        "stacked: destructor (Empty), inherited\n");
}

TEST_CASE("copies, moves and assignments name their sources, and a returned object is not copied") {
  const Trace trace = trace_of("lives", "copies");
  CHECK(lives(trace) ==
        "first: default constructor, declaration\n"
        "second: copy constructor from first, declaration\n"
        "third: move constructor from first, declaration\n"
        "second: copy assignment from third\n"
        "second: move assignment from third\n"
        "taken: copy constructor from second, temporary\n"
        "taken: destructor, statement-end\n"
        "third: destructor, scope-exit\n"
        "second: destructor, scope-exit\n"
        "first: destructor, scope-exit\n");
  CHECK(contains(caption_of(trace, "first: default constructor"), "with no copy"));
}

TEST_CASE("a lesson can point at one kind of constructor") {
  const Trace trace = trace_of("lives", "copies");
  CHECK(course::find_steps(trace, {"constructor"}, 0).size() == 4);
  CHECK(course::find_steps(trace, {"copy-constructor"}, 0).size() == 2);
  CHECK(course::find_steps(trace, {"move-assignment", "second"}, 0).size() == 1);
}

TEST_CASE("a copy into a base takes only that part") {
  CHECK(contains(caption_of(trace_of("lives", "slicing"),
                            "sliced: copy constructor from only the Vehicle part of car"),
                 "only the Vehicle part of car"));
}

TEST_CASE("a temporary ends with its statement unless a reference keeps it") {
  const Trace trace = trace_of("lives", "temporaries");
  CHECK(lives(trace) ==
        "temporary: constructor, temporary\n"
        "temporary: destructor, statement-end\n"
        "temporary#2: constructor, temporary\n"
        "temporary#2: destructor, reference-end\n");
  CHECK(contains(code_of(trace, "temporary#2: destructor"), "// ends kept"));
}

TEST_CASE("when a constructor throws, only finished parts are destroyed and the storage is freed") {
  const Trace trace = trace_of("lives", "failing");
  CHECK(lives(trace) ==
        "local: default constructor, declaration\n"
        "new Half: operator new, create\n"
        "new Half: implicit default constructor, create\n"
        "new Half: default constructor (Vehicle), inherited\n"
        "new Half.done: default constructor, owner\n"
        "new Half.fails: default constructor, owner\n"
        "new Half.done: destructor, failed-construction\n"
        "new Half: destructor (Vehicle), failed-construction\n"
        "new Half: operator delete, failed-construction\n"
        "local: destructor, unwinding\n");
  CHECK(object_named(trace, "new Half").phases.at(trace.last()) == replay::Phase::never_made);
}

TEST_CASE("a throw after delegation runs the object's own destructor") {
  CHECK(lives(trace_of("lives", "delegating")) ==
        "twice: constructor, declaration\n"
        "twice: delegates to default constructor, delegation\n"
        "twice: destructor, failed-construction\n");
}

TEST_CASE("an exception object outlives a rethrow and ends with its last handler") {
  const Trace trace = trace_of("lives", "rethrowing");
  CHECK(lives(trace) == "exception: constructor\nexception: destructor, handled\n");
  CHECK(labels(trace, "throw ") == "throw Part\nrethrow Part\n");
  CHECK(contains(code_of(trace, "exception: destructor"), "// handled"));
}

TEST_CASE("new allocates and then constructs, and a virtual delete is one destructor") {
  const Trace trace = trace_of("lives", "heap");
  CHECK(labels(trace, "new Car:") ==
        "new Car: operator new\n"
        "new Car: implicit default constructor\n"
        "new Car: default constructor (Vehicle)\n"
        "new Car: Vehicle::sound()\n"
        "new Car: implicit destructor\n"
        "new Car: destructor (Vehicle)\n"
        "new Car: operator delete\n");
  CHECK(contains(code_of(trace, "new Car: operator delete"), "// deletes"));
  CHECK(labels(trace, "pointer vehicle") == "pointer vehicle → new Car\n");
  CHECK(
      lives(trace).ends_with("new Part[2]: operator new, create\n"
                             "new Part[2][0]: default constructor, owner\n"
                             "new Part[2][1]: default constructor, owner\n"
                             "new Part[2][1]: destructor, free\n"
                             "new Part[2][0]: destructor, free\n"
                             "new Part[2]: operator delete, free\n"));
}

TEST_CASE("an object with no destructor ends with its scope or its statement") {
  const Trace trace = trace_of("lives", "trivial");
  const auto exists = [&](const char* name, const char* label) {
    return object_named(trace, name).exists_at(step_labelled(trace, label));
  };
  for (const char* name : {"point", "counter"}) {
    CHECK(exists(name, "prints \"inside\""));
    CHECK_FALSE(exists(name, "prints \"outside\""));
  }
  CHECK_FALSE(exists("temporary", "prints \"later\""));
  CHECK(labels(trace, "new Point:") == "new Point: operator new\nnew Point: operator delete\n");
  CHECK(labels(trace, "pair.") ==
        "pair.one: default constructor\npair.other: default constructor\n"
        "pair.other: destructor\npair.one: destructor\n");
}

TEST_CASE(
    "a trivial object ends with its round of a loop, and a structured binding keeps its own") {
  const Trace trace = trace_of("lives", "rounds");
  CHECK(object_named(trace, "counter").end == replay::Cause::scope_exit);
  CHECK(object_named(trace, "counter#2").end == replay::Cause::scope_exit);
  CHECK(object_named(trace, "unnamed").exists_at(step_labelled(trace, "prints \"bound 1\"")));
}

TEST_CASE("each copy of bytes at one address is an object of its own") {
  const Trace trace = trace_of("lives", "bytewise");
  CHECK(trace.objects.size() == 1 + 3 * 2);
  CHECK(course::find_steps(trace, {"destructor"}, 0).size() == trace.objects.size());
}

TEST_CASE("simple members show their values, and one that was never set shows none") {
  const Trace trace = trace_of("lives", "values");
  const layout::Snapshot snapshot =
      layout::snapshot_at(trace, step_labelled(trace, "values: implicit destructor"));
  std::string text;
  for (const layout::Slot& slot : snapshot.objects.at(1).fields) text += slot.value + "|";
  CHECK(text ==
        "8|0.5|true|'x'|green|\"fixed\"|\"a text that is too long to fit in the string itself\"|"
        "→ target|?|");
}

TEST_CASE("reused storage holds a new object each time") {
  CHECK(lives(trace_of("lives", "placement")) ==
        "buffer(Part): default constructor\n"
        "buffer(Part): destructor, explicit-call\n"
        "buffer(Part)#2: default constructor\n"
        "buffer(Part)#2: destructor, explicit-call\n");
}

TEST_CASE("a lambda owns what it captures by value and refers to what it captures by reference") {
  const Trace trace = trace_of("lives", "lambdas");
  CHECK(labels(trace, "both.") ==
        "both.copied: copy constructor from copied\n"
        "both.borrowed → borrowed\n"
        "both.copied: destructor\n");
  CHECK(object_named(trace, "both").type == "lambda");
}

TEST_CASE("an object may delete itself, and a class may have its own operator new") {
  const Trace trace = trace_of("lives", "own-ways");
  CHECK(labels(trace, "destructor") ==
        "new Suicide: destructor\npool(Pooled): destructor\npool(Pooled)#2: destructor\n");
}

TEST_CASE("type names read as they are written") {
  const Trace trace = trace_of("lives", "type-names");
  CHECK(object_named(trace, "text").type == "Box<std::string>");
  CHECK(object_named(trace, "nested").type == "Box<Box<unsigned long>>");
  CHECK(object_named(trace, "local").type == "Box<Local>");
}

TEST_CASE("the calls that longjmp leaves are closed") {
  const Trace trace = trace_of("lives", "jumping");
  const replay::Step& step = trace.step(step_labelled(trace, "after: default constructor"));
  CHECK(trace.spans[trace.spans[step.span].parent].name == "jumping");
}

TEST_CASE("a program is ended at the event limit, and its trace says so") {
  const Traced traced = run_traced("lives", "members", {"LIFELINE_MAX_EVENTS=20"});
  CHECK(std::ranges::count(traced.text, '\n') ==
        1 + 20 + std::ssize(traced.trace.throw_points) + 1);
  CHECK(traced.text.ends_with("{\"event\":\"exit\",\"limit\":\"events\"}\n"));
  CHECK(traced.outcome.status != 0);
}

}  // namespace
}  // namespace lifeline::test
