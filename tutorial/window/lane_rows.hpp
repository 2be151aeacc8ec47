#pragma once

#include <cstddef>
#include <vector>

#include "window/lane_board.hpp"
#include "window/look.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

/// Where the listed lanes lie down the window, and the scrolling of them. ImGui's own scrolling
/// counts in floats, which are too coarse for millions of pixels.
class LaneRows {
 public:
  /// Call every frame. It measures the lanes only if they, the look or the height have changed.
  void fit(const Look& look, const LaneBoard& board, Rect frame);

  /// The width that the lanes' names ask for.
  [[nodiscard]] float names_width() const { return names_width_; }

  /// The rows in sight are from the first up to, and not including, the end.
  [[nodiscard]] std::size_t first() const;
  [[nodiscard]] std::size_t end() const;

  /// Far outside the frame it is only on the right side of it.
  [[nodiscard]] Rect rect_of(std::size_t row) const;

  /// Scrolls as little as brings the row into sight, below what covers the top of the frame.
  void reveal(std::size_t row, float covered);
  void scroll_by(double distance);

  /// Beside the frame, if the rows do not all fit.
  void draw_scroll_bar(const Look& look);

 private:
  void measure(const Look& look, const LaneBoard& board);

  Rect frame_;
  int edition_ = 0;
  layout::LaneFilter filter_;
  float scale_ = 0;
  std::vector<double> tops_{0};  // And last the bottom of the last row.
  float names_width_ = 0;
  double scroll_ = 0;
  float grip_ = 0;  // How far down the scroll bar's thumb it is held.
};

}  // namespace lifeline::window
