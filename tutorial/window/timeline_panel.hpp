#pragma once

#include <optional>

#include "window/desk.hpp"
#include "window/lane_bar.hpp"
#include "window/lane_rows.hpp"
#include "window/lanes.hpp"

namespace lifeline::window {

/// The axis of steps with its lanes, and the zooming, panning and scrubbing of it.
class TimelinePanel {
 public:
  void draw(Desk& desk, Rect rest);

 private:
  void aim(Desk& desk, Rect plot);
  void zoom(Desk& desk, double factor, float around);
  void keep_in_range(Desk& desk);
  void take_mouse(Desk& desk, const char* id, Rect rect);
  void draw_axis(Desk& desk, Rect strip) const;
  void draw_lanes(Desk& desk, Rect frame);
  void draw_scroll_bar(Desk& desk, Rect strip);

  /// The number of columns that can be panned over, and the column width that shows them all.
  [[nodiscard]] double extent(Desk& desk) const;
  [[nodiscard]] double fitting_column(Desk& desk) const;

  Axis axis_;
  LaneBar bar_;
  LaneRows rows_;
  std::optional<double> chosen_column_;  // Before scaling. Empty until the learner zooms.
  bool is_scrubbing_ = false;
};

}  // namespace lifeline::window
