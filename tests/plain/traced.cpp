#include "plain/traced.hpp"

#include <doctest/doctest.h>

#include "layout/caption.hpp"
#include "replay/reader.hpp"

namespace lifeline::test {

using replay::StepNumber;
using replay::Trace;

Traced run_traced(const std::string& program, const std::string& scene,
                  std::vector<std::string> environment) {
  const Scratch scratch;
  environment.push_back("LIFELINE_TRACE=" + scratch.path("trace"));
  const char* folder =
      program.starts_with("generated") ? PROGRAMS : LIFELINE_SOURCE_DIR "/tests/plain/programs";
  Outcome outcome = run({{PROGRAMS "/" + program, scene}, environment, "", folder});
  std::string text = read_file(scratch.path("trace"));
  Trace trace = replay::read_trace(text, program);
  return {std::move(outcome), std::move(text), std::move(trace)};
}

Outcome run_untraced(const std::string& program, const std::string& scene) {
  return run({{PROGRAMS "/" + program + "-untraced", scene}, {"LIFELINE_TRACE"}});
}

Trace trace_of(const std::string& program, const std::string& scene) {
  Traced traced = run_traced(program, scene);
  const Outcome untraced = run_untraced(program, scene);
  CHECK(traced.outcome.out == untraced.out);
  CHECK(traced.outcome.err == untraced.err);
  CHECK(traced.outcome.status == untraced.status);
  const Trace& trace = traced.trace;
  CHECK(trace.ending.kind == replay::Ending::Kind::exit);
  CHECK(left_behind(trace) == "");
  std::string mistakes = labels(trace, "skipped");
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    const std::string caption = layout::caption(trace, number);
    if (contains(caption, "undefined behaviour") || !caption.ends_with('.')) mistakes += caption;
  }
  CHECK(mistakes == "");
  return std::move(traced.trace);
}

}  // namespace lifeline::test
