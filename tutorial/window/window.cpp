#include "window/window.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "window/imgui_version.hpp"
#include "window/keys.hpp"
#include "window/platform.hpp"
#include "window/waiting_room.hpp"
#include "window/workspace.hpp"

namespace lifeline::window {
namespace {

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
      upload_fonts();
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
  if (step && picture) return std::min(step, picture);
  return step ? step : picture;
}

std::string title_of(Desk& desk) {
  const course::Show& show = desk.player().show();
  std::string state = show.has_run() ? desk.player().progress() : "not run";
  if (const Draft* draft = desk.bench().draft())
    state = draft->errors.empty() ? "editing" : "editing, with errors";
  if (const course::Sweep* sweep = desk.bench().sweep()) state += ", " + sweep->summary();
  if (const course::Gallery::Tab* tab = desk.tour().gallery().shown())
    state += fmt::format(", {}{}", tab->name, desk.is_picture_large() ? " enlarged" : "");
  if (const LaneBoard& board = desk.board();
      board.list().rows.size() != board.index().lanes().size())
    state +=
        fmt::format(", {} of {} lanes", board.list().rows.size(), board.index().lanes().size());
  if (desk.overlay == Overlay::comparison) state = "side by side";
  if (!desk.bench().mistakes().empty()) state += ", with mistakes";
  if (desk.tour().is_presenting()) state += ", presenting";
  if (!desk.bench().activity().empty() || desk.tour().gallery().seconds_to_next_picture())
    state += ", working";
  return fmt::format("{}, {} - Lifeline", desk.tour().bookmark() ? show.name : show.title, state);
}

void show_on(Platform& platform, course::Tour& tour, const Options& options) {
  const bool is_shown = options.screenshot.empty();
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

}  // namespace

void show(course::Tour& tour, const Options& options) {
  Platform platform(options.width, options.height, options.screenshot.empty());
  show_on(platform, tour, options);
}

std::optional<course::Tour> show(const Opening& opening, const Options& options) {
  std::optional<Platform> platform;
  std::optional<course::Tour> tour = wait_for_tour(opening, options, platform);
  if (!tour) return tour;
  if (!platform) platform.emplace(options.width, options.height, true);
  show_on(*platform, *tour, options);
  return tour;
}

}  // namespace lifeline::window
