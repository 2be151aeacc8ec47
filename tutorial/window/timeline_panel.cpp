#include "window/timeline_panel.hpp"

#include "window/lane_sheet.hpp"
#include "window/panels.hpp"
#include "window/picture_pane.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

constexpr float kReadableColumn = 40;
constexpr float kWidestColumn = 160;
constexpr double kZoomStep = 1.25;

/// Room after the last step, for "never freed" or for the note that the future is hidden.
float tail(Desk& desk) {
  if (desk.player().future_is_hidden()) return desk.look.px(190);
  return desk.look.px(desk.board().index().has_fates() ? 104 : 8);
}

void draw_legend(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  for (const auto& [step, name] : desk.board().index().legend()) {
    const Rect box = rest.cut_left(look.px(11), look.px(6));
    if (rest.width() < text_width(look.small, name)) return;
    fill(box.inset(0, (box.height() - box.width()) / 2), colour_of(step), look.px(3));
    rest.cut_left(write(rest, look.small, colour::kFaded, name), look.px(16));
  }
  constexpr std::string_view kHint = "← → step     Space play     wheel zoom     F fit";
  if (text_width(look.small, kHint) < rest.width())
    write(rest, look.small, colour::kFaded, kHint, Align::right);
}

}  // namespace

void TimelinePanel::draw(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const course::Sweep* sweep = desk.bench().sweep();
  Rect foot = rest.cut_bottom(look.px(sweep != nullptr ? 24 : 20));
  draw_picture_buttons(desk, foot);
  sweep != nullptr ? draw_sweep_strip(desk, *sweep, foot) : draw_legend(desk, foot);
  const Rect scroll_bar = rest.cut_bottom(look.px(8));
  const bool is_pointed_at = ImGui::IsWindowHovered() && rest.contains(ImGui::GetMousePos());
  if (desk.is_new_show()) *this = {};
  const bool has_bar = bar_.draw(desk, rest);
  const Rect strip = rest.cut_top(look.px(22));
  // A lesson's few lanes need no search, so its button shows only to a mouse that is near.
  if (constexpr std::string_view kFind = "Find ( / )";
      !has_bar && is_pointed_at &&
      small_button(look, Rect(strip).cut_left(small_button_width(look, kFind)).inset(0, look.px(1)),
                   kFind, "Search, filter and collapse the lanes"))
    desk.perform(Command::search);

  rows_.fit(look, desk.board(), rest);
  aim(desk, {rest.left + rows_.names_width(), rest.top, rest.right, rest.bottom});
  take_mouse(desk, "axis", {axis_.plot.left, strip.top, strip.right, strip.bottom});
  draw_lanes(desk, rest);
  draw_axis(desk, {axis_.plot.left, strip.top, strip.right, strip.bottom});
  draw_scroll_bar(desk, {axis_.plot.left, scroll_bar.top, scroll_bar.right, scroll_bar.bottom});
}

double TimelinePanel::extent(Desk& desk) const {
  return desk.player().horizon() + tail(desk) / axis_.column;
}

double TimelinePanel::fitting_column(Desk& desk) const {
  return std::clamp<double>(
      (axis_.plot.width() - tail(desk)) / static_cast<double>(desk.player().horizon()), 1e-7,
      desk.look.px(60));
}

void TimelinePanel::aim(Desk& desk, Rect plot) {
  const Look& look = desk.look;
  axis_.plot = plot;
  if (desk.take(Command::fit) > 0) chosen_column_ = fitting_column(desk) / look.scale;
  // From the whole trace, so that the columns keep their width as more of it comes into sight.
  const double whole =
      (plot.width() - (desk.player().future_is_hidden() ? look.px(8) : tail(desk))) /
      static_cast<double>(desk.trace().last());
  axis_.column = chosen_column_ ? *chosen_column_ * look.scale
                                : std::clamp<double>(whole, look.px(kReadableColumn), look.px(60));

  const double position = desk.player().position();
  const double visible = plot.width() / axis_.column;
  if (const int steps = desk.take(Command::zoom_in) - desk.take(Command::zoom_out); steps != 0) {
    zoom(desk, std::pow(kZoomStep, steps),
         std::clamp(axis_.x_of(position - 0.5), plot.left, plot.right));
  } else if (desk.is_following() && !is_scrubbing_) {
    axis_.start = std::clamp(axis_.start, position - visible * 0.75,
                             position - std::min(1 + visible * 0.1, visible * 0.75));
  }
  axis_.start += (desk.take(Command::pan_right) - desk.take(Command::pan_left)) * visible / 5;
  keep_in_range(desk);
}

void TimelinePanel::zoom(Desk& desk, double factor, float around) {
  const double anchor = axis_.position_at(around);
  const double least = std::min<double>(fitting_column(desk), desk.look.px(kReadableColumn));
  axis_.column = std::clamp<double>(axis_.column * factor, least, desk.look.px(kWidestColumn));
  chosen_column_ = axis_.column / desk.look.scale;
  axis_.start += anchor - axis_.position_at(around);
}

