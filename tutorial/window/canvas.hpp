#pragma once

#include <string_view>

#include "layout/picture.hpp"
#include "window/look.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

/// Draws pictures on the current ImGui window.
class Canvas {
 public:
  /// The picture's corner is at `origin`. What lies outside `visible` is passed over.
  Canvas(const Look& look, ImVec2 origin, float zoom, Rect visible);

  /// Window coordinates to a pixel of a picture at a zoom of one. It follows the font of the code,
  /// so that the writing is as sharp as that.
  static float scale_of(const Look& look);

  [[nodiscard]] Rect rect_of(layout::Area area) const;
  void draw(const layout::Picture& picture) const;

  /// Of the topmost tile there that has one.
  [[nodiscard]] std::string_view tip_at(const layout::Picture& picture, ImVec2 point) const;

 private:
  [[nodiscard]] ImVec2 point_of(layout::Point point) const;
  [[nodiscard]] bool shows(Rect rect) const;
  [[nodiscard]] float thickness_of(layout::Stroke stroke) const;
  void draw_line(ImVec2 from, ImVec2 to, Colour colour, layout::Stroke stroke) const;
  void hatch(Rect rect, Colour colour) const;
  void draw(const layout::Tile& tile) const;
  void draw(const layout::Wire& wire) const;
  void draw(const layout::Writing& writing) const;

  ImVec2 origin_;
  float scale_;
  Font font_;
  Rect visible_;
};

}  // namespace lifeline::window
