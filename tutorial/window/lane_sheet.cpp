#include "window/lane_sheet.hpp"

#include <fmt/format.h>

#include "layout/detail.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

constexpr float kNameMargin = 8;  // How far the light under the mouse reaches left of a name.
constexpr std::uint32_t kPinnedCallRows = 2;
constexpr std::uint32_t kMostNestedBars = 12;

/// A small triangle: it points down at members that are shown, and right if they are hidden.
void draw_twisty(const Look& look, ImVec2 at, bool is_collapsed, Colour colour) {
  const float half = look.px(4);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 corner{at.x - half, at.y - half};
  if (is_collapsed) {
    list.AddTriangleFilled(corner, {at.x + half, at.y}, {at.x - half, at.y + half}, colour);
  } else {
    list.AddTriangleFilled(corner, {at.x + half, at.y - half}, {at.x, at.y + half}, colour);
  }
}

bool has_loud_mark(const layout::Lane& lane, layout::Stretch steps) {
  auto mark = std::ranges::lower_bound(lane.marks, steps.first, {}, &layout::Mark::step);
  for (; mark != lane.marks.end() && mark->step <= steps.last; ++mark) {
    if (layout::is_loud(mark->kind)) return true;
  }
  return false;
}

}  // namespace

void LaneSheet::for_each_lane(Rect clip, const auto& draw) const {
  if (pinned_) {
    const Clip top({clip.left, clip.top, clip.right, pinned_->rect.bottom});
    draw(*pinned_);
    clip.top = pinned_->rect.bottom;
  }
  const Clip rest(clip);
  for (const Shown& shown : shown_) draw(shown);
}

LaneSheet::LaneSheet(Desk& desk, const Axis& axis, LaneRows& rows, Rect frame, bool follows)
    : desk_(desk),
      look_(desk.look),
      board_(desk.board()),
      index_(board_.index()),
      axis_(axis),
      rows_(rows),
      frame_(frame),
      position_(desk.player().position()),
      sight_{{axis.step_at(axis.plot.left), axis.step_at(axis.plot.right)},
             static_cast<StepNumber>(std::ceil(look_.px(kNarrowestBar) / axis.column))},
      unwinding_(layout::unwinding_in(index_, sight_)) {
  const layout::LaneList& list = board_.list();
  if (const auto row = row_of_step(position_)) current_ = list.rows[*row].lane;

  const replay::Index thread = index_.lane_of_thread(desk.trace().step(position_).thread);
  LaneShape pin = shape_of(index_, thread);
  pin.call_rows = std::min(pin.call_rows, kPinnedCallRows);
  const float pin_height = height_of(look_, pin, Room::usual);
  const auto pin_row = board_.is_crowded() && pin_height < frame.height() / 2
                           ? list.row_of(index_, thread)
                           : std::nullopt;
  if (const auto row = pin_row ? row_to_follow() : row_of_step(position_); row && follows)
    rows.reveal(*row, pin_row && row != pin_row ? pin_height : 0);
  if (pin_row && rows.rect_of(*pin_row).bottom < frame.top + pin_height)
    pinned_ = lay_out(*pin_row, pin, Rect(frame).cut_top(pin_height));
  for (std::size_t row = rows.first(); row < rows.end(); ++row)
    shown_.push_back(lay_out(row, shape_of(index_, list.rows[row].lane), rows.rect_of(row)));
}

LaneSheet::Shown LaneSheet::lay_out(std::size_t row, LaneShape shape, Rect rect) const {
  const layout::ListedLane listed = board_.list().rows[row];
  layout::Sight sight = sight_;
  sight.depth = shape.is_calls ? shape.call_rows : kMostNestedBars;
  return {listed, shape, rect, layout::lay_out_lane(index_, listed.lane, sight)};
}

LanePainter LaneSheet::painter_of(const Shown& shown) const {
  return {look_, index_.trace(), axis_, shown.lane, shown.shape, shown.rect};
}

std::optional<std::size_t> LaneSheet::row_of_step(StepNumber step) const {
  return board_.list().row_of(index_, index_.lane_of_step(step));
}

// With the thread's lane pinned, the list stays with the object that was busy last.
std::optional<std::size_t> LaneSheet::row_to_follow() const {
  constexpr StepNumber kFarthestBack = 200;
  for (StepNumber back = 0; back < std::min(position_, kFarthestBack); ++back) {
    if (index_.lane_of_step(position_ - back) < index_.thread_count()) continue;
    if (const auto row = row_of_step(position_ - back)) return row;
  }
  return row_of_step(position_);
}

