#include "window/window.hpp"

#include <fmt/core.h>

#include <utility>

#include "window/code_panel.hpp"
#include "window/keys.hpp"
#include "window/panels.hpp"
#include "window/platform.hpp"
#include "window/timeline_panel.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

class Workspace {
 public:
  explicit Workspace(Desk& desk) : desk_(desk) {}

  void draw() {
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
  }

 private:
  void draw_panels(Rect rest) {
    const Look& look = desk_.look;
    const float gap = look.px(8);
    draw_top_bar(desk_, rest.cut_top(look.px(44)));
    rest = rest.inset(gap, gap);
    const float width = rest.width();
    timeline_.draw(desk_,
                   panel(rest.cut_bottom(std::round(rest.height() * 0.45F), gap), Focus::timeline));
    draw_lesson_panel(desk_, panel(rest.cut_left(std::round(width * 0.31F), gap), Focus::lesson));
    draw_state_panel(desk_, panel(rest.cut_right(std::round(width * 0.225F), gap), Focus::state));
    code_.draw(desk_, panel(rest, Focus::code));
  }

  [[nodiscard]] Rect panel(Rect rect, Focus name) const {
    const Look& look = desk_.look;
    fill(rect, colour::kPanel, look.px(8));
    if (desk_.focus == name) outline(rect, colour::kLink, look.px(8), look.px(2));
    return rect;
  }

  Desk& desk_;
  CodePanel code_;
  TimelinePanel timeline_;
};

std::string title_of(const course::Player& player) {
  return fmt::format("{}, {} - Lifeline", player.show().name, player.progress());
}

}  // namespace

void show(course::Tour& tour, const Options& options) {
  const bool is_shown = options.screenshot.empty();
  Platform platform(options.width, options.height, is_shown);
  Desk desk(tour);
  Workspace workspace(desk);
  const auto draw = [&workspace] { workspace.draw(); };

  ImVec2 size;
  float density = 0;
  const auto fit_window = [&] {
    const float scale = scale_for(platform.size(), platform.content_scale());
    if (std::exchange(density, platform.density()) != platform.density() ||
        scale != desk.look.scale) {
      desk.look = load_look(options.fonts, scale, density);
    }
    const ImVec2 before = std::exchange(size, platform.size());
    if (before.x != size.x || before.y != size.y) desk.follow();
  };

  if (!is_shown) {
    fit_window();
    for (int frame = 0; frame < Desk::kFramesToSettle; ++frame) platform.show_frame(draw);
    platform.save_frame(draw, options.screenshot);
    return;
  }

  // Frames are drawn only after something has happened, so an idle window takes no processor time.
  for (int frames_due = Desk::kFramesToSettle; !platform.is_closing() && !desk.is_quitting;) {
    const bool is_idle = frames_due <= 0 && !desk.is_following();
    const Input input = platform.wait(is_idle ? desk.seconds_to_next_step() : 0);
    for (const KeyPress key : input.keys) press(desk, key);
    frames_due = input.happened ? Desk::kFramesToSettle : frames_due - 1;
    fit_window();
    platform.show_frame(draw);
    platform.set_title(title_of(tour.player()));
  }
}

}  // namespace lifeline::window
