#include "layout/lane_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

Track track_for(replay::StepKind kind) {
  if (kind == replay::StepKind::enter) return Track::bars;
  return is_loud(kind) ? Track::loud_marks : Track::marks;
}

/// By the kind of object and not by its bars, which would tell what is skipped before it is asked.
void add_to_legend(LifeStepNames& legend, replay::ObjectKind kind, bool is_from_factory) {
  using replay::LifeStep;
  if (kind == replay::ObjectKind::plain) {
    legend.insert({{LifeStep::new_instance, "operator new"},
                   {LifeStep::constructor, "constructor"},
                   {LifeStep::destructor, "destructor"},
                   {LifeStep::free_instance, "operator delete"},
                   {LifeStep::assign, "assignment"}});
    return;
  }
  for (std::size_t i = 0; i < record::kLifeStepNames.size(); ++i) {
    const auto step = static_cast<LifeStep>(i);
    const bool is_records = step >= LifeStep::initialize && step <= LifeStep::finalize;
    const bool is_factorys = step >= LifeStep::request;
    const bool is_shared = step == LifeStep::init || step == LifeStep::cleanup;
    if (is_from_factory ? is_factorys || is_shared
                        : !is_factorys && is_records == (kind == replay::ObjectKind::record))
      legend.emplace(step, name_of(step));
  }
}

}  // namespace

void LaneIndex::list_steps(std::span<const std::uint32_t> depths, const auto& add) const {
  for (StepNumber number = 1; number <= horizon_; ++number) {
    const replay::Step& step = trace_->step(number);
    const Track track = track_for(step.kind);
    add(track_of(lane_of_step(number), track, track == Track::bars ? depths[step.span] : 0),
        number);
  }
  for (const replay::Skip& skip : trace_->skips) {
    const Index lane = lane_of_object_[skip.object];
    if (lane != kNone && skip.step + (skip.after ? 1 : 0) <= horizon_)
      add(track_of(lane, Track::gaps), skip.step);
  }
}

void LaneIndex::list_life(Index lane, const auto& add) const {
  const replay::Object& object = trace_->objects[lanes_[lane].object];
  for (const auto& [step, phase] : object.phases.changes()) {
    if (step > horizon_) break;
    if (phase == replay::Phase::alive) add(track_of(lane, Track::alive), step);
    if (phase == replay::Phase::stranded) add(track_of(lane, Track::stranded), step);
  }
  const StepNumber last = last_counted(object);
  std::uint64_t owners = 0;
  for (const auto& [step, counts] : object.counts.changes()) {
    if (step > last) break;
    if (std::exchange(owners, counts.strong) != counts.strong)
      add(track_of(lane, Track::tallies), step);
  }
}

LaneIndex::LaneIndex(const Trace& trace, StepNumber horizon, std::span<const Finding> findings)
    : trace_(&trace), horizon_(horizon) {
  add_thread_lanes();
  add_object_lanes();
  add_legend();
  fill_tracks(place_steps(), findings);
}

Index LaneIndex::lane_of_thread(std::uint32_t thread) const {
  const auto threads = std::span(lanes_).first(thread_count_);
  return static_cast<Index>(std::ranges::lower_bound(threads, thread, {}, &LaneHead::thread) -
                            threads.begin());
}

std::string LaneIndex::name_of(Index lane) const {
  const LaneHead& head = lanes_[lane];
  if (head.object != kNone) return printable(trace_->objects[head.object].name);
  return head.thread == 0 ? "program" : fmt::format("thread {}", head.thread);
}

std::span<const StepNumber> LaneIndex::starts(Index lane, Track track, std::uint32_t depth) const {
  const std::size_t number = track_of(lane, track, depth);
  return std::span(starts_).subspan(bounds_[number], bounds_[number + 1] - bounds_[number]);
}

bool LaneIndex::has_fate(Index lane) const {
  const Index object = lanes_[lane].object;
  return object != kNone && horizon_ == trace_->last() &&
         trace_->never_freed(trace_->objects[object]);
}

StepNumber LaneIndex::last_counted(const replay::Object& object) const {
  const auto& phases = object.phases.changes();
  const bool ends = !phases.empty() && phases.back().value == replay::Phase::gone;
  return ends ? std::min(horizon_, phases.back().step) : horizon_;
}

void LaneIndex::add_thread_lanes() {
  std::set<std::uint32_t> threads;
  for (StepNumber number = 1; number <= horizon_; ++number) {
    const std::uint32_t thread = trace_->step(number).thread;
    if (number == 1 || thread != trace_->step(number - 1).thread) threads.insert(thread);
  }
  lanes_.reserve(threads.size() + trace_->objects.size());
  for (const std::uint32_t thread : threads) lanes_.push_back({.thread = thread});
  thread_count_ = static_cast<Index>(threads.size());
}

