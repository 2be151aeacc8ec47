#include "layout/timeline.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Span;
using replay::SpanKind;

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
       {"final", "F"},
       {"req", "Rq"},
       {"rec", "Rc"}}};
  const auto [word, letter] = kShort.at(static_cast<std::size_t>(span.life_step));
  std::vector<std::string> labels{span_name(trace, span)};
  if (span.cause == replay::Cause::inherited) labels.push_back(printable(span.name));
  const bool is_cpp = trace.objects[span.object].is_cpp();
  if (is_cpp && !span.allocator.empty())
    return {labels[0], span.is(replay::LifeStep::new_instance) ? "alloc" : word, letter};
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

/// Calls `visit` with the things that start in each cell in sight. First comes the one before
/// those, alone, since it may reach into sight.
template <class T, class Start = std::identity>
void for_each_cell(std::span<const T> things, const Sight& sight, const auto& visit,
                   Start start_of = {}) {
  const auto cell_of = [&](const T& thing) { return std::invoke(start_of, thing) / sight.grain; };
  auto next = std::ranges::lower_bound(things, sight.steps.first / sight.grain, {}, cell_of);
  if (next != things.begin()) visit(std::span(std::prev(next), next));
  while (next != things.end() && cell_of(*next) <= sight.steps.last / sight.grain) {
    const std::uint64_t next_cell = (std::uint64_t{cell_of(*next)} + 1) * sight.grain;
    const auto end = std::ranges::lower_bound(next, things.end(), next_cell, {}, start_of);
    visit(std::span(std::exchange(next, end), end));
  }
}

bool is_long(Stretch steps, const Sight& sight) {
  return steps.last - steps.first + 1 >= sight.grain;
}

class LanePlanner {
 public:
  LanePlanner(const LaneIndex& index, Index lane, const Sight& sight)
      : index_(index),
        trace_(index.trace()),
        horizon_(index.horizon()),
        number_(lane),
        sight_(sight) {}

  Lane plan() && {
    const LaneHead& head = index_.lanes()[number_];
    lane_ = {head.object, index_.name_of(number_), "calls", head.indent, head.depth};
    for (std::uint32_t depth = 0; depth < std::min(head.depth, sight_.depth); ++depth)
      add_bars(depth);
    std::ranges::sort(lane_.bars, {}, [](const Bar& bar) { return bar.steps.first; });
    for (const Track track : {Track::marks, Track::loud_marks}) {
      for (const StepNumber step : in_sight(track))
        lane_.marks.push_back({step, trace_.step(step).kind});
    }
    std::ranges::sort(lane_.marks, {}, &Mark::step);
    lane_.flags = in_sight(Track::flags);
    if (head.object != kNone) add_life(trace_.objects[head.object]);
    return std::move(lane_);
  }

 private:
  [[nodiscard]] std::vector<StepNumber> in_sight(Track track) const {
    std::vector<StepNumber> kept;
    for_each_cell(index_.starts(number_, track), sight_, [&kept](std::span<const StepNumber> cell) {
      for (const StepNumber step : {cell.front(), cell.back()}) {
        if (kept.empty() || kept.back() != step) kept.push_back(step);
      }
    });
    return kept;
  }

  /// The step before the first of `starts` that comes after `step`, or `last` if that is earlier.
  static StepNumber until_next(std::span<const StepNumber> starts, StepNumber step,
                               StepNumber last) {
    const auto next = std::ranges::upper_bound(starts, step);
    return next != starts.end() ? std::min(*next - 1, last) : last;
  }

  [[nodiscard]] Stretch bar_from(StepNumber first) const {
    return {first, std::min(trace_.spans[trace_.step(first).span].last, horizon_)};
  }

  void add_life(const replay::Object& object) {
    lane_.detail = printable(object.type);
    // The storage is reported during the object's first step, and only if that succeeds.
    if (!object.storage.empty() && object.first < horizon_)
      lane_.detail += " · " + printable(object.storage);
    if (index_.has_fate(number_)) lane_.fate = state_of(trace_, object, horizon_).name;

    const auto phase_from = [&](StepNumber first) {
      const auto& changes = object.phases.changes();
      const auto next = std::ranges::upper_bound(changes, first, {},
                                                 [](const auto& change) { return change.step; });
      return Stretch{first, next != changes.end() ? std::min(next->step - 1, horizon_) : horizon_};
    };
    for (const StepNumber step : in_sight(Track::alive)) lane_.alive.push_back(phase_from(step));
    for (const StepNumber step : in_sight(Track::stranded))
      lane_.stranded.push_back(phase_from(step));
    for (const StepNumber step : in_sight(Track::tallies)) {
      const std::uint64_t owners = object.counts.at(step).strong;
      const StepNumber last =
          until_next(index_.starts(number_, Track::tallies), step, index_.last_counted(object));
      lane_.tallies.push_back({{step, owners > 0 ? last : step}, owners});
    }
    for (const StepNumber step : in_sight(Track::gaps)) {
      for (const Skipped& skipped : skipped_at(trace_, step)) {
        const StepNumber before = skipped.after ? step + 1 : step;
        if (skipped.object == lane_.object && before <= horizon_)
          lane_.gaps.push_back({before, "skipped: " + skipped.steps});
      }
    }
  }

