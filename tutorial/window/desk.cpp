#include "window/desk.hpp"

#include <algorithm>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::window {

namespace {

bool is_one_of(Command command, std::initializer_list<Command> commands) {
  return std::ranges::find(commands, command) != commands.end();
}

bool stops_playing(Command command) {
  using enum Command;
  return is_one_of(command, {forward, back, over, first, last, play, go_on, skip, restart,
                             next_scene, previous_scene, page_on, page_back, reveal});
}

}  // namespace

void Desk::perform(Command command) {
  notice.clear();
  is_confirmed_ = std::exchange(to_confirm_, std::nullopt) == command;
  if (adjust(command)) return;
  if (overlay != Overlay::none && command == Command::page_on) command = Command::go_on;
  if (overlay != Overlay::none && command == Command::page_back) command = Command::back;
  if (command == Command::quit) {
    is_quitting = is_confirmed_ || !bench_.has_unsaved_drafts();
    to_confirm_ = command;
    notice = "You have edits that are not saved. Quit again to drop them.";
  } else if (command == Command::close ||
             (overlay == Overlay::help && !is_one_of(command, {Command::up, Command::down})) ||
             (overlay == Overlay::lessons && command == Command::lessons)) {
    close();
  } else if (overlay == Overlay::lessons) {
    browse(command);
  } else if (overlay != Overlay::none) {
    if (command == Command::up || command == Command::down || command == Command::go_on)
      for_panels_.push_back(command);
  } else if (is_searching) {
    search(command);
  } else {
    attempt([&] { work(command); });
  }
  const bool moves_focus =
      command == Command::go_on
          ? overlay != Overlay::none
          : is_one_of(command, {Command::close, Command::quit, Command::open, Command::edit,
                                Command::run, Command::save, Command::search});
  if (moves_focus && is_typing()) holding_keys_ = kFramesToSettle + 1;
}

void Desk::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::runtime_error& error) {
    notice = layout::printable(error.what());
  }
}

bool Desk::is_typing() {
  return is_searching || overlay == Overlay::open_file || overlay == Overlay::save_file ||
         overlay == Overlay::compare_file ||
         (overlay == Overlay::none && bench_.draft() != nullptr);
}

void Desk::close() {
  bench_.contrast.reset();
  if (std::exchange(overlay, Overlay::none) != Overlay::none) return;
  if (!bench_.activity().empty()) {
    bench_.cancel();
    return;
  }
  if (bench_.draft() == nullptr && !is_picture_large() && show_all_lanes()) return;
  if (bench_.draft() == nullptr) is_picture_large_ = false;
  bench_.stop_editing();
  focus = Focus::none;
  shows_detail = false;
}

void Desk::work(Command command) {
  const bool is_editing = bench_.draft() != nullptr;
  switch (command) {
    case Command::help: overlay = Overlay::help; break;
    case Command::open: overlay = Overlay::open_file; break;
    case Command::lessons:
      if (course::Logbook* logbook = tour_.logbook()) logbook->store().refresh();
      selection = tour_.last_scene().value_or(course::Bookmark{});
      overlay = Overlay::lessons;
      break;
    case Command::edit: bench_.start_editing(); break;
    case Command::run:
      if (is_editing) bench_.run_draft();
      break;
    case Command::save:
      if (!is_editing) bench_.start_editing();
      overlay = Overlay::save_file;
      break;
    case Command::compare:
      if (player().future_is_hidden())
        throw std::runtime_error(
            "Comparing would show the answers: first answer or skip this scene's questions.");
      if (!player().show().has_run())
        throw std::runtime_error("There is nothing to compare until the program has run.");
      bench_.stop_editing();
      overlay = Overlay::rivals;
      break;
    default:
      if (!is_editing) move(command);
      return;
  }
  next_step_.reset();
  follow();
}

void Desk::move(Command command) {
  course::Player& player = tour_.player();
  if (command == Command::go_on && focus == Focus::code) command = Command::choose;
  const bool goes_ahead = command == Command::forward || command == Command::over ||
                          command == Command::last || command == Command::go_on ||
                          command == Command::play;
  if (goes_ahead && player.is_asking()) {
    notice = "Predict first: choose an answer, or press S to skip the question.";
    follow();
    return;
  }
  const bool was_playing = is_playing();
  if (stops_playing(command)) next_step_.reset();
  switch (command) {
    case Command::forward: player.forward(); break;
    case Command::back: player.back(); break;
    case Command::over: player.over(); break;
    case Command::first: player.go_to(1); break;
    case Command::last: player.go_to(player.horizon()); break;
    case Command::play:
      if (was_playing) break;
      player.go_to(player.at_end() ? 1 : player.position() + 1);
      schedule_step();
      break;
    case Command::go_on: player.at_end() ? open(tour_.next()) : player.forward(); break;
    case Command::page_on: page_on(); break;
    case Command::page_back: page_back(); break;
    case Command::present: toggle_presenting(); break;
    case Command::reveal:
      player.reveal();
      follow();
      break;
    case Command::skip: player.skip(); break;
    case Command::restart: player.restart(); break;
    case Command::quiz: tour_.toggle_quiz(); break;
    case Command::next_scene: open(tour_.next()); break;
    case Command::previous_scene: open(tour_.previous()); break;
    case Command::detail: shows_detail = !shows_detail; break;
    case Command::throw_here:
    case Command::sweep:
    case Command::next_point:
    case Command::previous_point:
    case Command::next_finding: hunt(command); break;
    case Command::other_tab: shows_findings = !shows_findings; break;
    case Command::next_picture:
    case Command::enlarge: turn_picture(command); break;
    case Command::search:
    case Command::filter:
    case Command::collapse:
    case Command::collapse_all:
    case Command::next_lane:
    case Command::previous_lane: arrange_lanes(command); break;
    case Command::next_panel: turn_focus(1); break;
    case Command::previous_panel: turn_focus(-1); break;
    default: for_panels_.push_back(command);
  }
}

