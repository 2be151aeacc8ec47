// A correct program behaves under the probe as it does without it, and its trace tells the truth.
#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <string>
#include <string_view>
#include <vector>

#include "layout/caption.hpp"
#include "replay/faults.hpp"
#include "replay/reader.hpp"
#include "runner/recording.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

using replay::StepKind;
using replay::Trace;

const runner::Program& behaviour_program() {
  static const runner::Program kProgram{
      {LIFELINE_SOURCE_DIR "/tests/survival/programs/behaviour.cpp"}};
  return kProgram;
}

std::string printed(const Trace& trace, bool is_error) {
  std::string text;
  for (const replay::Output& output : trace.outputs) {
    if (output.is_error == is_error) text += output.text;
  }
  return text;
}

std::string_view code_of(const Trace& trace, replay::StepNumber step) {
  return trace.code_at(trace.step(step).place);
}

std::string_view code_that_prints(const Trace& trace, std::string_view text) {
  const auto output = std::ranges::find(trace.outputs, text, &replay::Output::text);
  return output != trace.outputs.end() ? code_of(trace, output->step) : "";
}

std::string own_file(const Scratch& folder) {
  return std::filesystem::exists(folder.path("own")) ? read_file(folder.path("own")) : "";
}

/// One scene, run without the probe, by hand with it, and as the command runs it.
struct ThreeRuns {
  explicit ThreeRuns(const std::string& scene) {
    const Scratch plain_folder;
    const Scratch hand_folder;
    const Scratch command_folder;
    untraced = run({.arguments = {UNTRACED_BEHAVIOUR, scene}, .folder = plain_folder.path()});
    const runner::Built built = runner::build(behaviour_program(), {});
    const Outcome traced = run({.arguments = {built.executable, scene},
                                .environment = {"LIFELINE_TRACE=trace.jsonl"},
                                .folder = hand_folder.path()});
    traces.push_back(replay::read_trace_file(hand_folder.path("trace.jsonl")));
    traces.push_back(runner::record(behaviour_program(), built,
                                    {.arguments = {scene}, .folder = command_folder.path()})
                         .trace);
    CHECK(traced.status == untraced.status);
    CHECK(traced.out == untraced.out);
    CHECK(own_file(hand_folder) == own_file(plain_folder));
    CHECK(own_file(command_folder) == own_file(plain_folder));
    traced_error = traced.err;
  }

  void check_output() const {
    CHECK(traced_error == untraced.err);
    for (const Trace& trace : traces) {
      CHECK(printed(trace, false) == untraced.out);
      CHECK(printed(trace, true) == untraced.err);
      CHECK(trace.ending.kind == replay::Ending::Kind::exit);
      CHECK(replay::faults_of(trace).empty());
    }
  }

  Outcome untraced;
  std::string traced_error;
  std::vector<Trace> traces;
};

TEST_CASE("the trace has what reaches the output, however it is written, and nothing else") {
  for (const std::string scene :
       {"reopened", "wide", "wide-unsynced", "raw", "closed", "duplicated", "other-buffer",
        "into-the-buffer", "messages", "long-child"}) {
    INFO(scene);
    const ThreeRuns runs(scene);
    CHECK(!runs.untraced.out.empty());
    runs.check_output();
  }
}

TEST_CASE("output that waits in a buffer is a step at the line that prints it") {
  const ThreeRuns unsynced("unsynced");
  unsynced.check_output();
  for (const Trace& trace : unsynced.traces) {
    CHECK(contains(code_that_prints(trace, "first 1\n"), "// unsynced first"));
    CHECK(contains(code_that_prints(trace, "last\n"), "// unsynced last"));
  }
  const ThreeRuns buffered("buffered");
  CHECK(buffered.untraced.out == "overtakes\nbuffered\n");
  for (const Trace& trace : buffered.traces) {
    CHECK(printed(trace, false) == "buffered\novertakes\n");
    CHECK(contains(code_that_prints(trace, "buffered\n"), "// buffered printf"));
  }
}

TEST_CASE("the C library's own messages are output") {
  // They start with the name of the executable.
  for (const auto& [scene, ending] : {std::pair{"err", ": stops at 1\n"},
                                      {"assert", "Assertion `arguments == nullptr' failed.\n"}}) {
    const ThreeRuns runs(scene);
    CHECK(runs.untraced.err.ends_with(ending));
    CHECK(printed(runs.traces[0], true) == runs.traced_error);
    CHECK(printed(runs.traces[1], true).ends_with(ending));
  }
}

