#include "plain/steps.hpp"

#include <algorithm>
#include <stdexcept>

#include "layout/caption.hpp"
#include "layout/label.hpp"
#include "support/process.hpp"

namespace lifeline::test {

using replay::StepNumber;
using replay::Trace;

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
