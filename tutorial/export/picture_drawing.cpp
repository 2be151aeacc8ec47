#include "export/picture_drawing.hpp"

#include <array>
#include <cmath>

#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

using layout::Writing;

constexpr std::array kInkNames = {"plain", "faded", "good", "busy", "bad", "blue", "violet"};
constexpr std::array kStrokeNames = {"none", "solid", "thick", "dashed", "dotted"};
constexpr std::array kFillNames = {"none", "wash", "solid", "hatched"};

std::string_view word_for(auto value, const auto& names) {
  return names.at(static_cast<std::size_t>(value));
}

Markup draw_tile(const layout::Tile& tile) {
  return markup(
      R"(<rect class="{} fill-{} line-{}" x="{}" y="{}" width="{}" height="{}" rx="{}">{}</rect>)",
      word_for(tile.ink, kInkNames), word_for(tile.fill, kFillNames),
      word_for(tile.stroke, kStrokeNames), tile.area.x, tile.area.y, tile.area.width,
      tile.area.height, tile.rounding,
      tile.tip.empty() ? Markup{} : markup("<title>{}</title>", tile.tip));
}

Markup draw_wire(const layout::Wire& wire) {
  Markup points;
  for (const auto [x, y] : wire.points) points += markup("{},{} ", x, y);
  Markup shape = markup(R"(<polyline class="{} fill-none line-{}" points="{}"/>)",
                        word_for(wire.ink, kInkNames), word_for(wire.stroke, kStrokeNames), points);
  if (!wire.has_arrowhead || wire.points.size() < 2) return shape;
  const layout::Point tip = wire.points.back();
  const layout::Point from = wire.points[wire.points.size() - 2];
  const float angle = std::atan2(tip.y - from.y, tip.x - from.x);
  const auto barb = [&](float turn) {
    return markup("{} {}", tip.x - 9 * std::cos(angle + turn), tip.y - 9 * std::sin(angle + turn));
  };
  return shape += markup(R"(<path class="{}" d="M{} {}L{}L{}z"/>)", word_for(wire.ink, kInkNames),
                         tip.x, tip.y, barb(0.45F), barb(-0.45F));
}

Markup draw_writing(const Writing& writing) {
  constexpr std::array kSides = {"", " mid", " right"};
  const layout::Area& area = writing.area;
  const auto columns =
      static_cast<std::size_t>(std::max(area.width / Writing::kAdvance + 0.1F, 0.F));
  return markup(R"(<text class="{}{}{}" x="{}" y="{}">{}</text>)", word_for(writing.ink, kInkNames),
                word_for(writing.side, kSides), writing.is_bold ? " bold" : "",
                area.x + area.width * static_cast<float>(writing.side) / 2,
                area.y + area.height / 2 + Writing::kSize * 0.35F,
                layout::shortened(writing.text, columns));
}

}  // namespace

Pieces draw_picture(const layout::Picture& picture, std::string_view name) {
  Pieces pieces{
      markup(
          R"(<svg class="picture" role="img" aria-label="A picture of the {}. Its text follows." )",
          name),
      markup(R"(width="{0}" height="{1}" viewBox="-1 -1 {0} {1}">)", picture.width + 2,
             picture.height + 2)};
  if (const layout::Area news = picture.news; news.width > 0) {
    pieces.push_back(
        markup(R"(<rect class="news fill-none" x="{}" y="{}" width="{}" height="{}"/>)", news.x,
               news.y, news.width, news.height));
  }
  for (const layout::Tile& tile : picture.tiles) pieces.push_back(draw_tile(tile));
  for (const layout::Wire& wire : picture.wires) pieces.push_back(draw_wire(wire));
  for (const Writing& writing : picture.writing) pieces.push_back(draw_writing(writing));
  pieces.push_back(markup(R"(</svg><div class="in-words">)"));
  for (const layout::PictureLine& line : picture.lines)
    pieces.push_back(markup(R"(<p class="{}">{}</p>)", class_of(line.tone), line.text));
  pieces.push_back(markup("</div>"));
  return pieces;
}

Markup picture_patterns() {
  Markup patterns;
  for (const std::string_view ink : kInkNames) {
    patterns += markup(
        R"svg(<pattern id="hatch-{0}" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">)svg"
        R"(<rect class="{0}" width="1.5" height="6" opacity=".4"/></pattern>)",
        ink);
  }
  return markup(R"(<svg class="patterns" aria-hidden="true">{}</svg>)", patterns);
}

}  // namespace lifeline::exporting