TEST_CASE("a child's output is recorded at the line that started the child") {
  const ThreeRuns runs("children");
  runs.check_output();
  for (const Trace& trace : runs.traces) {
    CHECK(contains(code_that_prints(trace, "shell\n"), "// runs the shell"));
    CHECK(contains(code_that_prints(trace, "PIPED\n"), "// opens the pipe"));
    CHECK(contains(code_that_prints(trace, "executed\n"), "// forks to exec"));
    CHECK(contains(code_that_prints(trace, "forked\n"), "// forks to print"));
  }
}

TEST_CASE("a child that outlives the program can still print") {
  const Scratch folder;
  const Outcome outcome = run({.arguments = {"sh", "-c", R"("$0" late-child | cat)",
                                             runner::build(behaviour_program(), {}).executable},
                               .environment = {"LIFELINE_TRACE=" + folder.path("trace.jsonl")}});
  CHECK(outcome.out == "late\n");
}

TEST_CASE("a program that closes its inherited descriptors keeps its whole trace") {
  for (const std::string scene : {"close", "closefrom"}) {
    INFO(scene);
    const ThreeRuns runs(scene);
    runs.check_output();
    for (const Trace& trace : runs.traces) {
      CHECK(std::ranges::count(trace.objects, "Quiet", &replay::Object::type) == 3000);
    }
  }
}

/// Why each Noisy was destroyed, in order.
std::vector<replay::Cause> noisy_ends(const Trace& trace) {
  std::vector<replay::Cause> causes;
  for (const replay::Span& span : trace.spans) {
    if (span.is(replay::LifeStep::destructor) && trace.objects[span.object].type == "Noisy") {
      causes.push_back(span.cause);
    }
  }
  return causes;
}

TEST_CASE("a cancelled thread unwinds from its own cancellation point, through a handler") {
  const ThreeRuns runs("cancel");
  runs.check_output();
  CHECK(runs.untraced.out == "inner\nhandler\nouter\ncancelled: 1\n");
  for (const Trace& trace : runs.traces) {
    CHECK(noisy_ends(trace) == std::vector(3, replay::Cause::unwinding));
    REQUIRE(trace.exceptions.size() == 2);
    CHECK(contains(code_of(trace, trace.exceptions[0].thrown), "// is cancelled"));
    CHECK(contains(layout::caption(trace, trace.exceptions[0].thrown), "thread is cancelled"));
    CHECK(trace.exceptions[1].rethrown);
    CHECK(!contains(layout::caption(trace, trace.exceptions[1].ended), "handler"));
    CHECK(std::ranges::count(trace.spans, true, &replay::Span::unwound) == 1);
  }
}

TEST_CASE("pthread_exit unwinds the stack, and the thread's own variables end after that") {
  const ThreeRuns runs("pthread-exit");
  runs.check_output();
  for (const Trace& trace : runs.traces) {
    REQUIRE(trace.exceptions.size() == 1);
    CHECK(contains(code_of(trace, trace.exceptions[0].thrown), "// exits the thread"));
    CHECK(contains(layout::caption(trace, trace.exceptions[0].thrown), "pthread_exit"));
    REQUIRE(noisy_ends(trace).size() == 2);
    CHECK(noisy_ends(trace)[0] == replay::Cause::unwinding);
    CHECK(noisy_ends(trace)[1] != replay::Cause::unwinding);
  }
}

TEST_CASE("the exception of a future is thrown with its type and message at the line of get") {
  const ThreeRuns runs("future");
  CHECK(runs.untraced.status == 128 + SIGABRT);
  for (const Trace& trace : runs.traces) {
    const auto end = std::ranges::find(trace.steps, StepKind::terminate, &replay::Step::kind);
    REQUIRE(end != trace.steps.end());
    REQUIRE(end->exception != replay::kNone);
    const replay::Exception& exception = trace.exceptions[end->exception];
    CHECK(exception.type == "std::runtime_error");
    CHECK(exception.message == "boom");
    CHECK(contains(code_of(trace, exception.thrown), "// gets the future"));
  }
}

TEST_CASE("a nested exception has its own type, both when it is wrapped and when it is taken out") {
  const ThreeRuns runs("nested");
  runs.check_output();
  const Trace& trace = runs.traces[0];
  REQUIRE(trace.exceptions.size() == 3);
  CHECK(trace.exceptions[1].type == "std::logic_error");
  CHECK(contains(code_of(trace, trace.exceptions[1].thrown), "// nests"));
  CHECK(trace.exceptions[2].type == "std::range_error");
  CHECK(trace.exceptions[2].message == "inner");
  CHECK(contains(code_of(trace, trace.exceptions[2].thrown), "// unnests"));
}

}  // namespace
}  // namespace lifeline::test
