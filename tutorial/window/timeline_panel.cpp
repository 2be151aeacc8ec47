#include "window/timeline_panel.hpp"

#include "layout/detail.hpp"
#include "layout/marks.hpp"
#include "window/panels.hpp"
#include "window/picture_pane.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

using replay::kNone;

constexpr float kReadableColumn = 40;
constexpr float kWidestColumn = 160;
constexpr double kZoomStep = 1.25;

/// Room after the last step, for "never freed" or for the note that the future is hidden.
float tail(Desk& desk) {
  if (desk.player().future_is_hidden()) return desk.look.px(190);
  const auto has_fate = [](const layout::Lane& lane) { return !lane.fate.empty(); };
  return desk.look.px(std::ranges::any_of(desk.timeline().lanes, has_fate) ? 104 : 8);
}

void show_detail(Desk& desk, ImVec2 anchor, StepNumber step) {
  const layout::Detail detail = layout::detail_of(desk.trace(), step, desk.timeline().last);
  tooltip(desk.look, anchor, detail.title, detail.caption, detail.facts);
}

void draw_legend(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  for (const auto& [step, name] : desk.timeline().legend) {
    const Rect box = rest.cut_left(look.px(11), look.px(6));
    if (rest.width() < text_width(look.small, name)) return;
    fill(box.inset(0, (box.height() - box.width()) / 2), colour_of(step), look.px(3));
    rest.cut_left(write(rest, look.small, colour::kFaded, name), look.px(16));
  }
  constexpr std::string_view kHint = "← → step     Space play     wheel zoom     F fit";
  if (text_width(look.small, kHint) < rest.width())
    write(rest, look.small, colour::kFaded, kHint, Align::right);
}

/// A dotted line down from the step that causes an object's step to that step's bar.
void draw_causes(Desk& desk, const Axis& axis, const std::vector<Rect>& rows, std::size_t lane) {
  const layout::Timeline& timeline = desk.timeline();
  if (axis.column < desk.look.px(12)) return;
  for (const auto [step, from] :
       layout::triggers_of(desk.trace(), timeline, timeline.lanes[lane])) {
    if (!axis.shows({step, step})) continue;
    const float x = axis.x_of(step - 1.0);
    const float y = std::clamp(rows[from].centre().y, axis.plot.top, axis.plot.bottom);
    dashed_line({x, y}, {x, rows[lane].centre().y}, colour::kFaded, desk.look.px(2),
                desk.look.px(1));
  }
}

/// A flag on the lane of each finding's step. A click on it goes there like any other.
void draw_finding_marks(Desk& desk, const Axis& axis, const std::vector<Rect>& rows) {
  const Look& look = desk.look;
  const Clip clip(axis.plot);
  float drawn_to = axis.plot.left - look.px(200);
  for (const layout::Finding& finding : desk.player().findings()) {
    if (finding.step > desk.timeline().last || !axis.shows({finding.step, finding.step})) continue;
    const float top = rows[desk.timeline().lane_of_step[finding.step - 1]].top;
    const std::string label = "! " + std::string(finding.kind);
    const float width = text_width(look.small_bold, label) + look.px(10);
    const float left = std::min(axis.x_of(finding.step - 1.0), axis.plot.right - width);
    if (left < drawn_to + look.px(3)) continue;
    drawn_to = left;
    const Rect flag{left, top, left + width, top + look.px(15)};
    fill(flag, colour::kBad, look.px(3));
    write(flag, look.small_bold, colour::kWindow, label, Align::centre);
  }
}

/// Objects' lanes share what height there is to spare, and close up if there is too little.
std::vector<Rect> cut_rows(Desk& desk, Rect& rest, float height) {
  const std::vector<layout::Lane>& lanes = desk.timeline().lanes;
  float objects = 0;
  for (const layout::Lane& lane : lanes) {
    height -= height_of(desk.look, lane, Room::usual);
    objects += lane.object != kNone ? 1 : 0;
  }
  const float extra = std::min(std::floor(height / std::max(objects, 1.F)), desk.look.px(24));
  std::vector<Rect> rows;
  rows.reserve(lanes.size());
  for (const layout::Lane& lane : lanes) {
    const float share =
        height_of(desk.look, lane, Room::usual) + (lane.object != kNone ? extra : 0);
    rows.push_back(rest.cut_top(std::max(share, height_of(desk.look, lane, Room::tight))));
  }
  return rows;
}

}  // namespace