  void add_bars(std::uint32_t depth) {
    Fold fold{{}, depth, 0};
    StepNumber folded_cell = 0;
    const auto close_fold = [&] {
      if (fold.bars == 1) add_bar(fold.steps, depth);
      if (fold.bars > 1) lane_.folds.push_back(fold);
      fold.bars = 0;
    };
    const auto add_cell = [&](std::span<const StepNumber> cell) {
      // All but the last end inside the cell, so only the last can be long.
      const Stretch last = bar_from(cell.back());
      const bool stands_alone = is_long(last, sight_);
      const auto short_ones = cell.first(cell.size() - (stands_alone ? 1 : 0));
      const StepNumber number = cell.front() / sight_.grain;
      if (number > std::exchange(folded_cell, number) + 1) close_fold();
      if (!short_ones.empty()) {
        if (fold.bars == 0) fold.steps.first = short_ones.front();
        fold.steps.last = bar_from(short_ones.back()).last;
        fold.bars += short_ones.size();
      }
      if (!stands_alone) return;
      close_fold();
      add_bar(last, depth);
    };
    for_each_cell(index_.starts(number_, Track::bars, depth), sight_, add_cell);
    close_fold();
  }

  void add_bar(Stretch steps, std::uint32_t depth) {
    const Index index = trace_.step(steps.first).span;
    const Span& span = trace_.spans[index];
    const StepNumber own_last =
        depth + 1 < lane_.depth
            ? until_next(index_.starts(number_, Track::bars, depth + 1), steps.first, steps.last)
            : steps.last;
    // Whether a span ends with the horizon's step is not known until the next one.
    const bool ended =
        span.finished && (span.last < horizon_ || (span.unwound && span.last == horizon_));
    lane_.bars.push_back(
        {index, steps, depth, own_last, ended && span.unwound, !ended, labels_of(trace_, span)});
    if (depth == 0 && lane_.object != kNone && span.parent != kNone) add_trigger(span);
  }

  void add_trigger(const Span& span) {
    const std::span<const StepNumber> starts = index_.starts(number_, Track::bars);
    const auto own = std::ranges::lower_bound(starts, span.first);
    const bool continues =
        own != starts.begin() && bar_from(*std::prev(own)).last + 1 == span.first;
    const Index from = index_.lane_of_step(trace_.spans[span.parent].first);
    if (!continues && index_.lanes()[from].object != kNone)
      lane_.triggers.push_back({span.first, from});
  }

  const LaneIndex& index_;
  const Trace& trace_;
  StepNumber horizon_;
  Index number_;
  Sight sight_;
  Lane lane_;
};

}  // namespace

Lane lay_out_lane(const LaneIndex& index, Index lane, const Sight& sight) {
  return LanePlanner(index, lane, sight).plan();
}

std::vector<Stretch> unwinding_in(const LaneIndex& index, const Sight& sight) {
  std::vector<Stretch> kept;
  if (index.longest_unwinding() < sight.grain) return kept;
  const auto keep_long = [&](std::span<const Stretch> cell) {
    if (is_long(cell.back(), sight)) kept.push_back(cell.back());
  };
  for_each_cell(std::span(index.unwinding()), sight, keep_long, &Stretch::first);
  return kept;
}

Timeline lay_out_timeline(const Trace& trace, StepNumber horizon) {
  const LaneIndex index(trace, horizon);
  Timeline timeline{horizon, {}, index.unwinding(), index.legend(), {}};
  for (Index lane = 0; lane < index.lanes().size(); ++lane)
    timeline.lanes.push_back(lay_out_lane(index, lane, {{1, horizon}}));
  for (StepNumber step = 1; step <= horizon; ++step)
    timeline.lane_of_step.push_back(index.lane_of_step(step));
  return timeline;
}

}  // namespace lifeline::layout
