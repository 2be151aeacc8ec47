#include "window/window.hpp"

#include <fmt/core.h>

#include <algorithm>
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

  /// Two columns, so that large type still has lines of the usual length. The lesson takes the
  /// height that it needs from the objects, and a picture takes the place of the timeline.
  void draw_compact(Rect rest, float gap) {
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
  float lesson_height_ = 0;
};

/// Keeps the desk's look in step with the window's size, the learner's wishes and the text.
class Tailor {
 public:
  explicit Tailor(std::filesystem::path fonts) : fonts_(std::move(fonts)) {}

  [[nodiscard]] bool lacks_letters() const { return alphabet_.is_lacking(); }

  void fit(Desk& desk, const Platform& platform) {
    const bool is_presenting = desk.tour().is_presenting();
    const ImVec2 size = platform.size();
    const Cut cut{scale_for(size, platform.content_scale(), is_presenting, desk.appearance.zoom),
                  platform.density(), desk.appearance.theme};
    if (std::exchange(cut_, cut) != cut || lacks_letters()) {
      // All of the scene's at once, so that stepping through it does not load the fonts again.
      if (lacks_letters()) ask_for_letters(desk.player().show());
      desk.look = load_look(fonts_, cut.scale, cut.density, cut.theme, alphabet_);
      desk.follow();
    }
    if (alphabet_.homeless() != 0 && !std::exchange(has_warned_, true)) {
      desk.notice = fmt::format(
          "No font here has the letter U+{:04X}. For Chinese, Japanese or Korean, install "
          "fonts-noto-cjk.",
          alphabet_.homeless());
    }
    desk.look.is_compact = is_presenting || is_cramped(size, cut.scale);
    const ImVec2 before = std::exchange(size_, size);
    if (before.x != size.x || before.y != size.y) desk.follow();
  }

 private:
  struct Cut {
    float scale = 0;
    float density = 0;
    Theme theme = Theme::dark;

    bool operator==(const Cut&) const = default;
  };

  void ask_for_letters(const course::Show& show) {
    const auto ask = [this](const layout::Prose& prose) {
      for (const layout::Paragraph& paragraph : prose) {
        for (const layout::Run& run : paragraph.runs) alphabet_.ask_for(run.text);
      }
    };
    for (const course::PlacedNote& note : show.script.notes) ask(note.text);
    for (const course::PlacedQuestion& question : show.script.questions) {
      ask(question.ask);
      for (const course::Choice& choice : question.choices) {
        ask(choice.text);
        ask(choice.why);
      }
    }
  }

  std::filesystem::path fonts_;
  Alphabet alphabet_;
  Cut cut_;
  ImVec2 size_;
  bool has_warned_ = false;
};

void set_up(Desk& desk, const Options& options) {
  desk.appearance = {options.theme == "light" ? Theme::light : Theme::dark};
  desk.other_appearance = {options.theme == "dark" ? Theme::dark : Theme::light, 0,
                           options.width == 0};
  if (desk.tour().is_presenting()) std::swap(desk.appearance, desk.other_appearance);
  if (!options.screenshot.empty()) return;
  if (desk.tour().is_presenting()) desk.notice = kPresentingHint;
  if (!options.lessons.empty()) desk.attempt([&] { desk.bench().watch_lessons(options.lessons); });
}

/// Until the next step is played or a chart has grown; empty for ever.
std::optional<double> seconds_to_rest(Desk& desk) {
  const std::optional<double> step = desk.seconds_to_next_step();
  const std::optional<double> picture = desk.tour().gallery().seconds_to_next_picture();
  return step && picture ? std::min(step, picture) : step ? step : picture;
}

std::string title_of(Desk& desk) {
  const course::Show& show = desk.player().show();
  std::string state = show.has_run() ? desk.player().progress() : "not run";
  if (const Draft* draft = desk.bench().draft())
    state = draft->errors.empty() ? "editing" : "editing, with errors";
  if (const course::Sweep* sweep = desk.bench().sweep()) state += ", " + sweep->summary();
  if (const course::Gallery::Tab* tab = desk.tour().gallery().shown())
    state += fmt::format(", {}{}", tab->name, desk.is_picture_large() ? " enlarged" : "");
  if (desk.overlay == Overlay::comparison) state = "side by side";
  if (!desk.bench().mistakes().empty()) state += ", with mistakes";
  if (desk.tour().is_presenting()) state += ", presenting";
  if (!desk.bench().activity().empty() || desk.tour().gallery().seconds_to_next_picture())
    state += ", working";
  return fmt::format("{}, {} - Lifeline", desk.tour().bookmark() ? show.name : show.title, state);
}

}  // namespace

void show(course::Tour& tour, const Options& options) {
  const bool is_shown = options.screenshot.empty();
  Platform platform(options.width, options.height, is_shown);
  Desk desk(tour);
  set_up(desk, options);
  if (const course::Show& show = tour.player().show();
      show.recipe.options.throw_at != 0 && !tour.bookmark() && is_shown) {
    desk.bench().compare_with(desk.bench().rivals().front());
  }
  Workspace workspace(desk);
  const auto draw = [&workspace] { workspace.draw(); };

  Tailor tailor(options.fonts);

  if (!is_shown) {
    // Until the fonts, the panels' sizes and their scrolling have all come to rest.
    constexpr int kMostFrames = 20;
    for (int frame = 0;
         frame == 0 || (frame < kMostFrames && (desk.is_following() || tailor.lacks_letters()));
         ++frame) {
      tailor.fit(desk, platform);
      platform.show_frame(draw);
    }
    platform.save_frame(draw, options.screenshot);
    return;
  }

  tour.gallery().show_progress();
  // Frames are drawn only after something has happened, so an idle window takes no processor time.
  for (int frames_due = Desk::kFramesToSettle; !desk.is_quitting;) {
    const bool is_idle =
        frames_due <= 0 && !desk.is_following() && !desk.holds_keys() && !tailor.lacks_letters();
    // Not at every step, so that a held key never waits for the disk.
    if (const std::string trouble = is_idle ? tour.save() : ""; !trouble.empty()) {
      desk.notice = trouble;
      frames_due = Desk::kFramesToSettle;
      continue;
    }
    const Input input = platform.wait(is_idle ? seconds_to_rest(desk) : 0, desk.holds_keys());
    for (const KeyPress key : input.keys) press(desk, key);
    if (!input.dropped.empty()) desk.attempt([&] { desk.bench().open_files(input.dropped); });
    if (input.wants_to_close) desk.perform(Command::quit);
    frames_due = input.happened ? Desk::kFramesToSettle : frames_due - 1;
    platform.set_full_screen(desk.appearance.is_full_screen);
    tailor.fit(desk, platform);
    platform.show_frame(draw);
    platform.set_title(title_of(desk));
  }
}

}  // namespace lifeline::window
