#include "layout/map_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

constexpr float kShelfLeft = 92;
constexpr float kShelfHeight = 28;
constexpr float kBoxGap = 4;

float room_for(std::string_view text) {
  return Writing::kAdvance * static_cast<float>(width_of(text)) + 1;
}

/// It keeps the number that tells one object from another: "letter#2" in four columns is "le#2".
std::string abbreviated(std::string_view name, std::size_t columns) {
  if (width_of(name) <= columns) return std::string(name);
  const std::size_t mark = name.rfind('#');
  if (mark == std::string_view::npos || width_of(name.substr(mark)) >= columns)
    return columns > 1 ? shortened(name, columns) : std::string(first_columns(name, columns));
  const std::string_view number = name.substr(mark);
  return std::string(first_columns(name, columns - width_of(number))).append(number);
}

}  // namespace

MapSheet::MapSheet(float width) { picture_.width = std::max(width, 400.0F); }

float MapSheet::shelf_width() const { return picture_.width - kShelfLeft - 2; }

void MapSheet::end_shelf() {
  if (std::exchange(has_shelf_, false)) picture_.height += kShelfHeight;
}

void MapSheet::add_title(std::string_view title, std::string_view remark, Tone tone) {
  end_shelf();
  if (picture_.height > 0) picture_.height += 8;
  const std::string name = shortened(title, 28);
  const float left = room_for(name) + 12;
  picture_.writing.push_back(
      {{0, picture_.height, left, Writing::kLine}, name, Ink::plain, Writing::Side::left, true});
  picture_.writing.push_back({{left, picture_.height, picture_.width - left, Writing::kLine},
                              std::string(remark),
                              ink_of(tone)});
  picture_.lines.push_back({shortened(fmt::format("{}: {}", name, remark), kPictureColumns),
                            tone == Tone::faded ? Tone::plain : tone});
  picture_.height += Writing::kLine + 4;
}

void MapSheet::start_shelf(std::string_view label) {
  end_shelf();
  has_shelf_ = true;
  x_ = kShelfLeft;
  picture_.writing.push_back({{0, picture_.height, kShelfLeft - 4, kShelfHeight - kBoxGap},
                              std::string(label),
                              Ink::faded});
  picture_.lines.push_back({fmt::format("{:<{}}", label, kLabelColumns - 1)});
}

Area MapSheet::take_room(float width) {
  width = std::min(width, shelf_width());
  if (x_ + width > kShelfLeft + shelf_width() + 0.5F) {
    picture_.height += kShelfHeight;
    x_ = kShelfLeft;
  }
  const Area area{x_, picture_.height, width, kShelfHeight - kBoxGap};
  x_ += width + kBoxGap;
  return area;
}

void MapSheet::draw(const MapBox& box, Area area) {
  picture_.tiles.push_back(
      {area, box.ink, box.fill, box.is_news ? Stroke::thick : box.stroke, 4, box.tip});
  const bool is_plain = box.fill == Tile::Fill::wash && box.ink != Ink::faded;
  if (area.width >= 2 * Writing::kAdvance) {
    picture_.writing.push_back(
        {area, box.text, is_plain ? Ink::plain : box.ink, Writing::Side::centre, box.is_news});
  }
  if (box.is_news) picture_.news = area;
}

void MapSheet::append(const std::string& text, bool is_news) {
  if (width_of(picture_.lines.back().text) + 1 + width_of(text) > kPictureColumns) {
    picture_.lines.push_back({std::string(kLabelColumns - 1, ' ')});
  }
  picture_.lines.back().text += " " + text;
  mark_line(is_news);
}

void MapSheet::mark_line(bool is_news) {
  if (!is_news) return;
  picture_.lines.back().tone = Tone::busy;
  picture_.lines.back().is_news = true;
}

void MapSheet::add(const MapBox& box, float least) {
  MapBox fitted = box;
  fitted.text = shortened(box.text, 40);
  draw(fitted, take_room(std::max(least, room_for(fitted.text) + 12)));
  append(fmt::format("[{}]{}", fitted.text, box.is_news ? "*" : ""), box.is_news);
}

void MapSheet::add_words(const std::string& text) {
  picture_.writing.push_back({take_room(room_for(text)), text, Ink::faded});
  append(text, false);
}

Area MapSheet::area_of(Stretch stretch) const {
  const float width = (stretch.to - stretch.from) * shelf_width();
  return {kShelfLeft + stretch.from * shelf_width(), picture_.height, std::max(width - 2, 1.0F),
          kShelfHeight - kBoxGap};
}

void MapSheet::add_at(const MapBox& box, Stretch stretch) {
  const Area area = area_of(stretch);
  MapBox fitted = box;
  fitted.text = abbreviated(box.text, static_cast<std::size_t>(area.width / Writing::kAdvance));
  draw(fitted, area);
  mark_line(box.is_news);

  std::string& line = picture_.lines.back().text;
  const std::size_t start = kLabelColumns + stretch.column;
  if (width_of(line) > start) return;
  line.append(start - width_of(line), ' ');
  const bool is_free = box.fill == Tile::Fill::none;
  if (stretch.columns < 3) {
    line.append(stretch.columns, is_free ? '.' : '#');
    return;
  }
  line += fmt::format(is_free ? fmt::runtime(" {:^{}} ") : fmt::runtime("[{:^{}}]"),
                      abbreviated(box.text, stretch.columns - 2), stretch.columns - 2);
}

void MapSheet::add_misfit(const std::string& text, Stretch room, Stretch excess, bool is_news) {
  add_at({text, Ink::bad, Tile::Fill::wash, Stroke::solid, "Only this much is free here"}, room);
  const Area area = area_of(excess);
  if (excess.to > excess.from) {
    picture_.tiles.push_back(
        {area, Ink::bad, Tile::Fill::hatched, Stroke::dashed, 4, "The rest would need this too"});
  }
  PictureLine& line = picture_.lines.back();
  line.text.append(excess.columns, 'x');
  line.tone = Tone::bad;
  line.is_news = is_news;
  if (is_news) picture_.news = area_of(room);
}

Picture MapSheet::finish() && {
  end_shelf();
  for (PictureLine& line : picture_.lines) line.text.erase(line.text.find_last_not_of(' ') + 1);
  return std::move(picture_);
}

}  // namespace lifeline::layout
