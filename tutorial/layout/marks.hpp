// The small things on a timeline, which every view that draws one words alike.
#pragma once

#include <string>
#include <vector>

#include "layout/timeline.hpp"

namespace lifeline::layout {

struct MarkStyle {
  std::string word;
  Tone tone = Tone::faded;
  bool is_loud = false;  ///< Its word is written even where the column is too narrow for it.
};

MarkStyle style_of(const Trace& trace, const Lane& lane, const Mark& mark);

/// The first steps of `steps` that have no mark in `lane`, where there is room for words. It ends
/// before it starts if there are none.
Stretch unmarked(const Lane& lane, Stretch steps);

/// The words over a part of the line of a life.
struct LifeLabel {
  Stretch steps;
  bool is_moved_from;

  [[nodiscard]] const char* words() const { return is_moved_from ? "moved from" : "alive"; }
};

/// For one of `lane.alive`. They keep clear of the marks at their starts, and of the tallies.
std::vector<LifeLabel> life_labels(const Trace& trace, const Lane& lane, Stretch alive);

}  // namespace lifeline::layout