float LaneSheet::middle_of(replay::Index lane) const {
  if (pinned_ && pinned_->listed.lane == lane) return pinned_->rect.centre().y;
  const auto row = board_.list().row_of(index_, lane);
  return std::clamp(row ? rows_.rect_of(*row).centre().y : frame_.top, frame_.top, frame_.bottom);
}

void LaneSheet::draw(bool is_hovered) {
  draw_backdrop();
  for_each_lane(axis_.plot, [this](const Shown& shown) { draw_triggers(shown); });
  for_each_lane(frame_.inset(-look_.px(kNameMargin), 0), [this](const Shown& shown) {
    fill(Rect(shown.rect).cut_bottom(1), colour::kRule);
    draw_name(shown);
  });
  for_each_lane(axis_.plot, [this](const Shown& shown) { painter_of(shown).draw(position_); });
  draw_future();
  for_each_lane(axis_.plot, [this](const Shown& shown) {
    draw_flags(shown);
    painter_of(shown).draw_gaps(position_);
  });
  if (pinned_) fill(Rect(pinned_->rect).cut_bottom(1), with_alpha(colour::kFaded, 0.6F));
  if (shown_.empty()) {
    write(Rect(axis_.plot).cut_top(look_.px(48)).inset(look_.px(12), 0), look_.italic,
          colour::kFaded,
          desk_.player().future_is_hidden() ? "No lane so far matches. Esc shows them all."
                                            : "No lane matches. Esc shows them all.");
  }
  draw_detail(is_hovered);
  if (to_toggle_) board_.toggle(*to_toggle_);
  if (to_seek_) desk_.seek(*to_seek_);
}

void LaneSheet::draw_backdrop() const {
  const Rect view = axis_.plot;
  const Clip clip(view);
  for (const layout::Stretch steps : unwinding_)
    fill(axis_.across(steps, view), with_alpha(colour::kBad, 0.1F));
  Rect playhead = axis_.across({position_, position_}, view);
  fill(playhead, with_alpha(colour::kText, 0.1F));
  fill(playhead.cut_left(look_.px(1)), with_alpha(colour::kText, 0.35F));
  fill(playhead.cut_right(look_.px(1)), with_alpha(colour::kText, 0.35F));
}

// A dotted line down from the step that causes an object's step to that step's bar.
void LaneSheet::draw_triggers(const Shown& shown) const {
  if (axis_.column < look_.px(12)) return;
  for (const auto [step, from] : shown.lane.triggers) {
    if (!axis_.shows({step, step}) || !board_.list().row_of(index_, from)) continue;
    const float x = axis_.x_of(step - 1.0);
    dashed_line({x, middle_of(from)}, {x, shown.rect.centre().y}, colour::kFaded, look_.px(2),
                look_.px(1));
  }
}

void LaneSheet::draw_name(const Shown& shown) {
  const Rect names{frame_.left, frame_.top, axis_.plot.left - look_.px(6), frame_.bottom};
  const Rect cell{names.left, shown.rect.top, names.right, shown.rect.bottom};
  const auto [lane, members] = shown.listed;
  const bool is_collapsed = members > 0 && board_.collapsed().has(shown.lane.object);
  const bool is_pointed_at = ImGui::IsWindowHovered() && names.contains(ImGui::GetMousePos());
  float taken = 0;
  if (is_collapsed || (members > 0 && (is_pointed_at || board_.is_crowded()))) {
    const std::string count = is_collapsed ? std::to_string(members) : "";
    taken = text_width(look_.small, count) + look_.px(18);
    Rect twisty = Rect(cell).cut_right(taken).inset(0, cell.height() / 2);
    twisty.bottom += look_.px(18);
    const Touch state = touch(look_, twisty, is_collapsed ? colour::kButton : 0);
    if (state.clicked) to_toggle_ = shown.lane.object;
    if (state.hovered) {
      tooltip(look_, {twisty.left, twisty.bottom}, {},
              fmt::format("{} its {} member{} (X; M for every owner)",
                          is_collapsed ? "Show" : "Hide", members, members == 1 ? "" : "s"));
    }
    draw_twisty(look_, twisty.cut_left(look_.px(16)).centre(), is_collapsed, colour::kFaded);
    write(twisty, look_.small, colour::kText, count);
  }
  // After the triangle, since the first button at a place gets the mouse.
  if (const StepNumber first = index_.lanes()[lane].first;
      !shown.shape.is_calls && first != 0 &&
      touch(look_, {cell.left - look_.px(kNameMargin), cell.top + 1, cell.right, cell.bottom - 2},
            0)
          .clicked)
    to_seek_ = first;
  painter_of(shown).draw_name(cell, taken, lane == current_);
}

