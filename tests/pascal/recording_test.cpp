#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <string>

#include "account.hpp"
#include "program.hpp"
#include "replay/reader.hpp"
#include "replay/text_file.hpp"

namespace lifeline::test {
namespace {

using replay::Ending;
using replay::StepKind;

TEST_CASE(
    "the trace has the source, the output and the status, and only LIFELINE_TRACE starts it") {
  const PascalProgram program("recording.pas", Build::probed);
  const Outcome untraced = program.run({"prints"});
  CHECK_FALSE(std::filesystem::exists(program.trace_path()));

  const Recorded recorded = program.record({"prints"});
  CHECK(recorded.outcome.out == untraced.out);
  CHECK(recorded.outcome.err == untraced.err);
  CHECK(recorded.outcome.status == 3);
  CHECK(output_of(recorded.trace) == untraced.out);
  CHECK(output_of(recorded.trace, true) == "trouble\n");
  CHECK(recorded.trace.ending.code == 3);
  const replay::Place place = recorded.trace.step(recorded.trace.outputs.back().step).place;
  CHECK(recorded.trace.code_at(place) == "  WriteLn(StdErr, 'trouble');");
  CHECK(recorded.trace.sources.at(0).name == "recording.pas");
  CHECK(recorded.trace.sources[0].lines == replay::split_lines(program_text("recording.pas")));

  Command nowhere = program.command({"prints"});
  nowhere.environment = {"LIFELINE_TRACE=" + program.trace_path() + "/no folder"};
  const Outcome refused = run(nowhere);
  CHECK(refused.out == untraced.out);
  CHECK(contains(refused.err, "lifeline: cannot write"));
}

TEST_CASE("an unhandled exception destroys the half-built object and then halts the program") {
  const PascalProgram program("recording.pas", Build::probed);
  const Recorded recorded = program.record({"unhandled"});
  const Outcome untraced = program.run({"unhandled"});
  CHECK(recorded.outcome.out == untraced.out);
  CHECK(recorded.outcome.err == untraced.err);
  CHECK(recorded.trace.ending.code == untraced.status);
  CHECK(labels_of(recorded.trace, {StepKind::caught, StepKind::terminate}) ==
        "unhandled exception @0\n");
  CHECK_FALSE(recorded.trace.never_freed(recorded.trace.objects.at(0)));
}

TEST_CASE("a trace survives SIGKILL, ends at the limit on events, and leaves out a forked child") {
  for (const Build build : {Build::probed, Build::plain}) {
    const PascalProgram program("recording.pas", build);
    Process process(program.recording_command({"waits"}));
    REQUIRE(eventually([&] { return contains(process.out_so_far(), "ready"); }));
    kill(process.id(), SIGKILL);
    process.wait();
    const replay::Trace killed = replay::read_trace(read_file(program.trace_path()), "killed");
    CHECK(killed.ending.kind == Ending::Kind::cut_off);
    CHECK(killed.objects.size() == 1);
    CHECK(output_of(killed) == "ready\n");

    const Recorded limited = program.record({"forever"}, {"LIFELINE_MAX_EVENTS=500"});
    CHECK(std::ranges::count(limited.text, '\n') ==
          1 + 500 + std::ssize(limited.trace.throw_points) + 1);
    CHECK(limited.text.ends_with("\n{\"event\":\"exit\",\"limit\":\"events\"}\n"));

    CHECK(program.record({"forks"}).trace.objects.size() == 1);
  }
}

TEST_CASE("each thread keeps its own steps and exceptions") {
  for (const Build build : {Build::probed, Build::plain}) {
    const Recorded recorded = PascalProgram("recording.pas", build).record({"threads"});
    const replay::Trace& trace = recorded.trace;
    REQUIRE(recorded.outcome.status == 0);
    REQUIRE(trace.objects.size() == 4 * 50);
    for (const replay::Object& object : trace.objects) CHECK_FALSE(trace.never_freed(object));
    for (const replay::Span& span : trace.spans) {
      if (span.object == replay::kNone) continue;
      CHECK(trace.step(span.first).thread == trace.step(trace.objects[span.object].first).thread);
    }
    CHECK(trace.exceptions.size() == (build == Build::probed ? 4 * 25 : 0));
    for (const replay::Exception& exception : trace.exceptions) {
      CHECK(trace.step(exception.ended).thread == trace.step(exception.thrown).thread);
    }
  }
}

}  // namespace
}  // namespace lifeline::test