void TimelinePanel::draw(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const course::Sweep* sweep = desk.bench().sweep();
  Rect foot = rest.cut_bottom(look.px(sweep != nullptr ? 24 : 20));
  draw_picture_buttons(desk, foot);
  sweep != nullptr ? draw_sweep_strip(desk, *sweep, foot) : draw_legend(desk, foot);
  const Rect scroll_bar = rest.cut_bottom(look.px(8));
  const Rect strip = rest.cut_top(look.px(22));

  float names = look.px(104);
  for (const layout::Lane& lane : desk.timeline().lanes) {
    names = std::max(names, text_width(look.bold, lane.name) +
                                look.px(10) * static_cast<float>(lane.indent + 1));
  }
  aim(desk,
      {rest.left + std::round(std::min(names, look.px(220))), rest.top, rest.right, rest.bottom});
  take_mouse(desk, {axis_.plot.left, strip.top, strip.right, strip.bottom});
  draw_lanes(desk, rest);
  draw_axis(desk, {axis_.plot.left, strip.top, strip.right, strip.bottom});
  draw_scroll_bar(desk, {axis_.plot.left, scroll_bar.top, scroll_bar.right, scroll_bar.bottom});
}

double TimelinePanel::extent(Desk& desk) const {
  return desk.timeline().last + tail(desk) / axis_.column;
}

double TimelinePanel::fitting_column(Desk& desk) const {
  return std::clamp<double>(
      (axis_.plot.width() - tail(desk)) / static_cast<double>(desk.timeline().last), 1e-7,
      desk.look.px(60));
}

