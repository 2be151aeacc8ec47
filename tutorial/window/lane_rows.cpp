#include "window/lane_rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "window/lanes.hpp"

namespace lifeline::window {
namespace {

/// The first names and the last, which have the highest numbers, stand for all.
float width_for_names(const Look& look, const layout::LaneIndex& index) {
  constexpr replay::Index kSample = 100;
  const auto count = static_cast<replay::Index>(index.lanes().size());
  float width = look.px(104);
  for (replay::Index lane = 0; lane < count; ++lane) {
    if (lane == kSample) lane = std::max(lane, count - kSample);
    width = std::max(width, text_width(look.bold, index.name_of(lane)) +
                                look.px(10) * static_cast<float>(index.lanes()[lane].indent + 1));
  }
  return std::round(std::min(width, look.px(220)));
}

}  // namespace

void LaneRows::fit(const Look& look, const LaneBoard& board, Rect frame) {
  const bool is_same =
      edition_ == board.edition() && scale_ == look.scale && frame_.height() == frame.height();
  frame_ = frame;
  if (is_same) return;
  edition_ = board.edition();
  if (std::exchange(filter_, board.filter()) != board.filter()) scroll_ = 0;
  scale_ = look.scale;
  names_width_ = width_for_names(look, board.index());
  measure(look, board);
  scroll_by(0);
}

// Objects' lanes share what height there is to spare, and close up if there is too little.
void LaneRows::measure(const Look& look, const LaneBoard& board) {
  const auto& rows = board.list().rows;
  double spare = frame_.height();
  double objects = 0;
  for (const layout::ListedLane& row : rows) {
    const LaneShape shape = shape_of(board.index(), row.lane);
    spare -= height_of(look, shape, Room::usual);
    objects += shape.is_calls ? 0 : 1;
  }
  const double extra = std::min<double>(std::floor(spare / std::max(objects, 1.0)), look.px(24));
  tops_.assign(1, 0);
  for (const layout::ListedLane& row : rows) {
    const LaneShape shape = shape_of(board.index(), row.lane);
    const double share = height_of(look, shape, Room::usual) + (shape.is_calls ? 0 : extra);
    tops_.push_back(tops_.back() + std::max<double>(share, height_of(look, shape, Room::tight)));
  }
}

std::size_t LaneRows::first() const {
  return static_cast<std::size_t>(std::ranges::upper_bound(tops_, scroll_) - tops_.begin()) - 1;
}

std::size_t LaneRows::end() const {
  const auto below = std::ranges::lower_bound(tops_, scroll_ + frame_.height());
  return std::min(static_cast<std::size_t>(below - tops_.begin()), tops_.size() - 1);
}

Rect LaneRows::rect_of(std::size_t row) const {
  constexpr double kFar = 10000;
  const float top = frame_.top + static_cast<float>(std::clamp(tops_[row] - scroll_, -kFar, kFar));
  return {frame_.left, top, frame_.right, top + static_cast<float>(tops_[row + 1] - tops_[row])};
}

void LaneRows::reveal(std::size_t row, float covered) {
  scroll_by(std::min(tops_[row] - covered - scroll_,
                     std::max(tops_[row + 1] - frame_.height() - scroll_, 0.0)));
}

void LaneRows::scroll_by(double distance) {
  scroll_ = std::max(std::round(std::min(scroll_ + distance, tops_.back() - frame_.height())), 0.0);
}

void LaneRows::draw_scroll_bar(const Look& look) {
  const double hidden = tops_.back() - frame_.height();
  if (hidden < 1) return;
  const Rect strip{frame_.right, frame_.top, frame_.right + ImGui::GetStyle().ScrollbarSize,
                   frame_.bottom};
  const float length =
      std::max(static_cast<float>(strip.height() * strip.height() / tops_.back()), look.px(18));
  const float travel = std::max(strip.height() - length, 1.F);
  const auto thumb = [&] {
    const float top = strip.top + static_cast<float>(scroll_ / hidden) * travel;
    return Rect{strip.left, top, strip.right, top + length};
  };
  ImGui::SetCursorScreenPos(strip.min());
  ImGui::InvisibleButton("scroll lanes", strip.size());
  const ImVec2 mouse = ImGui::GetMousePos();
  const bool is_on_thumb = ImGui::IsItemActivated() && thumb().contains(mouse);
  if (ImGui::IsItemActivated()) grip_ = is_on_thumb ? mouse.y - thumb().top : length / 2;
  if (ImGui::IsItemActive() && ImGui::IsMousePosValid())
    scroll_by((mouse.y - grip_ - thumb().top) / travel * hidden);
  fill(thumb().inset(look.px(2), 0),
       with_alpha(colour::kFaded, ImGui::IsItemHovered() ? 0.7F : 0.4F), look.px(3));
}

}  // namespace lifeline::window
