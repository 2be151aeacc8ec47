// Which lanes a timeline has, and at which steps things start in each. It takes some ten bytes a
// step, and lets a view lay out just the part that it shows.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "layout/findings.hpp"
#include "layout/label.hpp"

namespace lifeline::layout {

/// From the start of step `first` to the end of step `last`.
struct Stretch {
  StepNumber first;
  StepNumber last;

  bool operator==(const Stretch&) const = default;
};

/// The steps of a life that the colours stand for, in each language's words.
using LifeStepNames = std::set<std::pair<replay::LifeStep, std::string_view>>;

/// A kind of thing in a lane. The things of one track never overlap. Bars have a track a depth.
enum class Track : std::uint8_t { marks, loud_marks, gaps, flags, alive, stranded, tallies, bars };

/// Whether the mark of such a step must not get lost among others.
constexpr bool is_loud(replay::StepKind kind) {
  using enum replay::StepKind;
  return kind == thrown || kind == caught || kind == terminate || kind == misuse;
}

struct LaneHead {
  Index object = kNone;      ///< None for a thread's calls.
  std::uint32_t thread = 0;  ///< Whose calls they are.
  Index owner = kNone;       ///< The lane of the object that this one lies inside.
  std::uint32_t indent = 0;  ///< One more than its owner's.
  std::uint32_t depth = 0;   ///< Of its deepest bar, plus one.
  StepNumber first = 0;      ///< The first step that lies in it; zero if none does.
};

/// Nothing in it depends on what happens after the step `horizon`. It must not outlive the trace.
class LaneIndex {
 public:
  LaneIndex(const Trace& trace, StepNumber horizon, std::span<const Finding> findings = {});

  [[nodiscard]] const Trace& trace() const { return *trace_; }
  [[nodiscard]] StepNumber horizon() const { return horizon_; }

  /// Threads first, then objects with their members under them.
  [[nodiscard]] const std::vector<LaneHead>& lanes() const { return lanes_; }
  [[nodiscard]] Index thread_count() const { return thread_count_; }
  [[nodiscard]] Index lane_of_step(StepNumber step) const { return lane_of_step_.at(step - 1); }
  [[nodiscard]] Index lane_of_thread(std::uint32_t thread) const;

  /// Printable.
  [[nodiscard]] std::string name_of(Index lane) const;

  /// In order. `depth` is for bars, and less than the lane's.
  [[nodiscard]] std::span<const StepNumber> starts(Index lane, Track track,
                                                   std::uint32_t depth = 0) const;

  /// Whether the lane's life is known never to end, and whether any lane's is.
  [[nodiscard]] bool has_fate(Index lane) const;
  [[nodiscard]] bool has_fates() const { return has_fates_; }

  /// The last step at which the object's counts mean anything.
  [[nodiscard]] StepNumber last_counted(const replay::Object& object) const;

  [[nodiscard]] const std::vector<Stretch>& unwinding() const { return unwinding_; }
  [[nodiscard]] StepNumber longest_unwinding() const { return longest_unwinding_; }
  [[nodiscard]] const LifeStepNames& legend() const { return legend_; }

 private:
  void add_thread_lanes();
  void add_object_lanes();
  void add_legend();
  [[nodiscard]] Index lane_for(const replay::Step& step) const;

  /// Returns the depth of each span in its lane.
  std::vector<std::uint32_t> place_steps();
  void fill_tracks(std::span<const std::uint32_t> depths, std::span<const Finding> findings);

  /// Each calls `add(track, step)` for everything that starts, in the order of each track's steps.
  void list_steps(std::span<const std::uint32_t> depths, const auto& add) const;
  void list_life(Index lane, const auto& add) const;

  [[nodiscard]] std::size_t track_of(Index lane, Track track, std::uint32_t depth = 0) const {
    return first_tracks_[lane] + static_cast<std::size_t>(track) + depth;
  }

  const Trace* trace_;
  StepNumber horizon_;
  std::vector<LaneHead> lanes_;
  Index thread_count_ = 0;
  std::vector<Index> lane_of_object_;
  std::vector<Index> lane_of_step_;
  std::vector<Index> first_tracks_;  // Of each lane.
  std::vector<Index> bounds_;        // Track N is from bounds_[N] to bounds_[N + 1] of starts_.
  std::vector<StepNumber> starts_;
  std::vector<Stretch> unwinding_;
  StepNumber longest_unwinding_ = 0;
  LifeStepNames legend_;
  bool has_fates_ = false;
};

}  // namespace lifeline::layout
