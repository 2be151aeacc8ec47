// The bytes of each instance, eight to a row, as the compiler laid them out.
#pragma once

#include "layout/label.hpp"
#include "layout/picture.hpp"

namespace lifeline::layout {

bool has_bytes(const Trace& trace);
Picture bytes_picture(const Trace& trace, StepNumber number, float width);

}  // namespace lifeline::layout
