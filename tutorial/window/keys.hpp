#pragma once

#include "window/desk.hpp"
#include "window/platform.hpp"

namespace lifeline::window {

void press(Desk& desk, KeyPress key);

/// The list of keys, over the window.
void draw_help(Desk& desk);

}  // namespace lifeline::window
