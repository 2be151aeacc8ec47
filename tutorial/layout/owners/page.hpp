// Where everything of a chapter goes. It does not depend on the step, so nodes stay put.
#pragma once

#include <map>
#include <vector>

#include "layout/owners/seating.hpp"
#include "layout/owners/wiring.hpp"

namespace lifeline::layout::owners {

inline constexpr float kPadding = 7;
inline constexpr float kRow = 16;
inline constexpr float kHead = 2 * kRow + 6;  ///< An object's name and state.

/// In columns, beside a slot's name: "null", "dangles".
inline constexpr std::size_t kRemarkColumns = 7;

struct Box {
  Cell cell;
  Area area = {};
  std::vector<Index> rows = {};  ///< An object's slots, in rising order.
  std::vector<Hold> ports = {};  ///< Each kind of reference to it ends at a place of its own.
};

class Page {
 public:
  /// The nodes start at `top`.
  Page(const Graph& graph, const Chapter& chapter, float width, float top);

  [[nodiscard]] const std::map<Index, Box>& boxes() const { return boxes_; }
  [[nodiscard]] const Gutters& gutters() const { return gutters_; }

  /// Empty if the page does not have the slot.
  [[nodiscard]] Area area_of(Index slot) const;

  /// For a slot and a node that are both on the page.
  [[nodiscard]] Connection connection(Index slot, Index target) const;

 private:
  void measure(const Chapter& chapter);
  void arrange(const Chapter& chapter, std::size_t columns, float top);
  void place(const Wiring& wiring, float top);
  [[nodiscard]] float width() const;

  const Graph& graph_;
  std::map<Index, Box> boxes_;
  std::map<Index, float> least_widths_;
  Gutters gutters_;
};

}  // namespace lifeline::layout::owners
