#include <doctest/doctest.h>

#include "recording.hpp"

namespace lifeline::test {
namespace {

constexpr const char* kFolder = LIFELINE_SOURCE_DIR "/tests/probe/scenes";

Recording record(const std::string& scene) {
  return run_recorded({{SCENES, scene}, {}, "", kFolder});
}

std::string line(std::string_view comment) {
  return line_with(std::string(kFolder) + "/scenes.cpp", comment);
}

TEST_CASE("the user's calls are recorded and nested, and a step's body is not a call") {
  CHECK(outline(record("calls").events, {"call", "return"}, {"function", "id", "unwound"}) ==
        "call main\ncall calls\ncall walk\ncall Dog::bark 1\nreturn\nreturn\nreturn\nreturn\n");
}

TEST_CASE("a call has its caller's line and a body has its own") {
  const Events events = record("calls").events;
  CHECK(having(events, "function", "walk").at(0)["line"] == line("// calls walk"));
  CHECK(having(events, "function", "Dog::bark").at(0)["line"] == line("// calls bark"));
  CHECK(outline(having(events, "line", line("// the constructor")), {"body"}) == "body\n");
  CHECK(outline(having(events, "line", line("// the method")), {"body", "set"}) == "body\nset\n");
  CHECK(having(events, "event", "source").at(0)["text"] ==
        read_file(std::string(kFolder) + "/scenes.cpp"));
}

TEST_CASE("a constructor template with five arguments has its line and is not a call") {
  const Events events = record("many-arguments").events;
  CHECK(having(events, "step", "constructor").at(0)["line"] == line("// five arguments"));
  CHECK(outline(events, {"call"}, {"function"}) == "call main\ncall many_arguments\n");
}

TEST_CASE("a variable's changes are recorded ahead of the next step, and then its end") {
  const Events events = record("variables").events;
  CHECK(outline(events, {"object", "variable", "forget"}, {"id", "name", "target", "value"}) ==
        "object 1 dog\nvariable first 1\nvariable second 1\nobject 2 dog\nvariable first 2\n"
        "variable first null\nforget\nforget\n");
  CHECK(having(events, "name", "first").front()["line"] == line("// declares first"));
  CHECK(having(events, "name", "first").back()["line"] == line("// clears first"));
}

TEST_CASE("a parameter that refers to an object is a variable") {
  CHECK(outline(having(record("calls").events, "name", "pet"), {"variable"},
                {"target", "parameter"}) == "variable 1 parameter\n");
}

TEST_CASE("a variable that is not set yet does not show what an earlier call left behind") {
  CHECK(outline(record("unset").events, {"object", "variable"}, {"id", "target", "value"}) ==
        "object 1\nvariable 1\nobject 2\nvariable 2\n");
}

TEST_CASE("a variable in a loop does not show the round before while it is being initialised") {
  CHECK(outline(record("loop").events, {"object", "variable", "forget"}, {"id", "target"}) ==
        "object 1\nvariable 1\nforget\nobject 2\nvariable 2\nforget\n");
}

TEST_CASE("a record has its variable's name and is finalized at its block's closing brace") {
  const Events events = record("records").events;
  CHECK(outline(events, {"object"}, {"name", "storage"}) ==
        "object outer stack\nobject inner stack\nobject lock static\n");
  CHECK(outline(having(events, "cause", "scope-exit"), {"begin"}, {"id", "line"}) ==
        "begin 2 " + line("// ends inner") + "\nbegin 1 " + line("// ends outer") + "\n");
}

TEST_CASE("a throw and a catch have their lines, with the calls that unwind between them") {
  const Events events = record("catches").events;
  CHECK(outline(events, {"throw", "return", "catch"}, {"unwound"}) ==
        "throw\nreturn unwound\ncatch\nreturn\nreturn\n");
  CHECK(having(events, "event", "throw").at(0)["line"] == line("// throws"));
  CHECK(having(events, "event", "catch").at(0)["line"] == line("// handles it"));
}

TEST_CASE("the runtime's last words about an uncaught exception are not taken for a catch") {
  CHECK(outline(record("uncaught").events, {"throw", "catch", "terminate"}) ==
        "throw\nterminate\n");
}

TEST_CASE("output is recorded in order, with its stream and line, in whole characters") {
  const Events output = having(record("prints").events, "event", "output");
  CHECK(outline(output, {"output"}, {"stream", "text"}) ==
        "output one\n\noutput 2\n\noutput stderr three\n\noutput é\noutput \uFFFD\n");
  CHECK(output.at(0)["line"] == line("// prints one"));
  CHECK(output.at(1)["line"] == line("// prints two"));
  CHECK(output.at(2)["line"] == line("// prints three"));
}

TEST_CASE("each thread has its own calls") {
  const Events events = record("threads").events;
  for (const char* thread : {"1", "2"}) {
    CHECK(outline(having(events, "thread", thread), {"call", "return"}, {"function"}) ==
          "call calls\ncall walk\ncall Dog::bark\nreturn\nreturn\nreturn\n");
  }
}

TEST_CASE("a program prints and exits the same whether or not it is traced") {
  for (const std::string scene : {"prints", "unset", "keeps-errno", "exits", "uncaught"}) {
    INFO(scene);
    const Outcome untraced = run({{SCENES, scene}, {"LIFELINE_TRACE"}});
    const Outcome traced = record(scene).outcome;
    CHECK_FALSE((untraced.out + untraced.err).empty());
    CHECK(traced.out == untraced.out);
    CHECK(traced.err == untraced.err);
    CHECK(traced.status == untraced.status);
  }
}

TEST_CASE("a program with its own operator new has its steps recorded, and is told what is not") {
  const auto [outcome, events] = run_recorded({{OWN_NEW}, {}, "", kFolder});
  CHECK(outcome.status == 0);
  CHECK(outcome.out == "done\n");
  CHECK(contains(outcome.err, "replaces operator new"));
  CHECK(having(events, "step", "cleanup").size() == 1);
}

}  // namespace
}  // namespace lifeline::test
