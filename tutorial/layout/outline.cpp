#include "layout/outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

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
    case StepKind::misuse:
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
/// A recursion may end in skips for every one of its objects, so one walk outwards serves them all.
std::vector<std::uint32_t> depths_of(const Trace& trace, const Step& step,
                                     const std::vector<Skipped>& groups) {
  std::vector<std::uint32_t> depths(groups.size(),
                                    step.span != kNone ? trace.spans[step.span].depth + 1 : 0);
  std::multimap<Index, std::size_t> unsettled;
  StepNumber earliest = replay::kNever;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    unsettled.emplace(groups[i].object, i);
    earliest = std::min(earliest, trace.objects[groups[i].object].first);
  }
  for (Index index = step.span; index != kNone && !unsettled.empty();
       index = trace.spans[index].parent) {
    const replay::Span& span = trace.spans[index];
    if (span.first < earliest) break;
    if (span.kind != replay::SpanKind::life_step) continue;
    for (auto [entry, end] = unsettled.equal_range(span.object); entry != end;) {
      const bool is_level = !groups[entry->second].after || span.unwound;
      const bool is_inside = !is_level && span.is(replay::LifeStep::destructor);
      depths[entry->second] = span.depth + (is_inside ? 1 : 0);
      entry = is_level || is_inside ? unsettled.erase(entry) : std::next(entry);
    }
  }
  return depths;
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
  const std::vector<Skipped> groups = skipped_at(trace, number);
  const std::vector<std::uint32_t> depths = depths_of(trace, step, groups);
  std::vector<Row> rows;
  const auto add_skipped = [&](bool after) {
    for (std::size_t i = 0; i < groups.size(); ++i) {
      if (groups[i].after != after) continue;
      rows.push_back({.depth = depths[i],
                      .text = skipped_label(trace, groups[i]),
                      .tone = Tone::faded,
                      .unwinding = row.unwinding && (!after || step.kind != StepKind::caught)});
    }
  };
  add_skipped(false);
  std::ranges::reverse(rows);
  rows.push_back(row);
  add_skipped(true);
  return rows;
}

}  // namespace lifeline::layout
