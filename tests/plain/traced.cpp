#include "plain/traced.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>

#include "layout/caption.hpp"
#include "layout/label.hpp"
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

std::string lives(const Trace& trace) {
  std::string text;
  for (const replay::Span& span : trace.spans) {
    if (span.kind != replay::SpanKind::life_step) continue;
    text += layout::step_label(trace, span.first);
    if (span.cause != replay::Cause::unknown) text.append(", ").append(name_of(span.cause));
    text += '\n';
  }
  return text;
}

std::string labels(const Trace& trace, std::string_view part) {
  std::string text;
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    const std::string label = layout::step_label(trace, number);
    if (contains(label, part)) text.append(label) += '\n';
  }
  return text;
}

StepNumber step_labelled(const Trace& trace, std::string_view label) {
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    if (layout::step_label(trace, number) == label) return number;
  }
  throw std::runtime_error("no step \"" + std::string(label) + "\" in:\n" + labels(trace, ""));
}

std::string code_of(const Trace& trace, std::string_view label) {
  return std::string(trace.code_at(trace.step(step_labelled(trace, label)).place));
}

std::string caption_of(const Trace& trace, std::string_view label) {
  return layout::caption(trace, step_labelled(trace, label));
}

const replay::Object& object_named(const Trace& trace, std::string_view name) {
  const auto found = std::ranges::find(trace.objects, name, &replay::Object::name);
  if (found != trace.objects.end()) return *found;
  throw std::runtime_error("no object \"" + std::string(name) + "\" in:\n" + labels(trace, ""));
}

std::string left_behind(const Trace& trace) {
  std::string text;
  for (const replay::Object& object : trace.objects) {
    if (trace.never_freed(object)) text.append(object.name) += '\n';
  }
  return text;
}

}  // namespace lifeline::test
