// The lanes that a view lists, after a search, a filter and the collapsing of members.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "layout/lane_index.hpp"

namespace lifeline::layout {

/// A lane passes if it meets all three. A thread's own lane has no type.
struct LaneFilter {
  std::string name = {};  ///< Part of the name. The case of ASCII letters does not count.
  std::optional<std::string> type = {};
  std::optional<std::uint32_t> thread = {};  ///< Some step in the lane runs on it.

  [[nodiscard]] bool is_set() const { return !name.empty() || type || thread; }
  bool operator==(const LaneFilter&) const = default;
};

/// Which objects hide their members. It names objects, so it holds for any horizon.
class Collapsed {
 public:
  [[nodiscard]] bool has(Index object) const { return all_ != exceptions_.contains(object); }

  void toggle(Index object);
  void set_all(bool on);

  bool operator==(const Collapsed&) const = default;

 private:
  bool all_ = false;
  std::set<Index> exceptions_;
};

struct ListedLane {
  Index lane;
  Index members = 0;  ///< How many lanes that pass the filter lie under it, hidden or not.

  bool operator==(const ListedLane&) const = default;
};

struct LaneList {
  std::vector<ListedLane> rows;  ///< In the order of the index.
  std::size_t matches = 0;       ///< The lanes that pass the filter, hidden or not.
  bool has_members = false;      ///< Whether there is anything to collapse.

  [[nodiscard]] bool hides_members() const { return rows.size() < matches; }

  /// The row of the lane, or else of its nearest owner that is listed.
  [[nodiscard]] std::optional<std::size_t> row_of(const LaneIndex& index, Index lane) const;
};

/// A lane is hidden only by an owner that passes the filter, so a search finds collapsed members.
LaneList list_lanes(const LaneIndex& index, const LaneFilter& filter, const Collapsed& collapsed);

struct TypeCount {
  std::string type;  ///< As `LaneFilter` takes it, and not yet printable.
  std::size_t objects;

  bool operator==(const TypeCount&) const = default;
};

/// The types of the objects that have a lane, by name.
std::vector<TypeCount> types_of(const LaneIndex& index);

}  // namespace lifeline::layout