void Desk::turn_focus(int by) {
  constexpr int kPlaces = static_cast<int>(Focus::picture) + 1;
  focus = static_cast<Focus>((static_cast<int>(focus) + by + kPlaces) % kPlaces);
  const bool is_covered = focus == Focus::state || focus == Focus::timeline;
  if (focus == Focus::picture ? !has_picture() : is_covered && is_picture_large()) turn_focus(by);
}

void Desk::turn_picture(Command command) {
  if (tour_.gallery().tabs().empty()) notice = "There is no picture of this program.";
  if (command == Command::enlarge) is_picture_large_ = !is_picture_large();
  if (command == Command::next_picture || !has_picture()) tour_.gallery().turn();
  is_picture_large_ = is_picture_large();
  focus = Focus::none;
  follow();
}

void Desk::show_picture(std::string_view name) {
  tour_.gallery().choose(name);
  is_picture_large_ = is_picture_large();
  focus = Focus::none;
  follow();
}

void Desk::hunt(Command command) {
  next_step_.reset();
  if (command == Command::throw_here) {
    bench_.throw_at(player().next_throw_point(), true);
  } else if (command == Command::next_finding) {
    shows_findings = true;
    is_picture_large_ = false;
    player().go_to_finding();
    follow();
  } else if (command == Command::sweep || bench_.sweep() == nullptr) {
    bench_.start_sweep();
  } else if (const std::size_t points = bench_.sweep()->trials().size(); points > 0) {
    const std::size_t shown = player().show().recipe.options.throw_at;
    const std::size_t before = shown > 1 ? shown - 1 : points;
    bench_.throw_at(command == Command::next_point ? shown % points + 1 : before, false);
  }
}

void Desk::browse(Command command) {
  const course::Catalog& catalog = tour_.catalog();
  auto& [lesson, scene] = selection;
  if (command == Command::up && lesson > 0) selection = {lesson - 1, 0};
  if (command == Command::down && lesson + 1 < catalog.size()) selection = {lesson + 1, 0};
  if (command == Command::back && scene > 0) --scene;
  if (command == Command::forward && scene + 1 < catalog[lesson].scenes.size()) ++scene;
  if (command == Command::go_on) open(selection);
  if (command == Command::restart && is_confirmed_) {
    tour_.start_over(lesson);
  } else if (command == Command::restart) {
    notice = "Press R again to forget your answers and ticks in this lesson.";
    to_confirm_ = command;
  }
  follow();
}

void Desk::open(std::optional<course::Bookmark> bookmark) {
  overlay = Overlay::none;
  next_step_.reset();
  if (bookmark) attempt([&] { bench_.open_scene(*bookmark); });
}

void Desk::seek(StepNumber step) {
  notice.clear();
  to_confirm_.reset();
  next_step_.reset();
  player().go_to(step);
}

void Desk::schedule_step() {
  using namespace std::chrono_literals;
  const course::Player& player = tour_.player();
  const course::PlacedNote* note = player.guidance().note;
  const bool has_note = note != nullptr && note->step == player.position();
  next_step_ = Clock::now() + (has_note ? 4s : 1200ms);
  if (player.position() == player.horizon()) next_step_.reset();
}

void Desk::refresh() {
  attempt([this] { bench_.poll(); });
  // A lesson that was read again may be shorter.
  selection.lesson = std::min(selection.lesson, tour_.catalog().size() - 1);
  selection.scene = std::min(selection.scene, tour_.catalog()[selection.lesson].scenes.size() - 1);
  if (std::exchange(laid_out_mistakes_, bench_.mistakes()) != bench_.mistakes()) follow();
  if (bench_.contrast) overlay = Overlay::comparison;
  if (!bench_.contrast && overlay == Overlay::comparison) overlay = Overlay::none;
  course::Player& player = tour_.player();
  if (next_step_ && Clock::now() >= *next_step_) {
    player.forward();
    schedule_step();
  }
  following_ = std::max(following_ - 1, 0);
  holding_keys_ = std::max(holding_keys_ - 1, 0);
  is_new_show_ = std::exchange(laid_out_turn_, tour_.turn()) != tour_.turn();
  if (is_new_show_) shows_findings = !tour_.bookmark() && !player.findings().empty();
  if (is_new_show_ || overlay != Overlay::none || bench_.draft() != nullptr) is_searching = false;
  if (std::exchange(laid_out_to_, player.horizon()) != player.horizon()) follow();
  if (std::exchange(laid_out_at_, player.position()) != player.position() || is_new_show_) {
    snapshot_ = layout::snapshot_at(trace(), player.position());
    follow();
  }
}

std::optional<double> Desk::seconds_to_next_step() const {
  if (!next_step_) return std::nullopt;
  return std::chrono::duration<double>(*next_step_ - Clock::now()).count();
}

int Desk::take(Command command) { return static_cast<int>(std::erase(for_panels_, command)); }

float Desk::take_scroll(Focus panel) {
  const Focus usual = is_picture_large() ? Focus::picture : Focus::lesson;
  const Focus chosen = focus == Focus::none ? usual : focus;
  if (overlay != Overlay::none || panel != (is_searching ? Focus::timeline : chosen)) return 0;
  return static_cast<float>(take(Command::down) - take(Command::up));
}

}  // namespace lifeline::window
