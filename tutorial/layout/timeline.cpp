#include "layout/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Phase;
using replay::Span;
using replay::SpanKind;
using replay::Step;
using replay::StepKind;

std::vector<std::string> labels_of(const Trace& trace, const Span& span) {
  if (span.kind != SpanKind::life_step) return {span_label(trace, span), span_name(trace, span)};
  constexpr std::array<std::array<const char*, 2>, record::kLifeStepNames.size()> kShort = {
      {{"new", "N"},
       {"init", "I"},
       {"ctor", "C"},
       {"after", "A"},
       {"before", "B"},
       {"dtor", "D"},
       {"clean", "Cl"},
       {"free", "F"},
       {"init", "I"},
       {"assign", "="},
       {"final", "F"}}};
  const auto [word, letter] = kShort.at(static_cast<std::size_t>(span.life_step));
  std::vector<std::string> labels{span_name(trace, span)};
  if (span.cause == replay::Cause::inherited) labels.push_back(printable(span.name));
  const bool is_cpp = trace.objects[span.object].is_cpp();
  if (is_cpp && span.is(replay::LifeStep::free_instance)) return {labels[0], "delete", "del"};
  if (is_cpp && (span.form == replay::Form::copy || span.form == replay::Form::move)) {
    labels.emplace_back(name_of(span.form));
  } else if (!is_cpp || !span.is(replay::LifeStep::new_instance)) {
    labels.emplace_back(name_of(span.life_step));
  }
  if (labels.back().size() > std::string_view(word).size() || !is_cpp) labels.emplace_back(word);
  labels.emplace_back(letter);
  return labels;
}

std::vector<Tally> tallies_of(const replay::Object& object, StepNumber horizon) {
  const auto& phases = object.phases.changes();
  const bool ends = !phases.empty() && phases.back().value == Phase::gone;
  const StepNumber last = ends ? std::min(horizon, phases.back().step) : horizon;
  std::vector<Tally> tallies;
  std::uint64_t owners = 0;
  for (const auto& [step, counts] : object.counts.changes()) {
    if (step > last) break;
    if (counts.strong == owners) continue;
    if (owners > 0) tallies.back().steps.last = step - 1;
    owners = counts.strong;
    tallies.push_back({{step, owners > 0 ? last : step}, owners});
  }
  return tallies;
}

class Planner {
 public:
  Planner(const Trace& trace, StepNumber horizon) : trace_(trace), horizon_(horizon) {}

  Timeline plan() && {
    timeline_.last = horizon_;
    add_thread_lanes();
    add_object_lanes();
    for (StepNumber number = 1; number <= horizon_; ++number) add_step(number);
    return std::move(timeline_);
  }

 private:
  void add_thread_lanes() {
    for (StepNumber number = 1; number <= horizon_; ++number) {
      thread_lanes_[trace_.step(number).thread] = 0;
    }
    for (auto& [thread, lane] : thread_lanes_) {
      lane = static_cast<Index>(timeline_.lanes.size());
      timeline_.lanes.push_back(
          {.name = thread == 0 ? "program" : fmt::format("thread {}", thread), .detail = "calls"});
    }
  }

  void add_object_lanes() {
    std::vector<std::vector<Index>> members(trace_.objects.size());
    std::vector<std::pair<Index, std::uint32_t>> pending;  // With its indent; the next is last.
    for (auto i = static_cast<Index>(trace_.objects.size()); i-- > 0;) {
      const replay::Object& object = trace_.objects[i];
      if (object.first > horizon_) continue;
      if (object.owner != kNone && trace_.objects[object.owner].first <= horizon_) {
        members[object.owner].push_back(i);
      } else {
        pending.emplace_back(i, 0);
      }
    }
    object_lanes_.assign(trace_.objects.size(), kNone);
    while (!pending.empty()) {
      const auto [index, indent] = pending.back();
      pending.pop_back();
      add_object_lane(index, indent);
      for (const Index member : members[index]) pending.emplace_back(member, indent + 1);
    }
  }

