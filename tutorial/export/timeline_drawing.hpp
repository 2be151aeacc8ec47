// The timeline as SVG shapes, for a picture of its own and for the handout. web/drawing.css has
// their colours.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "export/markup.hpp"
#include "layout/findings.hpp"
#include "layout/timeline.hpp"

namespace lifeline::exporting {

/// The parts are apart so that a page can scroll the lanes under their names and the axis. Each
/// starts at its own origin. Step N is the column from N - 1 to N.
struct TimelineDrawing {
  static constexpr double kAxisHeight = 24;

  double names_width = 0;
  double width = 0;  ///< Of the axis and the lanes.
  double height = 0;
  std::vector<double> lane_tops = {};  ///< And the bottom of the last.
  Pieces names = {};
  Pieces axis = {};
  Pieces lanes = {};
  Pieces remarks = {};  ///< Over the lanes, and over whatever dims their future.

  /// The parts in their places, from one origin.
  [[nodiscard]] Markup whole() const;
};

Markup moved_to(double x, double y, const Markup& shapes);

/// The width of a column in which the words on the bars can be read.
double readable_column(const replay::Trace& trace);

/// The width of a column at which the whole trace is as wide as a slide.
double fitting_column(const replay::Trace& trace);

TimelineDrawing draw_timeline(const replay::Trace& trace, const layout::Timeline& timeline,
                              std::span<const layout::Finding> findings, double column);

/// A generous guess, since the reader's system chooses the font.
double guess_width(std::string_view text, double size);

}  // namespace lifeline::exporting
