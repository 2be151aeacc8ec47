#include "window/workspace.hpp"

#include <algorithm>
#include <utility>

#include "window/keys.hpp"
#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {

void Workspace::draw() {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(size);
  ImGui::Begin("Lifeline", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoNav |
                   ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus);
  desk_.refresh();
  draw_panels({0, 0, size.x, size.y});
  ImGui::End();
  if (desk_.overlay == Overlay::lessons) draw_browser(desk_);
  if (desk_.overlay == Overlay::help) draw_help(desk_);
  compare_.draw(desk_);
  files_.draw(desk_);
  filters_.draw(desk_);
}

void Workspace::draw_panels(Rect rest) {
  const Look& look = desk_.look;
  const float gap = look.px(8);
  if (!desk_.tour().is_presenting() || !desk_.bench().activity().empty())
    draw_top_bar(desk_, rest.cut_top(look.px(44)));
  rest = rest.inset(gap, gap);
  const float width = rest.width();
  if (Draft* draft = desk_.bench().draft()) {
    draw_lesson_panel(desk_, panel(rest.cut_left(std::round(width * 0.31F), gap), Focus::lesson));
    editor_.draw(desk_, *draft, panel(rest, Focus::code));
    return;
  }
  editor_.close();
  if (desk_.is_picture_large()) {
    draw_large_picture(rest, gap);
    return;
  }
  if (look.is_compact) {
    draw_compact(rest, gap);
    return;
  }
  const float share = desk_.has_picture() ? 0.5F : 0.45F;
  draw_stage(panel(rest.cut_bottom(std::round(rest.height() * share), gap), Focus::timeline));
  draw_lesson_panel(desk_, panel(rest.cut_left(std::round(width * 0.31F), gap), Focus::lesson));
  draw_state_panel(desk_, panel(rest.cut_right(std::round(width * 0.225F), gap), Focus::state));
  code_.draw(desk_, panel(rest, Focus::code));
}

// Two columns, so that large type still has lines of the usual length. The lesson takes the
// height that it needs from the objects, and a picture takes the place of the timeline.
void Workspace::draw_compact(Rect rest, float gap) {
  const Look& look = desk_.look;
  const float beside_code = rest.width() - look.px(590);
  Rect side = rest.cut_left(
      std::round(std::clamp(beside_code, rest.width() * 0.33F, rest.width() * 0.38F)), gap);
  const float height = std::max(lesson_height_, std::round(side.height() * 0.5F));
  if (side.height() - height >= look.px(120)) {
    draw_state_panel(desk_,
                     panel(side.cut_bottom(side.height() - height - gap, gap), Focus::state));
  }
  const float needed = draw_lesson_panel(desk_, panel(side, Focus::lesson));
  if (std::abs(std::exchange(lesson_height_, needed) - needed) >= 1) desk_.follow();

  const bool has_picture = desk_.has_picture();
  Rect stage = rest.cut_bottom(std::round(rest.height() * (has_picture ? 0.62F : 0.53F)), gap);
  code_.draw(desk_, panel(rest, Focus::code));
  stage =
      panel(stage, has_picture ? Focus::picture : Focus::timeline).inset(look.px(16), look.px(6));
  draw_controls(desk_, stage.cut_top(look.px(52), look.px(2)));
  has_picture ? picture_.draw(desk_, stage) : timeline_.draw(desk_, stage);
}

// The controls, above the timeline and the picture.
void Workspace::draw_stage(Rect rest) {
  const Look& look = desk_.look;
  rest = rest.inset(look.px(16), look.px(6));
  draw_controls(desk_, rest.cut_top(look.px(42), look.px(2)));
  if (desk_.has_picture()) {
    const Rect half = rest.cut_right(std::round(rest.width() * 0.55F), look.px(20));
    picture_.draw(
        desk_,
        panel(half.inset(-look.px(4), -look.px(2)), Focus::picture).inset(look.px(4), look.px(4)));
  }
  timeline_.draw(desk_, rest);
}

// The lesson, the code and the controls stay in sight.
void Workspace::draw_large_picture(Rect rest, float gap) {
  const Look& look = desk_.look;
  const Rect controls = rest.cut_bottom(look.px(54), gap);
  Rect side = rest.cut_left(std::round(rest.width() * 0.31F), gap);
  fill(controls, colour::kPanel, look.px(8));
  draw_controls(desk_, controls.inset(look.px(16), look.px(6)));
  code_.draw(desk_, panel(side.cut_bottom(std::round(side.height() * 0.45F), gap), Focus::code));
  draw_lesson_panel(desk_, panel(side, Focus::lesson));
  picture_.draw(desk_, panel(rest, Focus::picture).inset(gap, gap));
}

Rect Workspace::panel(Rect rect, Focus name) const {
  const Look& look = desk_.look;
  fill(rect, colour::kPanel, look.px(8));
  if (desk_.focus == name) outline(rect, colour::kLink, look.px(8), look.px(2));
  return rect;
}

}  // namespace lifeline::window
