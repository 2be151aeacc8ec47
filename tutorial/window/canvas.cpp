#include "window/canvas.hpp"

#include <cmath>
#include <ranges>

#include "window/draw.hpp"

namespace lifeline::window {
namespace {

using layout::Ink;
using layout::Stroke;

/// Mixed from the red and the blue, so that it reads on whatever they read on.
Colour violet() {
  const ImVec4 red = ImGui::ColorConvertU32ToFloat4(colour::kBad);
  const ImVec4 blue = ImGui::ColorConvertU32ToFloat4(colour::kLink);
  return ImGui::ColorConvertFloat4ToU32(
      {std::lerp(blue.x, red.x, 0.6F), std::lerp(red.y, blue.y, 0.4F), blue.z, 1});
}

Colour colour_of_ink(Ink ink) {
  switch (ink) {
    case Ink::faded: return colour::kFaded;
    case Ink::good: return colour::kGood;
    case Ink::busy: return colour::kBusy;
    case Ink::bad: return colour::kBad;
    case Ink::blue: return colour::kLink;
    case Ink::violet: return violet();
    case Ink::plain: break;
  }
  return colour::kText;
}

}  // namespace

Canvas::Canvas(const Look& look, ImVec2 origin, float zoom, Rect visible)
    : origin_(origin),
      scale_(scale_of(look) * zoom),
      font_{look.code.face, look.code.size * zoom, look.code.alphabet},
      visible_(visible) {}

float Canvas::scale_of(const Look& look) {
  return text_width(look.code, "0") / layout::Writing::kAdvance;
}

ImVec2 Canvas::point_of(layout::Point point) const {
  return {std::round(origin_.x + point.x * scale_), std::round(origin_.y + point.y * scale_)};
}

Rect Canvas::rect_of(layout::Area area) const {
  const ImVec2 from = point_of({area.x, area.y});
  const ImVec2 to = point_of({area.x + area.width, area.y + area.height});
  return {from.x, from.y, to.x, to.y};
}

bool Canvas::shows(Rect rect) const {
  return rect.right >= visible_.left && rect.left <= visible_.right &&
         rect.bottom >= visible_.top && rect.top <= visible_.bottom;
}

float Canvas::thickness_of(Stroke stroke) const {
  return std::max(std::round(scale_ * (stroke == Stroke::thick ? 2.6F : 1.2F)), 1.F);
}

void Canvas::draw(const layout::Picture& picture) const {
  for (const layout::Tile& tile : picture.tiles) draw(tile);
  for (const layout::Wire& wire : picture.wires) draw(wire);
  for (const layout::Writing& writing : picture.writing) draw(writing);
}

std::string_view Canvas::tip_at(const layout::Picture& picture, ImVec2 point) const {
  for (const layout::Tile& tile : picture.tiles | std::views::reverse) {
    if (!tile.tip.empty() && rect_of(tile.area).contains(point)) return tile.tip;
  }
  return {};
}

void Canvas::draw_line(ImVec2 from, ImVec2 to, Colour colour, Stroke stroke) const {
  if (!shows({std::min(from.x, to.x), std::min(from.y, to.y), std::max(from.x, to.x),
              std::max(from.y, to.y)}))
    return;
  const float dash = std::max(std::round(scale_ * (stroke == Stroke::dashed ? 6.F : 2.F)), 1.F);
  dashed_line(from, to, colour, dash, thickness_of(stroke));
}

void Canvas::hatch(Rect rect, Colour colour) const {
  const Clip clip(rect);
  const float gap = std::max(std::round(7 * scale_), 3.F);
  const float top = std::max(rect.top, visible_.top);
  const float bottom = std::min(rect.bottom, visible_.bottom);
  // A stripe is where x + y is a multiple of the gap, so those of neighbouring tiles join.
  const float corner = origin_.x + origin_.y;
  const auto stripe_at = [&](float sum) { return static_cast<int>((sum - corner) / gap); };
  const int last = stripe_at(std::min(rect.right, visible_.right) + bottom);
  for (int i = stripe_at(std::max(rect.left, visible_.left) + top); i <= last; ++i) {
    const float sum = corner + static_cast<float>(i) * gap;
    ImGui::GetWindowDrawList()->AddLine({sum - top, top}, {sum - bottom, bottom}, colour,
                                        thickness_of(Stroke::solid));
  }
}

void Canvas::draw(const layout::Tile& tile) const {
  const Rect rect = rect_of(tile.area);
  if (!shows(rect)) return;
  const Colour colour = colour_of_ink(tile.ink);
  const float rounding = tile.rounding * scale_;
  switch (tile.fill) {
    case layout::Tile::Fill::wash: fill(rect, with_alpha(colour, 0.14F), rounding); break;
    case layout::Tile::Fill::solid: fill(rect, colour, rounding); break;
    case layout::Tile::Fill::hatched: hatch(rect, with_alpha(colour, 0.3F)); break;
    case layout::Tile::Fill::none: break;
  }
  if (tile.stroke == Stroke::solid || tile.stroke == Stroke::thick) {
    outline(rect, colour, rounding, thickness_of(tile.stroke));
  } else if (tile.stroke != Stroke::none) {
    const Rect edge{rect.left, rect.top, rect.right - 1, rect.bottom - 1};
    for (const float y : {edge.top, edge.bottom})
      draw_line({edge.left, y}, {edge.right, y}, colour, tile.stroke);
    for (const float x : {edge.left, edge.right})
      draw_line({x, edge.top}, {x, edge.bottom}, colour, tile.stroke);
  }
}

void Canvas::draw(const layout::Wire& wire) const {
  if (wire.points.size() < 2 || wire.stroke == Stroke::none) return;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Colour colour = colour_of_ink(wire.ink);
  std::vector<ImVec2> points;
  points.reserve(wire.points.size());
  for (const layout::Point point : wire.points) points.push_back(point_of(point));

  // The half pixel is the one that ImGui adds to the ends of a line.
  const ImVec2 tip(points.back().x + 0.5F, points.back().y + 0.5F);
  const ImVec2 way(points.back().x - points.rbegin()[1].x, points.back().y - points.rbegin()[1].y);
  if (const float length = std::hypot(way.x, way.y); wire.has_arrowhead && length > 0) {
    const ImVec2 head(way.x / length * 8 * scale_, way.y / length * 8 * scale_);
    list.AddTriangleFilled(tip, {tip.x - head.x - head.y / 2, tip.y - head.y + head.x / 2},
                           {tip.x - head.x + head.y / 2, tip.y - head.y - head.x / 2}, colour);
    const float share = std::min(0.8F, length / (8 * scale_));
    points.back() = {points.back().x - head.x * share, points.back().y - head.y * share};
  }
  if (wire.stroke == Stroke::solid || wire.stroke == Stroke::thick) {
    for (const ImVec2 point : points) list.PathLineTo({point.x + 0.5F, point.y + 0.5F});
    list.PathStroke(colour, 0, thickness_of(wire.stroke));
    return;
  }
  for (std::size_t i = 1; i < points.size(); ++i)
    draw_line(points[i - 1], points[i], colour, wire.stroke);
}

void Canvas::draw(const layout::Writing& writing) const {
  Rect rect = rect_of(writing.area);
  if (!shows(rect)) return;
  const auto align = static_cast<Align>(writing.side);
  write(rect, font_, colour_of_ink(writing.ink), writing.text, align);
  if (!writing.is_bold) return;
  // There is no bold face of this font, so it is struck twice.
  const float shift = std::max(std::floor(scale_ / 2), 1.F);
  rect = {rect.left + shift, rect.top, rect.right + shift, rect.bottom};
  write(rect, font_, with_alpha(colour_of_ink(writing.ink), 0.6F), writing.text, align);
}

}  // namespace lifeline::window
