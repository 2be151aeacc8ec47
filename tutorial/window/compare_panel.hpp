#pragma once

#include <vector>

#include "window/desk.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

/// The choice of what to compare with, and then the two traces side by side, over the window.
class ComparePanel {
 public:
  /// Call every frame; it shows itself for its overlays.
  void draw(Desk& desk);

 private:
  void draw_rivals(Desk& desk, Rect rest);
  void draw_comparison(Desk& desk, const Contrast& contrast, Rect rest);
  void draw_rows(Desk& desk, const Contrast& contrast, Rect frame);

  /// Moves the selection by the arrow keys, among so many rows.
  void take_arrows(Desk& desk, std::size_t rows);

  Overlay shown_ = Overlay::none;
  std::vector<Rival> rivals_;
  std::size_t selected_ = 0;
};

}  // namespace lifeline::window
