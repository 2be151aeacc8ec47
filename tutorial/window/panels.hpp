// The panels that keep no state of their own. Each is in the file of its name.
#pragma once

#include "window/desk.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

void draw_top_bar(Desk& desk, Rect rest);

/// Returns the height at which it would not have to scroll.
float draw_lesson_panel(Desk& desk, Rect rest);

void draw_state_panel(Desk& desk, Rect rest);

void draw_findings(Desk& desk, Rect frame);

/// A cell for each throw point, safe or unsafe, to click.
void draw_sweep_strip(Desk& desk, const course::Sweep& sweep, Rect rest);

/// The buttons that step, and the step's sentence.
void draw_controls(Desk& desk, Rect rest);

/// The list of lessons, over the window.
void draw_browser(Desk& desk);

}  // namespace lifeline::window
