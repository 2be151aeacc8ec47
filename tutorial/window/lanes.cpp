#include "window/lanes.hpp"

#include <cfloat>
#include <ranges>
#include <utility>

#include "layout/marks.hpp"

namespace lifeline::window {
namespace {

using layout::Bar;
using replay::kNone;

constexpr std::uint32_t kMostCallRows = 6;
constexpr float kCallRow = 16;
constexpr float kStrip = 13;

}  // namespace

LaneShape shape_of(const layout::LaneIndex& index, replay::Index lane) {
  const layout::LaneHead& head = index.lanes()[lane];
  return {head.object == kNone, std::clamp(head.depth, 1U, kMostCallRows),
          !index.starts(lane, layout::Track::gaps).empty()};
}

float height_of(const Look& look, LaneShape shape, Room room) {
  if (shape.is_calls)
    return look.px(kStrip + 6) + static_cast<float>(shape.call_rows) * look.px(kCallRow);
  if (room == Room::usual) return look.px(2 * kStrip + 25);
  return look.px(kStrip + 22) + (shape.has_gaps ? look.px(kStrip) : 0);
}

std::string fold_label(const layout::Fold& fold, LaneShape shape) {
  return std::to_string(fold.bars) + (shape.is_calls ? " calls" : " steps of its life");
}

LanePainter::LanePainter(const Look& look, const replay::Trace& trace, const Axis& axis,
                         const layout::Lane& lane, LaneShape shape, Rect row)
    : look_(look), trace_(trace), axis_(axis), lane_(lane), shape_(shape) {
  const float spare = row.height() - height_of(look, shape, Room::usual);
  band_ = row.inset(0, std::max(std::round(spare / 4), 0.F));
  marks_ = band_.cut_top(look.px(kStrip) - look.px(1), look.px(spare < 0 ? 1 : 3));
  if (lane.object != kNone)
    gaps_ = band_.cut_bottom(look.px(spare < 0 && !shape.has_gaps ? 3 : kStrip));
}

void LanePainter::draw_name(Rect rect, float taken, bool is_current) const {
  rect.cut_left(static_cast<float>(std::min(lane_.indent, 4U)) * look_.px(10));
  const Colour colour = is_current ? colour::kText : colour::kBody;
  if (lane_.object == kNone) {
    write(rect, look_.text, is_current ? colour : colour::kFaded, lane_.name);
    return;
  }
  rect = rect.inset(0, (rect.height() - look_.px(32)) / 2);
  write(rect.cut_top(look_.px(18)), look_.bold, colour, lane_.name);
  rect.cut_right(taken);
  write(rect, look_.small, colour::kFaded, lane_.detail);
}

void LanePainter::draw(StepNumber position) const {
  draw_life();
  for (const Bar& bar : lane_.bars) {
    if (axis_.shows(bar.steps)) draw_bar(bar, bar.steps.first == position);
  }
  // The outer ones last, since in an object's lane they hold the inner ones.
  for (const layout::Fold& fold : lane_.folds | std::views::reverse) draw_fold(fold);
  axis_.column < look_.px(kNarrowestBar) ? draw_ticks() : draw_marks();
}

StepNumber LanePainter::step_under(ImVec2 point) const {
  const StepNumber step = axis_.step_at(point.x);
  const bool has_mark = std::ranges::binary_search(lane_.marks, step, {}, &layout::Mark::step);
  if (has_mark && point.y < band_.top) return step;
  StepNumber found = has_mark ? step : 0;
  for (const Bar& bar : lane_.bars) {
    if (bar.steps.first > step) break;
    if (rect_of(bar.steps, bar.depth).contains(point)) found = bar.steps.first;
  }
  return found;
}

const layout::Fold* LanePainter::fold_under(ImVec2 point) const {
  const auto found = std::ranges::find_if(lane_.folds, [&](const layout::Fold& fold) {
    return rect_of(fold).inset(-look_.px(2), 0).contains(point);
  });
  return found != lane_.folds.end() ? &*found : nullptr;
}

Rect LanePainter::rect_of(layout::Stretch steps, std::uint32_t depth) const {
  Rect rect = axis_.across(steps, band_);
  const float gap = axis_.column > look_.px(8) ? look_.px(1) : 0;
  rect.right = std::max(rect.right, rect.left + look_.px(2));
  if (shape_.is_calls) {
    rect.cut_top(static_cast<float>(depth) * look_.px(kCallRow));
    return rect.cut_top(look_.px(kCallRow) - look_.px(1)).inset(gap, 0);
  }
  // An inner bar leaves a rim of the outer one showing.
  const auto rims = static_cast<float>(std::min(depth, 3U));
  const float rim = std::min(look_.px(3), std::floor((rect.height() - look_.px(12)) / 6));
  return rect.inset(gap * (1 + rims), rims * std::max(rim, look_.px(2)));
}

Rect LanePainter::rect_of(const layout::Fold& fold) const {
  Rect rect = rect_of(fold.steps, fold.depth);
  rect.right = std::max(rect.right, rect.left + look_.px(3));
  return rect;
}

// Hatched, so that it is not taken for one long bar.
void LanePainter::draw_fold(const layout::Fold& fold) const {
  Rect rect = rect_of(fold);
  rect.left = std::max(rect.left, axis_.plot.left);
  rect.right = std::min(rect.right, axis_.plot.right);
  if (rect.width() <= 0) return;
  if (rect.width() < look_.px(8)) {
    fill(rect, shape_.is_calls ? colour::kCall : colour::kFaded);
    return;
  }
  fill(rect, colour::kCall);
  const float pitch = look_.px(4);
  for (Rect rest = rect; rest.width() >= 1;)
    fill(rest.cut_left(1, pitch - 1), with_alpha(colour::kFaded, 0.45F));
  const std::string label = fold_label(fold, shape_);
  const float width = text_width(look_.small_bold, label) + look_.px(12);
  if (width + 4 * pitch > rect.width() || (!shape_.is_calls && fold.depth > 0)) return;
  rect.cut_left(2 * pitch + 1);
  const Rect plate = rect.cut_left(width);
  fill(plate, colour::kCall);
  write(plate, look_.small_bold, colour::kBody, label, Align::centre);
}

void LanePainter::draw_life() const {
  const Rect line = band_.inset(0, band_.height() / 2 - look_.px(2));
  const auto label = [&](Rect stretch, std::string_view text, Colour colour) {
    const Rect rect{std::max(stretch.left, axis_.plot.left) + look_.px(6), line.top - look_.px(15),
                    stretch.right, line.top};
    if (text_width(look_.small, text) < rect.width()) write(rect, look_.small, colour, text);
  };
  for (const layout::Stretch steps : lane_.alive) {
    if (!axis_.shows(steps)) continue;
    fill(axis_.across(steps, line), colour_of(replay::LifeStep::constructor));
    for (const layout::LifeLabel& part : layout::life_labels(trace_, lane_, steps)) {
      const Rect rect = axis_.across(part.steps, line);
      if (part.is_moved_from) fill(rect, colour::kFaded);
      label(rect, part.words(), part.is_moved_from ? colour::kFaded : colour::kGood);
    }
  }
  draw_tallies(line);
  for (const layout::Stretch steps : lane_.stranded) {
    if (!axis_.shows(steps)) continue;
    const Rect rect = axis_.across(steps, line);
    dashed_line({rect.left, rect.centre().y}, {rect.right, rect.centre().y}, colour::kBad,
                look_.px(5), look_.px(3));
    label(rect, "not freed", colour::kBad);
  }
  if (lane_.fate.empty()) return;
  const float end = axis_.x_of(trace_.last());
  const float middle = line.centre().y;
  ImGui::GetWindowDrawList()->AddTriangleFilled({end, middle - look_.px(7)},
                                                {end + look_.px(10), middle},
                                                {end, middle + look_.px(7)}, colour::kBad);
  write({end + look_.px(14), band_.top, FLT_MAX, band_.bottom}, look_.small_bold, colour::kBad,
        lane_.fate);
}

void LanePainter::draw_tallies(Rect line) const {
  constexpr std::uint64_t kMostStripes = 4;
  const auto first =
      std::ranges::lower_bound(lane_.tallies, axis_.step_at(axis_.plot.left), {},
                               [](const layout::Tally& tally) { return tally.steps.last; });
  float drawn_to = -FLT_MAX;
  for (auto tally = first; tally != lane_.tallies.end() && axis_.shows(tally->steps); ++tally) {
    const Rect rect = axis_.across(tally->steps, line);
    if (rect.right <= drawn_to) continue;
    drawn_to = rect.right;
    // A stripe for each owner hangs from the line of its life.
    Rect below{rect.left, line.bottom + look_.px(1), rect.right, FLT_MAX};
    for (std::uint64_t i = 0; i < std::min(tally->owners, kMostStripes); ++i)
      fill(below.cut_top(look_.px(2), look_.px(1)), colour::kLink);
    // The words go in the first steps that have no mark, since that would be in their way.
    const layout::Stretch steps = layout::unmarked(
        lane_, {std::max(tally->steps.first, axis_.step_at(axis_.plot.left)), tally->steps.last});
    const Rect clear = axis_.across(steps, line);
    const Rect room{std::max(clear.left, axis_.plot.left) + look_.px(4), line.top - look_.px(15),
                    clear.right, line.top};
    const std::string number = std::to_string(tally->owners);
    for (const std::string& text : {"count " + number, number}) {
      if (text_width(look_.small, text) >= room.width()) continue;
      write(room, look_.small, colour::kLink, text);
      break;
    }
  }
}

void LanePainter::draw_bar(const Bar& bar, bool is_current) const {
  const replay::Span& span = trace_.spans[bar.span];
  const bool is_call = lane_.object == kNone;
  const Rect rect = rect_of(bar.steps, bar.depth);
  const float rounding = look_.px(4);
  ImGui::GetWindowDrawList()->AddRectFilled(
      rect.min(), rect.max(), is_call ? colour::kCall : colour_of(span.life_step), rounding,
      bar.open ? ImDrawFlags_RoundCornersLeft : ImDrawFlags_RoundCornersAll);
  if (rect.width() < look_.px(6)) return;
  if (!is_call && bar.depth > 0)
    outline(rect, with_alpha(colour::kWindow, 0.7F), rounding, look_.px(1));
  if (bar.unwound) {
    const float dash = look_.px(4);
    const Rect edge = rect.inset(0, is_call ? 0 : -1);
    dashed_line(edge.min(), {edge.right, edge.top}, colour::kBad, dash, look_.px(2));
    dashed_line({edge.left, edge.bottom - 1}, {edge.right, edge.bottom - 1}, colour::kBad, dash,
                look_.px(2));
    fill(Rect(edge).cut_right(look_.px(3)), colour::kBad);
  }
  if (is_current) outline(rect.inset(-1, -1), colour::kText, rounding, look_.px(2));

  Rect room = rect;
  room.left = std::max(room.left, axis_.plot.left);
  if (!is_call) room.right = std::min(room.right, axis_.x_of(bar.own_last));
  const bool is_wide = room.width() > axis_.column * 1.5;
  room = room.inset(is_wide ? look_.px(6) : 0, 0);
  for (const std::string& label : bar.labels) {
    if (text_width(look_.small_bold, label) + 2 > room.width()) continue;
    write(room, look_.small_bold, is_call ? colour::kBody : colour::kWindow, label,
          is_wide ? Align::left : Align::centre);
    break;
  }
}

void LanePainter::draw_marks() const {
  const auto first = std::ranges::lower_bound(lane_.marks, axis_.step_at(axis_.plot.left), {},
                                              &layout::Mark::step);
  float drawn_to = -FLT_MAX;
  for (auto mark = first; mark != lane_.marks.end() && axis_.shows({mark->step, mark->step});
       ++mark) {
    const layout::MarkStyle style = layout::style_of(trace_, lane_, *mark);
    const Rect column = axis_.across({mark->step, mark->step}, marks_);
    const Font font = style.is_loud ? look_.small_bold : look_.small_italic;
    std::string_view word = style.word;
    if (style.is_loud && text_width(font, word) > column.width() + look_.px(4))
      word.remove_prefix(word.find(' ') + 1);
    const float width = text_width(font, word);
    const float middle = column.centre().x;
    if (!word.empty() && middle - width / 2 > drawn_to &&
        (style.is_loud || width <= column.width())) {
      write(column.inset(-width, 0), font, colour_of(style.tone), word, Align::centre);
      drawn_to = middle + width / 2;
    } else if (middle > drawn_to) {
      ImGui::GetWindowDrawList()->AddCircleFilled(column.centre(), look_.px(2),
                                                  colour_of(style.tone), 8);
      drawn_to = middle + look_.px(3);
    }
  }
}

// Where steps are too narrow for dots. Only a loud mark that starts a group is named.
void LanePainter::draw_ticks() const {
  const float room = look_.px(70);
  const float width = look_.px(2);
  float loud_at = -FLT_MAX;
  float drawn_to = -FLT_MAX;
  for (const layout::Mark& mark : lane_.marks) {
    const float x = axis_.x_of(mark.step - 1.0);
    const bool is_loud = layout::is_loud(mark.kind);
    if (x < axis_.plot.left || (x < drawn_to && !is_loud)) continue;
    const Rect tick{x, marks_.top + width, x + width, marks_.bottom - width};
    if (!is_loud) {
      fill(tick.inset(0, width), colour::kFaded);
      drawn_to = tick.right + 1;
      continue;
    }
    const float before = std::exchange(loud_at, x);
    if (x < drawn_to - width - 1) continue;  // Under a name.
    const layout::MarkStyle style = layout::style_of(trace_, lane_, mark);
    fill(tick, colour_of(style.tone));
    drawn_to = tick.right + 1;
    if (x - before < room) continue;
    const Rect beside{tick.right + width, marks_.top, FLT_MAX, marks_.bottom};
    drawn_to = beside.left + write(beside, look_.small_bold, colour_of(style.tone), style.word) +
               2 * width;
  }
}

void LanePainter::draw_gaps(StepNumber position) const {
  const float margin = look_.px(5);
  float drawn_to = axis_.plot.left;
  for (auto gap = lane_.gaps.begin(); gap != lane_.gaps.end(); ++gap) {
    const float x = axis_.x_of(gap->before - 1.0);
    if (x < axis_.plot.left || x > axis_.plot.right || x < drawn_to) continue;
    const Colour colour = gap->before <= position + 1 ? colour::kText : colour::kFaded;
    fill({x - look_.px(1), band_.top, x + look_.px(1), gaps_.bottom - look_.px(2)}, colour);
    // The words go after the line, unless there is more room for them before it.
    const float next = gap + 1 != lane_.gaps.end() ? axis_.x_of((gap + 1)->before - 1.0) : FLT_MAX;
    const Rect after{x + margin, gaps_.top, std::min(next, axis_.plot.right) - margin,
                     gaps_.bottom + look_.px(2)};
    const Rect before{drawn_to, after.top, x - margin, after.bottom};
    if (after.width() >= std::min(text_width(look_.small_italic, gap->text), before.width())) {
      drawn_to = after.left + write(after, look_.small_italic, colour, gap->text) + margin;
    } else {
      write(before, look_.small_italic, colour, gap->text, Align::right);
      drawn_to = after.left;
    }
  }
}

}  // namespace lifeline::window