void LaneIndex::add_object_lanes() {
  const auto& objects = trace_->objects;
  const auto count = static_cast<Index>(objects.size());
  const auto shown_owner = [&](Index object) {
    const Index owner = objects[object].owner;
    return owner != kNone && objects[owner].first <= horizon_ ? owner : kNone;
  };
  // An owner is earlier than its members, so one pass back counts the lanes that each one needs,
  // and one pass forward hands them out.
  std::vector<Index> needed(count);
  for (Index i = count; i-- > 0;) {
    if (objects[i].first > horizon_) continue;
    ++needed[i];
    if (const Index owner = shown_owner(i); owner != kNone) needed[owner] += needed[i];
  }
  lane_of_object_.assign(count, kNone);
  std::vector<Index> next_member_lane(count);
  for (Index i = 0; i < count; ++i) {
    if (needed[i] == 0) continue;
    LaneHead head{.object = i};
    auto lane = static_cast<Index>(lanes_.size());
    if (const Index owner = shown_owner(i); owner != kNone) {
      head.owner = lane_of_object_[owner];
      head.indent = lanes_[head.owner].indent + 1;
      lane = std::exchange(next_member_lane[owner], next_member_lane[owner] + needed[i]);
    } else {
      lanes_.resize(lane + needed[i]);
    }
    lanes_[lane] = head;
    lane_of_object_[i] = lane;
    next_member_lane[i] = lane + 1;
    has_fates_ = has_fates_ || has_fate(lane);
  }
}

void LaneIndex::add_legend() {
  std::set<std::pair<replay::ObjectKind, bool>> kinds;
  for (const LaneHead& head : std::span(lanes_).subspan(thread_count_)) {
    const replay::Object& object = trace_->objects[head.object];
    kinds.insert({object.kind, object.placing == replay::Placing::factory});
  }
  for (const auto& [kind, is_from_factory] : kinds) add_to_legend(legend_, kind, is_from_factory);
}

Index LaneIndex::lane_for(const replay::Step& step) const {
  using replay::StepKind;
  Index object = kNone;
  if (step.kind == StepKind::set || step.kind == StepKind::release ||
      step.kind == StepKind::appear || step.kind == StepKind::expire ||
      step.kind == StepKind::count || step.kind == StepKind::hold ||
      (step.kind == StepKind::misuse && step.object != kNone)) {
    object = step.object;
  } else if (step.span != kNone && step.kind != StepKind::variable && step.kind != StepKind::exit) {
    const replay::Span& span = trace_->spans[step.span];
    if (span.kind == replay::SpanKind::life_step) object = span.object;
  }
  const Index lane = object != kNone ? lane_of_object_[object] : kNone;
  return lane != kNone ? lane : lane_of_thread(step.thread);
}

std::vector<std::uint32_t> LaneIndex::place_steps() {
  const auto& spans = trace_->spans;
  std::vector<std::uint32_t> depths(spans.size());
  std::vector<Index> outer_of(spans.size());
  std::vector<Index> latest(lanes_.size(), kNone);
  lane_of_step_.reserve(horizon_);
  for (StepNumber number = 1; number <= horizon_; ++number) {
    const replay::Step& step = trace_->step(number);
    const Index lane = lane_of_step_.emplace_back(lane_for(step));
    LaneHead& head = lanes_[lane];
    if (head.first == 0) head.first = number;
    if (step.kind == replay::StepKind::enter) {
      Index outer = std::exchange(latest[lane], step.span);
      while (outer != kNone && spans[outer].last < number) outer = outer_of[outer];
      outer_of[step.span] = outer;
      depths[step.span] = outer != kNone ? depths[outer] + 1 : 0;
      head.depth = std::max(head.depth, depths[step.span] + 1);
    }
    if (step.exception == kNone) continue;
    if (unwinding_.empty() || unwinding_.back().last + 1 != number)
      unwinding_.push_back({number, number});
    unwinding_.back().last = number;
    longest_unwinding_ = std::max(longest_unwinding_, number - unwinding_.back().first + 1);
  }
  return depths;
}

void LaneIndex::fill_tracks(std::span<const std::uint32_t> depths,
                            std::span<const Finding> findings) {
  Index tracks = 0;
  first_tracks_.reserve(lanes_.size());
  for (const LaneHead& head : lanes_) {
    first_tracks_.push_back(tracks);
    tracks += static_cast<Index>(Track::bars) + head.depth;
  }
  const auto list_all = [&](const auto& add) {
    list_steps(depths, add);
    for (Index lane = thread_count_; lane < lanes_.size(); ++lane) list_life(lane, add);
    for (const Finding& finding : findings) {
      if (finding.step <= horizon_)
        add(track_of(lane_of_step(finding.step), Track::flags), finding.step);
    }
  };
  // A counting sort. Each track's count starts two places on, so that filling it leaves its bound.
  bounds_.assign(tracks + 2, 0);
  list_all([this](std::size_t track, StepNumber /*step*/) { ++bounds_[track + 2]; });
  std::partial_sum(bounds_.begin(), bounds_.end(), bounds_.begin());
  starts_.resize(bounds_.back());
  list_all([this](std::size_t track, StepNumber step) { starts_[bounds_[track + 1]++] = step; });
}

}  // namespace lifeline::layout
