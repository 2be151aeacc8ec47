#include "layout/marks.hpp"

#include <algorithm>
#include <compare>

namespace lifeline::layout {
namespace {

/// "↑2" for a step that changes the count, and else the `usual` word.
std::string count_word(const Trace& trace, const Lane& lane, StepNumber step, const char* usual) {
  if (lane.object == kNone) return usual;
  const auto& counts = trace.objects[lane.object].counts;
  const replay::Counts before = counts.at(step - 1);
  const replay::Counts after = counts.at(step);
  const auto change = after.signed_count() <=> before.signed_count();
  if (std::is_eq(change)) return after.weak != before.weak ? "weak" : usual;
  return (std::is_gt(change) ? "↑" : "↓") + std::to_string(after.signed_count());
}

std::string misuse_word(replay::MisuseKind kind) {
  using enum replay::MisuseKind;
  switch (kind) {
    case dead: return "✗ dead";
    case unbuilt: return "✗ unbuilt";
    case null: return "✗ null";
    case bounds: return "✗ bounds";
    default: return "✗ free";
  }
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
    case StepKind::set: return {count_word(trace, lane, mark.step, "set")};
    case StepKind::release: return {count_word(trace, lane, mark.step, "release")};
    case StepKind::variable: return {count_word(trace, lane, mark.step, "var")};
    case StepKind::idle_free: return {"free"};
    case StepKind::output: return {"print"};
    case StepKind::misuse:
      // The flag of its finding stands in the same place, and would hide half of a word.
      if (std::ranges::binary_search(lane.flags, mark.step)) return {"✗", Tone::bad, true};
      return {misuse_word(trace.misuses[trace.step(mark.step).detail].kind), Tone::bad, true};
    case StepKind::appear: {
      const replay::Appearance* how = trace.appearance_at(mark.step);
      if (how == nullptr) return {"made"};
      return {how->source != kNone ? "copy" : "seen"};
    }
    case StepKind::expire: return {"gone"};
    case StepKind::count: return {count_word(trace, lane, mark.step, "count")};
    case StepKind::hold: return {count_word(trace, lane, mark.step, "hold")};
    case StepKind::memory:
      return {std::string(name_of(trace.moves[trace.step(mark.step).detail].move))};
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

std::vector<LifeLabel> life_labels(const Trace& trace, const Lane& lane, Stretch alive) {
  if (!lane.tallies.empty())
    alive.last = std::min(alive.last, lane.tallies.front().steps.first - 1);
  const replay::History<bool>& is_moved_from = trace.objects[lane.object].is_moved_from;
  const auto& changes = is_moved_from.changes();
  auto next =
      std::ranges::upper_bound(changes, alive.first, {}, &replay::History<bool>::Change::step);
  std::vector<LifeLabel> labels;
  for (StepNumber first = alive.first; first <= alive.last;) {
    const bool state = is_moved_from.at(first);
    while (next != changes.end() && next->step <= alive.last && next->value == state) ++next;
    const StepNumber last =
        next != changes.end() ? std::min(alive.last, next->step - 1) : alive.last;
    if (const StepNumber clear = unmarked(lane, {first, last}).first; clear <= last)
      labels.push_back({{clear, last}, state});
    first = last + 1;
  }
  return labels;
}

}  // namespace lifeline::layout
