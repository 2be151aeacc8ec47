#include "window/lane_board.hpp"

#include <algorithm>
#include <utility>

namespace lifeline::window {

void LaneBoard::keep_up_with(const course::Tour& tour) {
  const course::Player& player = tour.player();
  if (!index_ || turn_ != tour.turn()) {
    turn_ = tour.turn();
    filter_ = {};
    collapsed_ = {};
  } else if (index_->horizon() == player.horizon() && findings_ == player.findings().size()) {
    return;
  }
  findings_ = player.findings().size();
  index_.emplace(player.trace(), player.horizon(), player.findings());
  list_again();
}

void LaneBoard::set_filter(layout::LaneFilter filter) {
  if (filter == filter_) return;
  filter_ = std::move(filter);
  list_again();
}

void LaneBoard::toggle(replay::Index object) {
  collapsed_.toggle(object);
  list_again();
}

void LaneBoard::toggle_all() {
  collapsed_.set_all(!list_.hides_members());
  list_again();
}

bool LaneBoard::toggle_at(replay::StepNumber step) {
  std::optional<std::size_t> row = list_.row_of(index(), index().lane_of_step(step));
  if (row && list_.rows[*row].members == 0)
    row = list_.row_of(index(), index().lanes()[list_.rows[*row].lane].owner);
  if (row) toggle(index().lanes()[list_.rows[*row].lane].object);
  return row.has_value();
}

std::optional<replay::StepNumber> LaneBoard::best_match() const {
  std::optional<replay::StepNumber> best;
  if (filter_.name.empty()) return best;
  for (const layout::ListedLane& row : list_.rows) {
    const layout::LaneHead& head = index().lanes()[row.lane];
    if (head.object == replay::kNone || head.first == 0) continue;
    // It has the text in it, so one of the same length is the same.
    if (index().trace().objects[head.object].name.size() == filter_.name.size()) return head.first;
    if (!best) best = head.first;
  }
  return best;
}

std::optional<replay::StepNumber> LaneBoard::neighbour_of(replay::StepNumber step,
                                                          bool is_next) const {
  const auto& rows = list_.rows;
  const auto& heads = index().lanes();
  const replay::Index own = index().lane_of_step(step);
  // From a thread's lane, which is above all objects, the way leads on from this step in time.
  const auto place =
      heads[own].object == replay::kNone
          ? std::ranges::find_if(rows,
                                 [&](const layout::ListedLane& row) {
                                   return heads[row.lane].object != replay::kNone &&
                                          heads[row.lane].first > step;
                                 })
          : std::ranges::lower_bound(rows, is_next ? own + 1 : own, {}, &layout::ListedLane::lane);
  const auto start = static_cast<std::size_t>(place - rows.begin());
  for (std::size_t tried = 0; tried < rows.size(); ++tried) {
    const std::size_t row =
        (is_next ? start + tried : start + rows.size() - 1 - tried) % rows.size();
    const layout::LaneHead& head = heads[rows[row].lane];
    if (head.object != replay::kNone && head.first != 0) return head.first;
  }
  return std::nullopt;
}

void LaneBoard::list_again() {
  list_ = layout::list_lanes(index(), filter_, collapsed_);
  ++edition_;
}

}  // namespace lifeline::window
