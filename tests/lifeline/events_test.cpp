#include <doctest/doctest.h>

#include <csignal>

#include "recording.hpp"

namespace lifeline::test {
namespace {

constexpr const char* kSource = LIFELINE_SOURCE_DIR "/tests/lifeline/programs/scenarios.cpp";

Events events_of(const std::string& scenario) {
  return run_recorded({{SCENARIOS, scenario}}).events;
}

TEST_CASE("a life is eight steps, with init, cleanup and the parent's constructor nested") {
  CHECK(outline(events_of("life"), {"begin", "end"}, {"step", "class", "cause", "unwound"}) ==
        "begin new-instance Object create\nbegin init Object\nend\nend\n"
        "begin constructor GuideDog create\nbegin constructor Animal inherited\nend\nend\n"
        "begin after-construction Object create\nend\n"
        "begin before-destruction Object free\nend\n"
        "begin destructor Animal free\nend\n"
        "begin free-instance Object free\nbegin cleanup Object\nend\nend\n");
}

TEST_CASE("a step has the line that asked for it, and the trace holds the source text") {
  const Events events = events_of("life");
  const auto line_of = [&](const char* key, const char* value) {
    return having(events, key, value).at(0)["line"];
  };
  CHECK(line_of("step", "new-instance") == line_with(kSource, "// creates"));
  CHECK(line_of("cause", "inherited") == line_with(kSource, "// hands on"));
  CHECK(line_of("event", "set") == line_with(kSource, "// sets the name"));
  CHECK(line_of("step", "destructor") == line_with(kSource, "// frees"));
  CHECK(having(events, "event", "source").at(0)["text"] == read_file(kSource));
}

TEST_CASE("the trace names an object's classes and follows its fields") {
  const Events events = events_of("life");
  CHECK(outline(events, {"class"}, {"name", "parent", "destructor"}) ==
        "class GuideDog Animal\nclass Animal Object destructor\n");
  CHECK(outline(events, {"object"}, {"id", "type", "name"}) == "object 1 GuideDog guide_dog\n");
  CHECK(
      outline(events, {"field", "set", "release"}, {"field", "class", "name", "value", "target"}) ==
      "field 0 Animal name \"\"\nfield 1 GuideDog companion null\n"
      "set 0 \"Rex\"\nset 1 1\nrelease 0\n");
}

TEST_CASE("a field's value is shown exactly, and a field inside it is not taken for it") {
  CHECK(outline(events_of("values"), {"set"}, {"field", "value"}) ==
        "set 0 -3\nset 1 0.1\nset 2 1.0009765625\nset 3 1 item\n");
}

TEST_CASE("a second free and a free of null are recorded, and harm no other object") {
  const Recording recording = run_recorded({{SCENARIOS, "idle-frees"}});
  CHECK(recording.outcome.out == "Tom");
  CHECK(outline(recording.events, {"free"}, {"id"}) == "free 1\nfree\n");
  CHECK(having(recording.events, "step", "destructor").size() == 1);
}

TEST_CASE("a record's steps say what is copied and which finalize is due to unwinding") {
  CHECK(outline(events_of("records"), {"begin", "throw", "catch"},
                {"step", "id", "cause", "source"}) ==
        "begin initialize 1\nbegin initialize 2 copy\nbegin assign 2 copy 1\nthrow\n"
        "begin finalize 2 unwinding\nbegin finalize 1 unwinding\ncatch\n"
        "begin initialize 3\nbegin finalize 3\n");
}

TEST_CASE("a record that is a field has its owner and the field's name") {
  const Events events = events_of("record-field");
  CHECK(outline(having(events, "kind", "record"), {"object"}, {"name", "owner"}) ==
        "object latch 1\n");
  CHECK(outline(having(events, "id", "2"), {"begin"}, {"step", "cause"}) ==
        "begin initialize owner\nbegin finalize owner\n");
}

TEST_CASE("a throw, the steps that it leaves, a rethrow and each catch are recorded") {
  const Events events = events_of("rethrow");
  CHECK(
      outline(events, {"throw", "catch"}, {"type", "message", "rethrow"}) ==
      "throw std::invalid_argument bad name\ncatch\nthrow std::invalid_argument rethrow\ncatch\n");
  CHECK(having(events, "unwound", "true").size() == 2);  // The two constructors.
  CHECK(outline(having(events, "cause", "failed-construction"), {"begin"}, {"step"}) ==
        "begin destructor\nbegin free-instance\n");
}

TEST_CASE("a throw inside the standard library is recorded ahead of the unwinding") {
  const std::string round = "begin initialize\nthrow\nbegin finalize unwinding\ncatch\n";
  CHECK(outline(events_of("unseen-throws"), {"begin", "throw", "catch"}, {"step", "cause"}) ==
        round + round);
}

TEST_CASE("try and finally are blocks, and a throw in finally replaces the first") {
  CHECK(outline(events_of("finally"), {"call", "return", "throw", "replace", "catch"},
                {"block", "cause", "type", "unwound"}) ==
        "call try\nreturn\ncall finally scope-exit\nreturn\n"
        "call try\nthrow int\nreturn unwound\n"
        "call finally unwinding\nthrow double\nreturn unwound\nreplace\ncatch\n");
}

TEST_CASE("an exception that ends the program is followed by terminate and by no catch") {
  for (const std::string scenario : {"uncaught", "through-noexcept"}) {
    INFO(scenario);
    const auto [outcome, events] = run_recorded({{SCENARIOS, scenario}});
    CHECK(outline(events, {"throw", "catch", "terminate", "exit"}) == "throw\nterminate\nexit\n");
    CHECK(outcome.status == 128 + SIGABRT);
    CHECK(outcome.err == run({{SCENARIOS, scenario}}).err);
  }
}

TEST_CASE("a call of terminate is recorded once") {
  CHECK(outline(events_of("terminate"), {"throw", "catch", "terminate", "exit"}) ==
        "terminate\nexit\n");
}

TEST_CASE("a program's own terminate handler runs after the terminate event and can hand on") {
  const auto [outcome, events] = run_recorded({{SCENARIOS, "own-terminate-handler"}});
  CHECK(outline(events, {"throw", "catch", "terminate", "object"}) == "throw\nterminate\nobject\n");
  CHECK(contains(outcome.err, "nobody catches this"));
}

TEST_CASE("the exit event has the status and comes after the destructors of statics") {
  CHECK(outline(events_of("exits"), {"begin", "exit"}, {"step", "status"}) ==
        "begin initialize\nbegin finalize\nexit 3\n");
}

}  // namespace
}  // namespace lifeline::test
