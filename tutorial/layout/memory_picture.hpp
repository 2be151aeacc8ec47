// The memory map: the objects on the stack, in static storage and on the heap, and each store with
// its chunks and its free stack.
#pragma once

#include "layout/label.hpp"
#include "layout/picture.hpp"

namespace lifeline::layout {

bool has_memory(const Trace& trace);
Picture memory_picture(const Trace& trace, StepNumber number, float width);

}  // namespace lifeline::layout
