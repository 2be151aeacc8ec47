// A drawing as plain data, which the window, the handout and the terminal all show as it is.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "layout/tone.hpp"

namespace lifeline::layout {

/// In pixels at a zoom of one, from the top left corner.
struct Point {
  float x = 0;
  float y = 0;

  bool operator==(const Point&) const = default;
};

struct Area {
  float x = 0;
  float y = 0;
  float width = 0;
  float height = 0;

  bool operator==(const Area&) const = default;
};

/// Each view has a colour for these that reads as text, and a wash of it that text reads on.
enum class Ink : std::uint8_t { plain, faded, good, busy, bad, blue, violet };

constexpr Ink ink_of(Tone tone) {
  switch (tone) {
    case Tone::faded: return Ink::faded;
    case Tone::good: return Ink::good;
    case Tone::busy: return Ink::busy;
    case Tone::bad: return Ink::bad;
    case Tone::plain: break;
  }
  return Ink::plain;
}

enum class Stroke : std::uint8_t { none, solid, thick, dashed, dotted };

/// A rectangle.
struct Tile {
  enum class Fill : std::uint8_t { none, wash, solid, hatched };

  Area area;
  Ink ink = Ink::plain;
  Fill fill = Fill::wash;
  Stroke stroke = Stroke::solid;
  float rounding = 0;
  std::string tip = {};  ///< What pointing at it shows.

  bool operator==(const Tile&) const = default;
};

/// Straight lines from each point to the next.
struct Wire {
  std::vector<Point> points;
  Ink ink = Ink::plain;
  Stroke stroke = Stroke::solid;
  bool has_arrowhead = false;  ///< At the last point.

  bool operator==(const Wire&) const = default;
};

/// One line of fixed-width type, in the middle of its area's height. A view cuts it short if it
/// does not fit the width.
struct Writing {
  enum class Side : std::uint8_t { left, centre, right };

  static constexpr float kSize = 13;       ///< Of the type, as CSS measures it.
  static constexpr float kAdvance = 7.8F;  ///< The width of a column.
  static constexpr float kLine = 18;

  Area area;
  std::string text;
  Ink ink = Ink::plain;
  Side side = Side::left;
  bool is_bold = false;

  bool operator==(const Writing&) const = default;
};

inline constexpr std::size_t kPictureColumns = 76;

struct PictureLine {
  std::string text;
  Tone tone = Tone::plain;
  bool is_news = false;  ///< This step changes it, so a terminal scrolls to it.

  bool operator==(const PictureLine&) const = default;
};

/// The tiles are drawn first, then the wires, then the writing. All texts are printable.
struct Picture {
  float width = 0;
  float height = 0;
  std::vector<Tile> tiles;
  std::vector<Wire> wires;
  std::vector<Writing> writing;
  Area news;  ///< What this step changes, for a view to scroll to. Empty if it changes nothing.

  /// The same for a terminal or a screen reader, in lines of up to `kPictureColumns`.
  std::vector<PictureLine> lines;

  bool operator==(const Picture&) const = default;
};

}  // namespace lifeline::layout