void TimelinePanel::aim(Desk& desk, Rect plot) {
  const Look& look = desk.look;
  if (desk.is_new_show()) *this = {};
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

void TimelinePanel::take_mouse(Desk& desk, Rect rect) {
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetCursorScreenPos(rect.min());
  ImGui::InvisibleButton("steps", rect.size(),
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
  const StepNumber last = std::min(desk.timeline().last, axis_.step_at(strip.right));
  const float room = text_width(look.small, std::to_string(last)) + look.px(14);
  StepNumber every = 1;
  for (int i = 0; every * axis_.column < room && every < last; ++i)
    every = i % 3 == 1 ? every / 2 * 5 : every * 2;
  const auto around = [&](StepNumber step, float width) {
    const float x = axis_.x_of(step - 0.5);
    return Rect{x - width / 2, strip.top, x + width / 2, strip.bottom - look.px(3)};
  };
  const Rect flag = around(desk.player().position(), room);
  for (StepNumber step = std::max(axis_.step_at(strip.left) / every, 1U) * every; step <= last;
       step += every) {
    const Rect rect = around(step, room);
    if (std::abs(rect.left - flag.left) < room - look.px(8) ||
        rect.centre().x < strip.left + room / 4)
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
  const layout::Timeline& timeline = desk.timeline();
  const Rect view = axis_.plot;
  const ImVec2 mouse = ImGui::GetMousePos();
  ScrollArea area("lanes", frame, view.contains(mouse) ? ImGuiWindowFlags_NoScrollWithMouse : 0);
  take_mouse(desk, view);
  const bool is_hovered = ImGui::IsItemHovered() && !ImGui::IsItemActive();
  const std::vector<Rect> rows = cut_rows(desk, area.rest, frame.height());
  const StepNumber position = std::min(desk.player().position(), timeline.last);
  const std::size_t current = timeline.lane_of_step[position - 1];
  if (desk.is_following() && !is_scrubbing_) area.reveal(rows[current]);
  ScrollArea::scroll_by(desk.take_scroll(Focus::timeline) * look.px(50));

  draw_backdrop(desk, view);
  for (std::size_t lane = 0; lane < rows.size(); ++lane) {
    const Clip clip(view);
    if (area.shows(rows[lane]) && timeline.lanes[lane].object != kNone)
      draw_causes(desk, axis_, rows, lane);
  }
  StepNumber hovered = 0;
  for (std::size_t lane = 0; lane < rows.size(); ++lane) {
    Rect row = rows[lane];
    if (!area.shows(row)) continue;
    fill(Rect(row).cut_bottom(1), colour::kRule);
    const LanePainter painter(look, desk.trace(), axis_, timeline.lanes[lane], row);
    painter.draw_name(row.cut_left(view.left - row.left - look.px(6)), lane == current);
    const Clip clip(view);
    painter.draw(position);
    if (is_hovered && row.contains(mouse)) hovered = painter.step_under(mouse);
  }
  draw_future(desk, view);
  draw_finding_marks(desk, axis_, rows);
  for (std::size_t lane = 0; lane < rows.size(); ++lane) {
    if (!area.shows(rows[lane])) continue;
    LanePainter(look, desk.trace(), axis_, timeline.lanes[lane], rows[lane]).draw_gaps(position);
  }
  if (hovered != 0) {
    show_detail(desk, {mouse.x, mouse.y + look.px(14)}, hovered);
  } else if (desk.shows_detail && desk.overlay == Overlay::none) {
    show_detail(desk,
                {axis_.x_of(position),
                 std::clamp(rows[current].bottom, view.top, view.bottom) - look.px(12)},
                position);
  }
}

void TimelinePanel::draw_backdrop(Desk& desk, Rect view) const {
  const Look& look = desk.look;
  const Clip clip(view);
  float drawn_to = view.left - 1;
  for (const layout::Stretch steps : desk.timeline().unwinding) {
    const Rect rect = axis_.across(steps, view);
    if (!axis_.shows(steps) || rect.right <= drawn_to) continue;
    drawn_to = rect.right;
    fill(rect, with_alpha(colour::kBad, 0.1F));
  }
  const StepNumber position = desk.player().position();
  Rect playhead = axis_.across({position, position}, view);
  fill(playhead, with_alpha(colour::kText, 0.1F));
  fill(playhead.cut_left(look.px(1)), with_alpha(colour::kText, 0.35F));
  fill(playhead.cut_right(look.px(1)), with_alpha(colour::kText, 0.35F));
}

void TimelinePanel::draw_future(Desk& desk, Rect view) const {
  const Look& look = desk.look;
  const Clip clip(view);
  const StepNumber horizon = desk.timeline().last;
  if (!desk.player().at_end()) {
    fill({axis_.x_of(desk.player().position()) + look.px(1), view.top, view.right, view.bottom},
         with_alpha(colour::kPanel, 0.5F));
  }
  for (const layout::Stretch steps : desk.timeline().unwinding) {
    Rect rect = axis_.across(steps, view).cut_bottom(look.px(16));
    rect.left = std::max(rect.left, view.left) + look.px(5);
    if (axis_.shows(steps) && rect.width() > text_width(look.small, "unwinding"))
      write(rect, look.small, colour::kBad, "unwinding");
  }
  if (!desk.player().future_is_hidden()) return;
  const Rect hidden{axis_.x_of(horizon) + look.px(2), view.top, view.right, view.bottom};
  if (hidden.width() <= 0) return;
  fill(hidden, colour::kWindow, look.px(6));
  Rect text = hidden.inset(0, hidden.height() / 2 - look.px(26));
  constexpr std::string_view kWhy = "Hidden until you predict";
  write(text.cut_top(look.px(30)), look.title, colour::kLink, "?", Align::centre);
  if (text_width(look.small, kWhy) <= text.width())
    write(text, look.small, colour::kFaded, kWhy, Align::centre);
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
