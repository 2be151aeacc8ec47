#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "course/tour.hpp"
#include "layout/snapshot.hpp"
#include "window/lane_board.hpp"
#include "window/look.hpp"
#include "window/workbench.hpp"

namespace lifeline::window {

using replay::StepNumber;

/// What a key or a button asks for.
enum class Command : std::uint8_t {
  forward,
  back,
  over,
  first,
  last,
  play,
  go_on,  ///< Forward, and at the end to the next scene.
  skip,
  restart,
  quiz,
  next_scene,
  previous_scene,
  page_on,  ///< A clicker's two buttons, which walk through everything.
  page_back,
  reveal,
  present,
  full_screen,
  theme,
  larger,
  smaller,
  usual_size,
  lessons,
  help,
  close,
  quit,
  open,
  edit,
  run,
  save,
  compare,
  throw_here,
  sweep,
  next_point,
  previous_point,
  next_finding,
  other_tab,
  next_picture,
  enlarge,
  search,
  filter,
  collapse,
  collapse_all,
  next_lane,
  previous_lane,
  detail,
  next_panel,
  previous_panel,
  // The rest are for a panel.
  up,
  down,
  choose,
  zoom_in,
  zoom_out,
  fit,
  pan_left,
  pan_right,
};

enum class Focus : std::uint8_t { none, lesson, code, state, timeline, picture };
enum class Overlay : std::uint8_t {
  none,
  lessons,
  help,
  open_file,
  save_file,
  compare_file,
  rivals,
  comparison,
  filter
};

struct Appearance {
  Theme theme = Theme::dark;
  int zoom = 0;  ///< How many sizes larger than usual.
  bool is_full_screen = false;
};

inline constexpr std::string_view kPresentingHint =
    "Page Down and Page Up walk the lesson. A shows an answer, ? the keys, and P stops presenting.";

/// What the panels share: the tour, its layout at the current step, and the state of the controls.
class Desk {
 public:
  explicit Desk(course::Tour& tour) : tour_(tour) {}

  [[nodiscard]] course::Tour& tour() { return tour_; }
  [[nodiscard]] course::Player& player() { return tour_.player(); }
  [[nodiscard]] const replay::Trace& trace() const { return tour_.player().trace(); }

  [[nodiscard]] Workbench& bench() { return bench_; }

  void perform(Command command);

  /// If `action` throws std::runtime_error, the notice says what went wrong.
  void attempt(const std::function<void()>& action);

  /// A text box takes a few frames to get the keyboard, and the keys must wait for it.
  [[nodiscard]] bool holds_keys() const { return holding_keys_ > 0; }

  /// Whether letters are text and not commands.
  [[nodiscard]] bool is_typing();

  /// If the scene cannot be run, the notice says why.
  void open(std::optional<course::Bookmark> bookmark);

  /// For the mouse: goes to a step, and stops playing.
  void seek(StepNumber step);

  /// For the mouse: shows the gallery's tab of that name, or none.
  void show_picture(std::string_view name);
  [[nodiscard]] bool has_picture() const { return tour_.gallery().shown() != nullptr; }
  [[nodiscard]] bool is_picture_large() const { return is_picture_large_ && has_picture(); }

  /// Call at the start of each frame. Plays on, and lays out what has changed.
  void refresh();

  /// How long the window may sleep; empty for as long as nothing happens.
  [[nodiscard]] std::optional<double> seconds_to_next_step() const;

  /// Always that of the show and the horizon as they are now.
  [[nodiscard]] LaneBoard& board();

  /// Ends the search and the filter. Returns whether there was one.
  bool show_all_lanes();
  [[nodiscard]] const layout::Snapshot& snapshot() const { return snapshot_; }
  [[nodiscard]] bool is_playing() const { return next_step_.has_value(); }

  /// Whether the show is another than in the last frame.
  [[nodiscard]] bool is_new_show() const { return is_new_show_; }

  /// True for a few frames after a change, in which the panels scroll to what matters.
  [[nodiscard]] bool is_following() const { return following_ > 0; }
  void follow() { following_ = kFramesToSettle; }

  /// How often a panel's command has been given since it last asked.
  int take(Command command);

  /// Lines to scroll by, if `panel` has the arrow keys.
  float take_scroll(Focus panel);

  /// ImGui learns a size in one frame, scrolls in the next, and shows that in the third.
  static constexpr int kFramesToSettle = 3;

  Look look;
  Appearance appearance;
  Appearance other_appearance;  ///< For presenting, or while presenting for afterwards.
  Focus focus = Focus::none;
  Overlay overlay = Overlay::none;
  course::Bookmark selection;  ///< In the lesson browser.
  std::string notice;          ///< Until the next command.
  bool shows_detail = false;
  bool is_searching = false;    ///< The search box of the lanes has the keyboard.
  bool shows_findings = false;  ///< In place of the objects.
  bool is_quitting = false;

 private:
  using Clock = std::chrono::steady_clock;

  void move(Command command);
  void browse(Command command);
  void work(Command command);
  void hunt(Command command);
  void arrange_lanes(Command command);
  void search(Command command);
  void turn_focus(int by);
  void turn_picture(Command command);
  void close();
  bool adjust(Command command);
  void toggle_presenting();
  void page_on();
  void page_back();
  void schedule_step();

  course::Tour& tour_;
  Workbench bench_{tour_};
  std::optional<Command> to_confirm_;  // It acts if it is the very next command.
  bool is_confirmed_ = false;
  bool is_picture_large_ = false;
  std::vector<Command> for_panels_;
  std::optional<Clock::time_point> next_step_;

  int laid_out_turn_ = 0;
  StepNumber laid_out_at_ = 0;
  StepNumber laid_out_to_ = 0;
  std::vector<std::string> laid_out_mistakes_;
  bool is_new_show_ = true;
  int following_ = 0;
  int holding_keys_ = 0;
  LaneBoard board_;
  layout::Snapshot snapshot_;
};

}  // namespace lifeline::window
