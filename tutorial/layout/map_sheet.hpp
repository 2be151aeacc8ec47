// The memory map as it is drawn: titled shelves, on which boxes run from left to right and wrap.
#pragma once

#include <string>
#include <string_view>

#include "layout/picture.hpp"

namespace lifeline::layout {

/// All texts are printable.
struct MapBox {
  std::string text;
  Ink ink = Ink::faded;
  Tile::Fill fill = Tile::Fill::wash;
  Stroke stroke = Stroke::solid;
  std::string tip = {};
  bool is_news = false;
};

class MapSheet {
 public:
  explicit MapSheet(float width);

  void add_title(std::string_view title, std::string_view remark, Tone tone = Tone::faded);

  /// Ends the shelf before it.
  void start_shelf(std::string_view label);

  /// As wide as its text, or as `least`.
  void add(const MapBox& box, float least = 0);

  /// Words with no box.
  void add_words(const std::string& text);

  /// A box at a place of its own on the shelf, from 0 to 1 of the shelf's width, whose text form
  /// is `columns` wide and starts at `column`.
  struct Stretch {
    float from;
    float to;
    std::size_t column;
    std::size_t columns;
  };
  void add_at(const MapBox& box, Stretch stretch);

  /// A request laid against a free run that is too short: `room` fits, and `excess` runs into
  /// something. That is empty where it runs off the end.
  void add_misfit(const std::string& text, Stretch room, Stretch excess, bool is_news);

  [[nodiscard]] float shelf_width() const;
  Picture finish() &&;

  static constexpr std::size_t kLabelColumns = 12;

 private:
  void end_shelf();
  Area take_room(float width);
  [[nodiscard]] Area area_of(Stretch stretch) const;
  void mark_line(bool is_news);
  void draw(const MapBox& box, Area area);
  void append(const std::string& text, bool is_news);

  Picture picture_;
  float x_ = 0;
  bool has_shelf_ = false;
};

}  // namespace lifeline::layout
