#include "layout/marks.hpp"

#include <algorithm>
#include <utility>

namespace lifeline::layout {
namespace {

std::string count_word(const replay::Object& object, StepNumber step) {
  const replay::Counts before = object.counts.at(step - 1);
  const replay::Counts after = object.counts.at(step);
  if (after.strong == before.strong) return after.weak != before.weak ? "weak" : "count";
  return (after.strong > before.strong ? "↑" : "↓") + std::to_string(after.strong);
}

}  // namespace

MarkStyle style_of(const Trace& trace, const Lane& lane, const Mark& mark) {
  using replay::StepKind;
  const bool is_pascal = trace.language == replay::Language::pascal;
  switch (mark.kind) {
    case StepKind::thrown: return {is_pascal ? "▼ raise" : "▼ throw", Tone::bad, true};
    case StepKind::caught: return {is_pascal ? "▲ except" : "▲ catch", Tone::good, true};
    case StepKind::terminate: return {is_pascal ? "halt" : "terminate", Tone::bad, true};
    case StepKind::leave: return {"leave", Tone::bad};
    case StepKind::replaced: return {"lost", Tone::bad};
    case StepKind::set: return {"set"};
    case StepKind::release: return {"release"};
    case StepKind::variable: return {"var"};
    case StepKind::idle_free: return {"free"};
    case StepKind::output: return {"print"};
    case StepKind::appear: return {"made"};
    case StepKind::expire: return {"gone"};
    case StepKind::count:
      return {lane.object != kNone ? count_word(trace.objects[lane.object], mark.step) : "count"};
    case StepKind::exit: return {"end"};
    default: return {};
  }
}

Stretch unmarked(const Lane& lane, Stretch steps) {
  auto mark = std::ranges::lower_bound(lane.marks, steps.first, {}, &Mark::step);
  for (; mark != lane.marks.end() && mark->step == steps.first; ++mark) ++steps.first;
  if (mark != lane.marks.end()) steps.last = std::min(steps.last, mark->step - 1);
  return steps;
}

std::vector<Trigger> triggers_of(const Trace& trace, const Timeline& timeline, const Lane& lane) {
  std::vector<Trigger> triggers;
  if (lane.object == kNone) return triggers;
  StepNumber previous_end = 0;
  for (const Bar& bar : lane.bars) {
    if (bar.depth > 0) continue;
    const bool continues = std::exchange(previous_end, bar.steps.last) + 1 == bar.steps.first;
    const Index parent = trace.spans[bar.span].parent;
    if (continues || parent == kNone) continue;
    const Index from = timeline.lane_of_step[trace.spans[parent].first - 1];
    if (timeline.lanes[from].object != kNone) triggers.push_back({bar.steps.first, from});
  }
  return triggers;
}

}  // namespace lifeline::layout