  void add_object_lane(Index index, std::uint32_t indent) {
    const replay::Object& object = trace_.objects[index];
    Lane lane{index, printable(object.name), printable(object.type), indent};
    // The storage is reported during the object's first step, and only if that succeeds.
    if (!object.storage.empty() && object.first < horizon_) {
      lane.detail += " · " + printable(object.storage);
    }
    const auto& changes = object.phases.changes();
    for (auto change = changes.begin(); change != changes.end() && change->step <= horizon_;) {
      const auto [first, phase] = *change++;
      const StepNumber last = change != changes.end() ? change->step - 1 : horizon_;
      if (phase == Phase::alive) lane.alive.push_back({first, std::min(last, horizon_)});
      if (phase == Phase::stranded) lane.stranded.push_back({first, std::min(last, horizon_)});
    }
    if (horizon_ == trace_.last() && trace_.never_freed(object)) {
      lane.fate = state_of(trace_, object, horizon_).name;
    }
    lane.tallies = tallies_of(object, horizon_);
    add_to_legend(object);
    object_lanes_[index] = static_cast<Index>(timeline_.lanes.size());
    timeline_.lanes.push_back(std::move(lane));
  }

  /// By the kind of object and not by its bars, which would tell what is skipped before it is
  /// asked.
  void add_to_legend(const replay::Object& object) {
    using replay::LifeStep;
    if (object.kind == replay::ObjectKind::plain) {
      timeline_.legend.insert({{LifeStep::new_instance, "operator new"},
                               {LifeStep::constructor, "constructor"},
                               {LifeStep::destructor, "destructor"},
                               {LifeStep::free_instance, "operator delete"},
                               {LifeStep::assign, "assignment"}});
      return;
    }
    for (std::size_t i = 0; i < record::kLifeStepNames.size(); ++i) {
      const auto step = static_cast<LifeStep>(i);
      if ((step >= LifeStep::initialize) == (object.kind == replay::ObjectKind::record))
        timeline_.legend.emplace(step, name_of(step));
    }
  }

  [[nodiscard]] Index lane_for(const Step& step) const {
    Index object = kNone;
    if (step.kind == StepKind::set || step.kind == StepKind::release ||
        step.kind == StepKind::appear || step.kind == StepKind::expire ||
        step.kind == StepKind::count) {
      object = step.object;
    } else if (step.span != kNone && step.kind != StepKind::variable &&
               step.kind != StepKind::exit) {
      const Span& span = trace_.spans[step.span];
      if (span.kind == SpanKind::life_step) object = span.object;
    }
    const Index lane = object != kNone ? object_lanes_[object] : kNone;
    return lane != kNone ? lane : thread_lanes_.at(step.thread);
  }

  void add_step(StepNumber number) {
    const Step& step = trace_.step(number);
    const Index lane = timeline_.lane_of_step.emplace_back(lane_for(step));
    if (step.kind == StepKind::enter) {
      add_bar(lane, step.span);
    } else {
      timeline_.lanes[lane].marks.push_back({number, step.kind});
    }

    for (const Skipped& skipped : skipped_at(trace_, number)) {
      const StepNumber before = skipped.after ? number + 1 : number;
      if (before > horizon_) continue;
      timeline_.lanes[object_lanes_[skipped.object]].gaps.push_back(
          {before, "skipped: " + skipped.steps});
    }

    if (step.exception == kNone) return;
    std::vector<Stretch>& unwinding = timeline_.unwinding;
    if (!unwinding.empty() && unwinding.back().last + 1 == number) {
      unwinding.back().last = number;
    } else {
      unwinding.push_back({number, number});
    }
  }

  void add_bar(Index lane_index, Index span_index) {
    const Span& span = trace_.spans[span_index];
    Lane& lane = timeline_.lanes[lane_index];
    std::vector<std::size_t>& outer = open_bars_[lane_index];
    while (!outer.empty() && lane.bars[outer.back()].steps.last < span.first) outer.pop_back();
    if (!outer.empty()) {
      StepNumber& own_last = lane.bars[outer.back()].own_last;
      own_last = std::min(own_last, span.first - 1);
    }
    // Whether a span ends with the horizon's step is not known until the next one.
    const bool ended =
        span.finished && (span.last < horizon_ || (span.unwound && span.last == horizon_));
    const StepNumber last = std::min(span.last, horizon_);
    const auto depth = static_cast<std::uint32_t>(outer.size());
    outer.push_back(lane.bars.size());
    lane.depth = std::max(lane.depth, depth + 1);
    lane.bars.push_back({span_index,
                         {span.first, last},
                         depth,
                         last,
                         ended && span.unwound,
                         !ended,
                         labels_of(trace_, span)});
  }

  const Trace& trace_;
  StepNumber horizon_;
  Timeline timeline_;
  std::map<std::uint32_t, Index> thread_lanes_;
  std::vector<Index> object_lanes_;
  std::map<Index, std::vector<std::size_t>> open_bars_;
};

}  // namespace

Timeline lay_out_timeline(const Trace& trace, StepNumber horizon) {
  return Planner(trace, horizon).plan();
}

}  // namespace lifeline::layout
