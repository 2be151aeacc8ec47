// A chart as it is drawn, from the top down, and the same as lines of text.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "layout/picture.hpp"

namespace lifeline::layout {

/// "0.45 ns", "12 µs", "870 ms".
std::string duration_text(double seconds);

/// To two figures, and from 100 on in whole numbers: "0.45", "27", "1200".
std::string rough_text(double number);

/// All texts are printable.
class ChartSheet {
 public:
  explicit ChartSheet(float width);

  void add_heading(std::string_view text);

  /// Wrapped.
  void add_text(std::string_view text, Tone tone = Tone::faded);

  /// `share` is from 0 to 1.
  void add_bar(std::string_view label, std::string_view value, double share, Ink ink);

  /// The first cell is at the left, and each of the others at the right of a narrow column.
  void add_row(const std::vector<std::string>& cells, bool is_header = false);

  struct Series {
    std::string name;
    std::span<const double> seconds;  ///< One a day, above zero.
    double quoted;                    ///< The article's figure, drawn as a dashed level.
    Ink ink;
  };

  /// Times against days, on a scale of powers of ten. The series are equally long.
  void add_plot(std::span<const Series> series, std::size_t days);

  void add_gap();

  Picture finish() &&;

 private:
  void write_wrapped(std::string_view text, Tone tone, bool is_bold);
  void list_days(std::span<const Series> series);
  Area take_line(float height = Writing::kLine);

  Picture picture_;
};

}  // namespace lifeline::layout
