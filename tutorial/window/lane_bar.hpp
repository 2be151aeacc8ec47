#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "window/desk.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

/// The row above the timeline that searches, filters and collapses its lanes.
class LaneBar {
 public:
  /// Cuts its row from the top of `rest`, unless a few lanes are all shown and nobody searches.
  /// Returns whether it did.
  bool draw(Desk& desk, Rect& rest);

 private:
  void draw_search_box(Desk& desk, Rect box);

  std::array<char, 128> text_{};
};

/// The list of types and threads to filter the lanes by, over the window.
class FilterMenu {
 public:
  void draw(Desk& desk);

 private:
  struct Entry {
    std::string label;
    std::string remark;
    layout::LaneFilter filter;  ///< What choosing it leads to.
    bool is_in_force;
    std::string_view heading = {};  ///< Of the section that it starts.
  };

  void list(const LaneBoard& board);
  void draw_entries(Desk& desk, Rect frame);

  std::vector<Entry> entries_;  // Empty while it is closed.
  std::size_t selected_ = 0;
};

}  // namespace lifeline::window
