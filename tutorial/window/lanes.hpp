// Paints what layout/timeline.hpp lays out.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>

#include "layout/timeline.hpp"
#include "window/draw.hpp"

namespace lifeline::window {

using replay::StepNumber;

/// Where the steps lie across the window. Step N is the column from N - 1 to N.
struct Axis {
  Rect plot;
  double start = 0;  ///< What is at the plot's left edge.
  double column = 1;

  /// Far outside the plot it is only roughly right, so that floats stay exact enough to draw with.
  [[nodiscard]] float x_of(double position) const {
    constexpr double kFar = 2000;
    return std::round(plot.left + static_cast<float>(std::clamp((position - start) * column, -kFar,
                                                                plot.width() + kFar)));
  }
  [[nodiscard]] double position_at(float x) const { return start + (x - plot.left) / column; }
  [[nodiscard]] StepNumber step_at(float x) const {
    return static_cast<StepNumber>(std::clamp(position_at(x) + 1, 1.0, replay::kNever - 1.0));
  }
  [[nodiscard]] Rect across(layout::Stretch steps, Rect row) const {
    return {x_of(steps.first - 1.0), row.top, x_of(steps.last), row.bottom};
  }
  [[nodiscard]] bool shows(layout::Stretch steps) const {
    return steps.last >= start && steps.first - 1.0 <= position_at(plot.right);
  }
};

enum class Room : std::uint8_t { tight, usual };

/// What the height of a lane depends on, whichever part of it is in sight.
struct LaneShape {
  bool is_calls;
  std::uint32_t call_rows;
  bool has_gaps;
};

LaneShape shape_of(const layout::LaneIndex& index, replay::Index lane);

/// Any height from the tight one up will do.
float height_of(const Look& look, LaneShape shape, Room room);

/// "120 calls", or "8 steps of its life".
std::string fold_label(const layout::Fold& fold, LaneShape shape);

class LanePainter {
 public:
  LanePainter(const Look& look, const replay::Trace& trace, const Axis& axis,
              const layout::Lane& lane, LaneShape shape, Rect row);

  /// Its second line leaves `taken` free on the right.
  void draw_name(Rect rect, float taken, bool is_current) const;
  void draw(StepNumber position) const;

  /// Apart from the rest, because their words reach into the future, which is dimmed.
  void draw_gaps(StepNumber position) const;

  /// The step whose bar or mark is at `point`; zero if there is none.
  [[nodiscard]] StepNumber step_under(ImVec2 point) const;

  /// Null if there is none.
  [[nodiscard]] const layout::Fold* fold_under(ImVec2 point) const;

 private:
  [[nodiscard]] Rect rect_of(layout::Stretch steps, std::uint32_t depth) const;
  [[nodiscard]] Rect rect_of(const layout::Fold& fold) const;
  void draw_fold(const layout::Fold& fold) const;
  void draw_life() const;
  void draw_tallies(Rect line) const;
  void draw_bar(const layout::Bar& bar, bool is_current) const;
  void draw_marks() const;

  const Look& look_;
  const replay::Trace& trace_;
  const Axis& axis_;
  const layout::Lane& lane_;
  LaneShape shape_;
  Rect marks_;
  Rect band_;
  Rect gaps_;
};

}  // namespace lifeline::window