void TimelinePanel::keep_in_range(Desk& desk) {
  axis_.start =
      std::max(std::min(axis_.start, extent(desk) - axis_.plot.width() / axis_.column), 0.0);
}

void TimelinePanel::take_mouse(Desk& desk, const char* id, Rect rect) {
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetCursorScreenPos(rect.min());
  ImGui::InvisibleButton(id, rect.size(),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  if (ImGui::IsItemDeactivated()) is_scrubbing_ = false;
  if (ImGui::IsItemActive() && ImGui::IsMousePosValid()) {
    if (ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
      is_scrubbing_ = true;
      desk.seek(axis_.step_at(io.MousePos.x));
      axis_.start +=
          (io.MousePos.x - std::clamp(io.MousePos.x, rect.left, rect.right)) / axis_.column / 4;
    } else if (!ImGui::IsItemActivated()) {
      axis_.start -= io.MouseDelta.x / axis_.column;
    }
  }
  if (ImGui::IsItemHovered()) {
    const float sideways = io.MouseWheelH + (io.KeyShift ? io.MouseWheel : 0);
    axis_.start -= sideways * desk.look.px(80) / axis_.column;
    if (!io.KeyShift && io.MouseWheel != 0)
      zoom(desk, std::pow(kZoomStep, io.MouseWheel), io.MousePos.x);
  }
  keep_in_range(desk);
}

void TimelinePanel::draw_axis(Desk& desk, Rect strip) const {
  const Look& look = desk.look;
  const Clip clip(strip);
  const StepNumber last = std::min(desk.player().horizon(), axis_.step_at(strip.right));
  const float room = text_width(look.small, std::to_string(last)) + look.px(14);
  StepNumber every = 1;
  for (int i = 0; every * axis_.column < room && every < last; ++i)
    every = i % 3 == 1 ? every / 2 * 5 : every * 2;
  const auto around = [&](StepNumber step, float width) {
    const float x = axis_.x_of(step - 0.5);
    return Rect{x - width / 2, strip.top, x + width / 2, strip.bottom - look.px(3)};
  };
  Rect flag = around(desk.player().position(), room);
  if (strip.contains(flag.centre())) {  // At either end it moves inwards, so as not to be cut.
    flag.left = std::max(std::min(flag.left, strip.right - room), strip.left);
    flag.right = flag.left + room;
  }
  for (StepNumber step = std::max(axis_.step_at(strip.left) / every, 1U) * every; step <= last;
       step += every) {
    const Rect rect = around(step, room);
    if (std::abs(rect.left - flag.left) < room - look.px(8) ||
        !strip.inset(text_width(look.small, std::to_string(step)) / 2, 0).contains(rect.centre()))
      continue;
    write(rect, look.small, with_alpha(colour::kFaded, 0.8F), std::to_string(step), Align::centre);
  }
  for (const course::PlacedQuestion& question : desk.player().questions()) {
    if (question.step <= last)
      fill(around(question.step, look.px(14)).inset(0, -look.px(2)).cut_bottom(look.px(3)),
           colour::kLink, look.px(1));
  }
  fill(flag, colour::kText, look.px(4));
  write(flag, look.small_bold, colour::kWindow, std::to_string(desk.player().position()),
        Align::centre);
}

void TimelinePanel::draw_lanes(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const ImGuiIO& io = ImGui::GetIO();
  take_mouse(desk, "lanes", axis_.plot);
  const bool is_hovered = ImGui::IsItemHovered() && !ImGui::IsItemActive();
  Rect around = frame;
  around.right += ImGui::GetStyle().ScrollbarSize;
  if (ImGui::IsWindowHovered() && around.contains(io.MousePos) && !axis_.plot.contains(io.MousePos))
    rows_.scroll_by(-io.MouseWheel * look.px(70));
  rows_.scroll_by(desk.take_scroll(Focus::timeline) * look.px(50));
  LaneSheet(desk, axis_, rows_, frame, desk.is_following() && !is_scrubbing_).draw(is_hovered);
  rows_.draw_scroll_bar(look);
}

void TimelinePanel::draw_scroll_bar(Desk& desk, Rect strip) {
  const double per_column = strip.width() / extent(desk);
  const auto length = static_cast<float>(axis_.plot.width() / axis_.column * per_column);
  if (length >= strip.width() - 1) return;
  ImGui::SetCursorScreenPos(strip.min());
  ImGui::InvisibleButton("pan", strip.size());
  if (ImGui::IsItemActive())
    axis_.start = (ImGui::GetMousePos().x - strip.left - length / 2) / per_column;
  keep_in_range(desk);
  const float left = strip.left + static_cast<float>(axis_.start * per_column);
  fill(Rect{left, strip.top, left + std::max(length, desk.look.px(8)), strip.bottom}.inset(
           0, desk.look.px(2)),
       with_alpha(colour::kFaded, ImGui::IsItemHovered() ? 0.7F : 0.4F), desk.look.px(2));
}

}  // namespace lifeline::window
