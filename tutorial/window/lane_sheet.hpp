#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "window/desk.hpp"
#include "window/lane_rows.hpp"
#include "window/lanes.hpp"

namespace lifeline::window {

/// One frame of the lanes. It lays out and draws only those in sight, and of them only the steps in
/// sight.
class LaneSheet {
 public:
  /// Scrolls `rows` to the current step first, if `follows`.
  LaneSheet(Desk& desk, const Axis& axis, LaneRows& rows, Rect frame, bool follows);

  /// `is_hovered` is whether the mouse rests on the plot.
  void draw(bool is_hovered);

 private:
  struct Shown {
    layout::ListedLane listed;
    LaneShape shape;
    Rect rect;
    layout::Lane lane;
  };

  [[nodiscard]] Shown lay_out(std::size_t row, LaneShape shape, Rect rect) const;
  [[nodiscard]] LanePainter painter_of(const Shown& shown) const;
  [[nodiscard]] std::optional<std::size_t> row_of_step(StepNumber step) const;
  [[nodiscard]] std::optional<std::size_t> row_to_follow() const;
  [[nodiscard]] float middle_of(replay::Index lane) const;

  /// Calls `draw` for each lane, with the drawing kept off the pinned lane if it is another.
  void for_each_lane(Rect clip, const auto& draw) const;

  void draw_backdrop() const;
  void draw_triggers(const Shown& shown) const;
  void draw_name(const Shown& shown);
  void draw_future() const;
  void draw_flags(const Shown& shown) const;
  void draw_detail(bool is_hovered) const;

  Desk& desk_;
  const Look& look_;
  LaneBoard& board_;
  const layout::LaneIndex& index_;
  const Axis& axis_;
  const LaneRows& rows_;
  Rect frame_;
  StepNumber position_;
  replay::Index current_ = replay::kNone;  // The listed lane that stands for the current step.
  layout::Sight sight_;
  std::vector<layout::Stretch> unwinding_;
  std::vector<Shown> shown_;

  // Among many lanes, that of the current thread stays at the top.
  std::optional<Shown> pinned_;

  // What a click has asked for. It waits until all is drawn.
  std::optional<replay::Index> to_toggle_;
  std::optional<StepNumber> to_seek_;
};

}  // namespace lifeline::window
