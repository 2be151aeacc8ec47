// The small things on a timeline, which every view that draws one words alike.
#pragma once

#include <string>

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

}  // namespace lifeline::layout
