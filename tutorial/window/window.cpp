#include "window/window.hpp"

#include <fmt/core.h>

#include <utility>

#include "window/code_panel.hpp"
#include "window/compare_panel.hpp"
#include "window/editor.hpp"
#include "window/file_dialog.hpp"
#include "window/keys.hpp"
#include "window/panels.hpp"
#include "window/picture_pane.hpp"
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
    compare_.draw(desk_);
    files_.draw(desk_);
  }

 private:
  void draw_panels(Rect rest) {
    const Look& look = desk_.look;
    const float gap = look.px(8);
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
    const float share = desk_.has_picture() ? 0.5F : 0.45F;
    draw_stage(panel(rest.cut_bottom(std::round(rest.height() * share), gap), Focus::timeline));
    draw_lesson_panel(desk_, panel(rest.cut_left(std::round(width * 0.31F), gap), Focus::lesson));
    draw_state_panel(desk_, panel(rest.cut_right(std::round(width * 0.225F), gap), Focus::state));
    code_.draw(desk_, panel(rest, Focus::code));
  }

  /// The controls, above the timeline and the picture.
  void draw_stage(Rect rest) {
    const Look& look = desk_.look;
    rest = rest.inset(look.px(16), look.px(6));
    draw_controls(desk_, rest.cut_top(look.px(42), look.px(2)));
    if (desk_.has_picture()) {
      const Rect half = rest.cut_right(std::round(rest.width() * 0.55F), look.px(20));
      picture_.draw(desk_, panel(half.inset(-look.px(4), -look.px(2)), Focus::picture)
                               .inset(look.px(4), look.px(4)));
    }
    timeline_.draw(desk_, rest);
  }

  /// The lesson, the code and the controls stay in sight.
  void draw_large_picture(Rect rest, float gap) {
    const Look& look = desk_.look;
    const Rect controls = rest.cut_bottom(look.px(54), gap);
    Rect side = rest.cut_left(std::round(rest.width() * 0.31F), gap);
    fill(controls, colour::kPanel, look.px(8));
    draw_controls(desk_, controls.inset(look.px(16), look.px(6)));
    code_.draw(desk_, panel(side.cut_bottom(std::round(side.height() * 0.45F), gap), Focus::code));
    draw_lesson_panel(desk_, panel(side, Focus::lesson));
    picture_.draw(desk_, panel(rest, Focus::picture).inset(gap, gap));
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
  PicturePane picture_;
  Editor editor_;
  ComparePanel compare_;
  FileDialog files_;
};

std::string title_of(Desk& desk) {
  const course::Show& show = desk.player().show();
  std::string state = show.has_run() ? desk.player().progress() : "not run";
  if (const Draft* draft = desk.bench().draft())
    state = draft->errors.empty() ? "editing" : "editing, with errors";
  if (const course::Sweep* sweep = desk.bench().sweep()) state += ", " + sweep->summary();
  if (const course::Gallery::Tab* tab = desk.tour().gallery().shown())
    state += fmt::format(", {}{}", tab->name, desk.is_picture_large() ? " enlarged" : "");
  if (desk.overlay == Overlay::comparison) state = "side by side";
  if (!desk.bench().activity().empty()) state += ", working";
  return fmt::format("{}, {} - Lifeline", desk.tour().bookmark() ? show.name : show.title, state);
}

}  // namespace

void show(course::Tour& tour, const Options& options) {
  const bool is_shown = options.screenshot.empty();
  Platform platform(options.width, options.height, is_shown);
  Desk desk(tour);
  if (const course::Show& show = tour.player().show();
      show.recipe.options.throw_at != 0 && !tour.bookmark() && is_shown) {
    desk.bench().compare_with(desk.bench().rivals().front());
  }
  Workspace workspace(desk);
  const auto draw = [&workspace] { workspace.draw(); };

  ImVec2 size;
  float density = 0;
  const auto fit_window = [&] {
    const float scale = scale_for(platform.size(), platform.content_scale());
    if (std::exchange(density, platform.density()) != platform.density() ||
        scale != desk.look.scale) {
      desk.look =
          load_look(options.fonts, scale, density, options.is_light ? Theme::light : Theme::dark);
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
  for (int frames_due = Desk::kFramesToSettle; !desk.is_quitting;) {
    const bool is_idle = frames_due <= 0 && !desk.is_following() && !desk.holds_keys();
    const Input input = platform.wait(is_idle ? desk.seconds_to_next_step() : 0, desk.holds_keys());
    for (const KeyPress key : input.keys) press(desk, key);
    if (!input.dropped.empty()) desk.attempt([&] { desk.bench().open_files(input.dropped); });
    if (input.wants_to_close) desk.perform(Command::quit);
    frames_due = input.happened ? Desk::kFramesToSettle : frames_due - 1;
    fit_window();
    platform.show_frame(draw);
    platform.set_title(title_of(desk));
  }
}

}  // namespace lifeline::window
