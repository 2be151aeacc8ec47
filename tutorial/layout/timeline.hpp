// The timeline as lanes of bars along an axis of steps. All texts are printable.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "layout/label.hpp"

namespace lifeline::layout {

/// From the start of step `first` to the end of step `last`.
struct Stretch {
  StepNumber first;
  StepNumber last;

  bool operator==(const Stretch&) const = default;
};

struct Bar {
  Index span;
  Stretch steps;
  std::uint32_t depth;  ///< How many bars of its lane it lies inside.
  StepNumber own_last;  ///< The last step before a bar inside it starts.
  bool unwound;
  bool open;                        ///< It has not ended, as far as the timeline goes.
  std::vector<std::string> labels;  ///< The longest first: draw the first that fits.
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
};

struct Timeline {
  StepNumber last = 0;
  std::vector<Lane> lanes;  ///< Threads first, then objects with their members under them.
  std::vector<Stretch> unwinding;
  std::set<std::pair<replay::LifeStep, std::string_view>> legend;  ///< In each language's words.
  std::vector<Index> lane_of_step;  ///< At the step's number less one.
};

/// Nothing in the result depends on what happens after the step `horizon`.
Timeline lay_out_timeline(const Trace& trace, StepNumber horizon);

}  // namespace lifeline::layout
