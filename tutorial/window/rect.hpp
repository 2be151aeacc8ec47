#pragma once

#include <imgui.h>

#include <algorithm>

namespace lifeline::window {

/// In window coordinates. Panels are laid out by cutting strips off one.
struct Rect {
  float left = 0;
  float top = 0;
  float right = 0;
  float bottom = 0;

  [[nodiscard]] float width() const { return right - left; }
  [[nodiscard]] float height() const { return bottom - top; }
  [[nodiscard]] ImVec2 min() const { return {left, top}; }
  [[nodiscard]] ImVec2 max() const { return {right, bottom}; }
  [[nodiscard]] ImVec2 centre() const { return {(left + right) / 2, (top + bottom) / 2}; }

  /// Never empty, as ImGui requires of its items.
  [[nodiscard]] ImVec2 size() const { return {std::max(width(), 1.F), std::max(height(), 1.F)}; }

  [[nodiscard]] bool contains(ImVec2 point) const {
    return point.x >= left && point.x < right && point.y >= top && point.y < bottom;
  }

  [[nodiscard]] Rect inset(float x, float y) const {
    return {left + x, top + y, right - x, bottom - y};
  }

  /// Each returns the strip, and leaves the rest, less `gap`, in this rectangle.
  Rect cut_top(float amount, float gap = 0) {
    const Rect strip{left, top, right, top + amount};
    top += amount + gap;
    return strip;
  }
  Rect cut_bottom(float amount, float gap = 0) {
    const Rect strip{left, bottom - amount, right, bottom};
    bottom -= amount + gap;
    return strip;
  }
  Rect cut_left(float amount, float gap = 0) {
    const Rect strip{left, top, left + amount, bottom};
    left += amount + gap;
    return strip;
  }
  Rect cut_right(float amount, float gap = 0) {
    const Rect strip{right - amount, top, right, bottom};
    right -= amount + gap;
    return strip;
  }
};

}  // namespace lifeline::window