void LaneSheet::draw_future() const {
  const Rect view = axis_.plot;
  const Clip clip(view);
  if (!desk_.player().at_end()) {
    fill({axis_.x_of(position_) + look_.px(1), view.top, view.right, view.bottom},
         with_alpha(colour::kPanel, 0.5F));
  }
  const float word = text_width(look_.small, "unwinding");
  for (const layout::Stretch steps : unwinding_) {
    Rect rect = axis_.across(steps, view).cut_bottom(look_.px(16));
    rect.left = std::max(rect.left, view.left) + look_.px(5);
    // A lane has words of its own there if it skipped steps, or if the edge cuts through it.
    const auto is_in_the_way = [&](const Shown& shown) {
      return shown.rect.bottom > rect.top &&
             (!shown.lane.gaps.empty() || shown.rect.bottom > view.bottom + 1);
    };
    if (axis_.shows(steps) && rect.width() > word && std::ranges::none_of(shown_, is_in_the_way))
      write(rect, look_.small, colour::kBad, "unwinding");
  }
  if (!desk_.player().future_is_hidden()) return;
  const Rect hidden{axis_.x_of(index_.horizon()) + look_.px(2), view.top, view.right, view.bottom};
  if (hidden.width() <= 0) return;
  fill(hidden, colour::kWindow, look_.px(6));
  Rect text = hidden.inset(0, hidden.height() / 2 - look_.px(26));
  constexpr std::string_view kWhy = "Hidden until you predict";
  write(text.cut_top(look_.px(30)), look_.title, colour::kLink, "?", Align::centre);
  if (text_width(look_.small, kWhy) <= text.width())
    write(text, look_.small, colour::kFaded, kWhy, Align::centre);
}

// A flag at each finding's step. A click on it goes there like any other.
void LaneSheet::draw_flags(const Shown& shown) const {
  const auto findings = desk_.player().findings();
  float drawn_to = -FLT_MAX;
  for (const StepNumber step : shown.lane.flags) {
    if (!axis_.shows({step, step})) continue;
    const auto finding = std::ranges::lower_bound(findings, step, {}, &layout::Finding::step);
    const std::string label = "! " + std::string(finding->kind);
    const float width = text_width(look_.small_bold, label) + look_.px(10);
    float left = std::min(axis_.x_of(step - 1.0), axis_.plot.right - width);
    // It points back from its step if it would hide a later misuse, and there is room.
    if (const float back = axis_.x_of(step) - width;
        back < left && back >= std::max(axis_.plot.left, drawn_to + look_.px(3)) &&
        has_loud_mark(shown.lane, {step + 1, axis_.step_at(left + width)}) &&
        !has_loud_mark(shown.lane, {axis_.step_at(back), step - 1})) {
      left = back;
    }
    if (left < drawn_to + look_.px(3)) continue;
    drawn_to = left + width;
    const Rect flag{left, shown.rect.top, left + width, shown.rect.top + look_.px(15)};
    fill(flag, colour::kBad, look_.px(3));
    write(flag, look_.small_bold, colour::kWindow, label, Align::centre);
  }
}

void LaneSheet::draw_detail(bool is_hovered) const {
  const auto show = [this](ImVec2 anchor, StepNumber step) {
    const layout::Detail detail = layout::detail_of(index_.trace(), step, index_.horizon());
    tooltip(look_, anchor, detail.title, detail.caption, detail.facts);
  };
  const ImVec2 mouse = ImGui::GetMousePos();
  const ImVec2 below{mouse.x, mouse.y + look_.px(14)};
  const auto holds_mouse = [&](const Shown& shown) {
    return is_hovered && shown.rect.contains(mouse);
  };
  const auto found = std::ranges::find_if(shown_, holds_mouse);
  const Shown* under = found != shown_.end() ? &*found : nullptr;
  if (pinned_ && holds_mouse(*pinned_)) under = &*pinned_;

  if (const layout::Fold* fold =
          under != nullptr ? painter_of(*under).fold_under(mouse) : nullptr) {
    tooltip(look_, below, fold_label(*fold, under->shape),
            fmt::format("From step {} to step {}. Zoom in to tell them apart.", fold->steps.first,
                        fold->steps.last));
  } else if (const StepNumber step = under != nullptr ? painter_of(*under).step_under(mouse) : 0) {
    show(below, step);
  } else if (desk_.shows_detail && desk_.overlay == Overlay::none) {
    show({axis_.x_of(position_), middle_of(current_) + look_.px(12)}, position_);
  }
}

}  // namespace lifeline::window
