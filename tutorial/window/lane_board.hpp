#pragma once

#include <cstddef>
#include <optional>

#include "course/tour.hpp"
#include "layout/lane_list.hpp"

namespace lifeline::window {

/// The lanes of the show up to its horizon, and which of them the learner has asked to see.
class LaneBoard {
 public:
  /// Call before any other use, whenever the tour may have changed. It costs nothing if it has not.
  /// Another show starts with all its lanes.
  void keep_up_with(const course::Tour& tour);

  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): it throws before `keep_up_with`.
  [[nodiscard]] const layout::LaneIndex& index() const { return index_.value(); }
  [[nodiscard]] const layout::LaneList& list() const { return list_; }
  [[nodiscard]] const layout::LaneFilter& filter() const { return filter_; }
  [[nodiscard]] const layout::Collapsed& collapsed() const { return collapsed_; }

  /// Changes whenever the list does.
  [[nodiscard]] int edition() const { return edition_; }

  /// Whether there are more lanes than one would scroll through.
  [[nodiscard]] bool is_crowded() const { return index().lanes().size() > kMostUncrowded; }

  void set_filter(layout::LaneFilter filter);
  void toggle(replay::Index object);

  /// Expands everything if anything is collapsed, and else collapses everything.
  void toggle_all();

  /// Collapses or expands the nearest owner of the step's lane, which may be that lane itself.
  /// Returns false if there is none.
  bool toggle_at(replay::StepNumber step);

  /// The first step of the object whose name is the one searched for, or else of the first that is
  /// listed. Empty if no name is searched for.
  [[nodiscard]] std::optional<replay::StepNumber> best_match() const;

  /// The first step of the next object in the list, or of the one before, going round at the ends.
  [[nodiscard]] std::optional<replay::StepNumber> neighbour_of(replay::StepNumber step,
                                                               bool is_next) const;

 private:
  static constexpr std::size_t kMostUncrowded = 60;

  void list_again();

  int turn_ = 0;
  std::size_t findings_ = 0;
  std::optional<layout::LaneIndex> index_;
  layout::LaneFilter filter_;
  layout::Collapsed collapsed_;
  layout::LaneList list_;
  int edition_ = 0;
};

}  // namespace lifeline::window
