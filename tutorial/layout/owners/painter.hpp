#pragma once

#include "layout/owners/graph.hpp"
#include "layout/views.hpp"

namespace lifeline::layout::owners {

/// Draws variables and objects, and the references between them.
Painter painter_of(const Trace& trace);

}  // namespace lifeline::layout::owners
