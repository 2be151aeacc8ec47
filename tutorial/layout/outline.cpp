#include "layout/outline.hpp"

#include <fmt/core.h>

namespace lifeline::layout {
namespace {

using replay::Step;
using replay::StepKind;

bool is_miscounted(const Trace& trace, const Step& step, StepNumber number) {
  const replay::Object& object = trace.objects[step.object];
  return object.counts.at(number).below_zero > 0 ||
         (trace.holds[step.detail].is_dangling && !object.exists_at(number));
}

Tone tone_of(const Trace& trace, const Step& step, StepNumber number) {
  switch (step.kind) {
    case StepKind::thrown:
    case StepKind::leave:
    case StepKind::replaced:
    case StepKind::terminate: return Tone::bad;
    case StepKind::caught: return Tone::good;
    case StepKind::idle_free: return step.object != kNone ? Tone::bad : Tone::plain;
    case StepKind::hold: return is_miscounted(trace, step, number) ? Tone::bad : Tone::plain;
    case StepKind::expire:
      return trace.objects[step.object].skipped_destructor ? Tone::bad : Tone::faded;
    case StepKind::exit:
      return trace.ending.kind == replay::Ending::Kind::exit ? Tone::plain : Tone::bad;
    default: return Tone::plain;
  }
}

/// Skipped steps stand level with the object's step that they would have come next to, and a
/// parent's forgotten destructor inside the destructor that forgot it.
std::uint32_t depth_of_skipped(const Trace& trace, const Step& step, const Skipped& skipped) {
  std::uint32_t depth = step.span != kNone ? trace.spans[step.span].depth + 1 : 0;
  for (Index index = step.span; index != kNone; index = trace.spans[index].parent) {
    const replay::Span& span = trace.spans[index];
    if (span.first < trace.objects[skipped.object].first) break;
    if (span.object != skipped.object || span.kind != replay::SpanKind::life_step) continue;
    depth = span.depth;
    if (!skipped.after || span.unwound) return span.depth;
    if (span.is(replay::LifeStep::destructor)) return span.depth + 1;
  }
  return depth;
}

}  // namespace

Row row_of(const Trace& trace, StepNumber number) {
  const Step& step = trace.step(number);
  Row row{.step = number,
          .text = step_label(trace, number),
          .tone = tone_of(trace, step, number),
          .place = step.place,
          .unwinding = step.exception != kNone && step.kind != StepKind::exit};
  if (step.thread != 0) row.text = fmt::format("[thread {}] {}", step.thread, row.text);
  if (step.span != kNone && step.kind != StepKind::exit) {
    const replay::Span& span = trace.spans[step.span];
    const bool starts = step.kind == StepKind::enter;
    row.depth = span.depth + (starts ? 0 : 1);
    if (starts && span.kind == replay::SpanKind::life_step) row.life_step = span.life_step;
  }

  return row;
}

std::vector<Row> rows_of(const Trace& trace, StepNumber number) {
  const Step& step = trace.step(number);
  const Row row = row_of(trace, number);
  std::vector<Row> rows{row};
  for (const Skipped& skipped : skipped_at(trace, number)) {
    rows.insert(skipped.after ? rows.end() : rows.begin(),
                {.depth = depth_of_skipped(trace, step, skipped),
                 .text = skipped_label(trace, skipped),
                 .tone = Tone::faded,
                 .unwinding = row.unwinding && (!skipped.after || step.kind != StepKind::caught)});
  }
  return rows;
}

}  // namespace lifeline::layout
