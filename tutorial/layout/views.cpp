#include "layout/views.hpp"

#include <algorithm>
#include <initializer_list>

#include "layout/owners/painter.hpp"

namespace lifeline::layout {
namespace {

using replay::StepNumber;
using replay::Trace;

struct Artist {
  View view;
  bool (*has_picture)(const Trace&);
  Painter (*painter_of)(const Trace&);
};

/// For a view that keeps nothing from step to step: `{View::x, has_x, afresh<x_picture>}`.
template <Picture (*kDraw)(const Trace&, StepNumber, float)>
Painter afresh(const Trace& trace) {
  return [&trace](StepNumber step, float width) { return kDraw(trace, step, width); };
}

const std::initializer_list<Artist> kArtists = {
    {View::owners, owners::has_references, owners::painter_of},
};

/// Null if the trace has no such picture.
const Artist* artist_for(const Trace& trace, View view) {
  const Artist* artist = std::ranges::find(kArtists, view, &Artist::view);
  return artist != kArtists.end() && artist->has_picture(trace) ? artist : nullptr;
}

}  // namespace

std::optional<View> view_named(std::string_view name) {
  return record::find_named<View>(kViewNames, name);
}

bool has_picture(const Trace& trace, View view) { return artist_for(trace, view) != nullptr; }

Painter painter_of(const Trace& trace, View view) {
  if (const Artist* artist = artist_for(trace, view)) return artist->painter_of(trace);
  return [](StepNumber /*step*/, float /*width*/) { return Picture{}; };
}

Picture picture_at(const Trace& trace, View view, StepNumber step, float width) {
  return painter_of(trace, view)(step, width);
}

}  // namespace lifeline::layout
