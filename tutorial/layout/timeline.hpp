// The timeline as lanes of bars along an axis of steps. All texts are printable.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "layout/lane_index.hpp"

namespace lifeline::layout {

struct Bar {
  Index span;
  Stretch steps;
  std::uint32_t depth;  ///< How many bars of its lane it lies inside.
  StepNumber own_last;  ///< The last step before a bar inside it starts.
  bool unwound;
  bool open;                        ///< It has not ended, as far as the timeline goes.
  std::vector<std::string> labels;  ///< The longest first: draw the first that fits.
};

/// Two or more neighbouring bars of one depth that are too short to tell apart.
struct Fold {
  Stretch steps;
  std::uint32_t depth;
  std::size_t bars;

  bool operator==(const Fold&) const = default;
};

/// A bar that starts because of what another object is doing.
struct Trigger {
  StepNumber step;  ///< The bar's first.
  Index lane;       ///< The other object's.
};

/// A step that starts no bar.
struct Mark {
  StepNumber step;
  replay::StepKind kind;
};

struct Gap {
  StepNumber before;  ///< The step that the skipped ones would have come ahead of.
  std::string text;
};

/// How many owners a counted object has, for as long as that stays the same.
struct Tally {
  Stretch steps;
  std::uint64_t owners;

  bool operator==(const Tally&) const = default;
};

struct Lane {
  Index object = kNone;  ///< None for a thread's calls.
  std::string name;
  std::string detail = {};
  std::uint32_t indent = 0;    ///< One more than its owner's.
  std::uint32_t depth = 0;     ///< Of its deepest bar, plus one.
  std::vector<Bar> bars = {};  ///< By their first steps, so an inner one follows its outer one.
  std::vector<Mark> marks = {};
  std::vector<Gap> gaps = {};
  std::vector<Stretch> alive = {};
  std::vector<Stretch> stranded = {};
  std::string fate = {};            ///< "never freed", for a life that does not end.
  std::vector<Tally> tallies = {};  ///< In order. One of zero lasts for its own step only.
  std::vector<Fold> folds = {};     ///< By their depths, and then in order.
  std::vector<Trigger> triggers = {};
  std::vector<StepNumber> flags = {};  ///< The steps that have a finding.
};

struct Timeline {
  StepNumber last = 0;
  std::vector<Lane> lanes;  ///< Threads first, then objects with their members under them.
  std::vector<Stretch> unwinding;
  LifeStepNames legend;
  std::vector<Index> lane_of_step;  ///< At the step's number less one.
};

/// The part of the timeline that a view has room for.
struct Sight {
  Stretch steps;

  /// The steps are taken in cells of this many. Bars shorter than that fold, if they start in one
  /// cell or in neighbouring ones. Of anything else a cell keeps the first and the last.
  StepNumber grain = 1;
  std::uint32_t depth = kNone;  ///< Bars as deep as this are left out.
};

/// What is in sight of one lane, and maybe a little more. The work grows with the number of cells,
/// and not with the number of steps.
Lane lay_out_lane(const LaneIndex& index, Index lane, const Sight& sight);
std::vector<Stretch> unwinding_in(const LaneIndex& index, const Sight& sight);

/// All of every lane, with nothing folded.
/// Nothing in the result depends on what happens after the step `horizon`.
Timeline lay_out_timeline(const Trace& trace, StepNumber horizon);

}  // namespace lifeline::layout
