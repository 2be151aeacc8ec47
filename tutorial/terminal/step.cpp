#include "terminal/step.hpp"

#include <istream>
#include <ostream>
#include <utility>

#include "terminal/keys.hpp"
#include "terminal/panes.hpp"
#include "terminal/picture_pane.hpp"
#include "terminal/print.hpp"
#include "terminal/screen.hpp"

namespace lifeline::terminal {
namespace {

using course::Player;
using course::Tour;

void move(Tour& tour, Key key) {
  Player& player = tour.player();
  switch (key.action) {
    case Action::forward: player.at_end() ? tour.open(tour.next()) : player.forward(); break;
    case Action::back: player.back(); break;
    case Action::over: player.over(); break;
    case Action::first: player.go_to(1); break;
    case Action::last: player.go_to(player.horizon()); break;
    case Action::answer: player.answer(key.choice); break;
    case Action::skip: player.skip(); break;
    case Action::finding: player.go_to_finding(); break;
    case Action::restart: player.restart(); break;
    case Action::quiz: tour.toggle_quiz(); break;
    case Action::next_scene: tour.open(tour.next()); break;
    case Action::previous_scene: tour.open(tour.previous()); break;
    case Action::picture: tour.gallery().turn(); break;
    default: break;
  }
}

bool goes_ahead(Action action) {
  return action == Action::forward || action == Action::over || action == Action::last;
}

void press(Tour& tour, Screen& screen, Key key) {
  const bool is_for_picture = key.action == Action::picture || key.action == Action::enlarge;
  std::size_t& scroll = screen.shows_large_picture(tour)
                            ? screen.picture_scroll.emplace(screen.picture_scroll.value_or(0))
                            : screen.scroll;
  if (key.action == Action::scroll_down) {
    ++scroll;
  } else if (key.action == Action::scroll_up) {
    scroll -= scroll > 0 ? 1 : 0;
  } else if (screen.page != Screen::Page::steps) {
    screen.turn_to(Screen::Page::steps);
  } else if (key.action == Action::text || key.action == Action::help) {
    screen.turn_to(key.action == Action::text ? Screen::Page::text : Screen::Page::help);
  } else if (key.action == Action::compare) {
    screen.turn_to(Screen::Page::comparison);
  } else if (is_for_picture && tour.gallery().tabs().empty()) {
    screen.notice = "There is no picture of this program.";
  } else if (key.action == Action::enlarge) {
    screen = {.is_picture_large = !screen.is_picture_large || tour.gallery().shown() == nullptr};
    if (tour.gallery().shown() == nullptr) tour.gallery().turn();
  } else if (goes_ahead(key.action) && tour.player().is_asking()) {
    screen.notice = "Predict first: press the number of your answer, or s to skip.";
  } else {
    screen.turn_to(Screen::Page::steps);
    move(tour, key);
  }
}

/// Empty for a key that asks for no page.
Lines page_for(const Tour& tour, Action action) {
  switch (action) {
    case Action::help: return key_help();
    case Action::text: return text_pane(tour.player().show(), kPrintWidth);
    case Action::compare: return comparison_pane(tour, kPrintWidth);
    default: return {};
  }
}

/// Writes what has changed since it was last asked.
class Transcript {
 public:
  Transcript(std::ostream& out, bool colour) : out_(out), colour_(colour) {}

  void catch_up(const Tour& tour) {
    const Player& player = tour.player();
    if (&player != player_) introduce(tour);
    const bool moved = std::exchange(player_, &player) != &player || position_ != player.position();
    const bool turned = std::exchange(tab_, tour.gallery().shown()) != tour.gallery().shown();
    const bool is_chart = tab_ != nullptr && tab_->measurement;
    if (turned && !moved) write(picture_lines(tour));
    if (!moved && was_asking_ == player.is_asking()) return;
    position_ = player.position();
    was_asking_ = player.is_asking();

    course::Guidance guidance = player.guidance();
    if (guidance.note != nullptr && (!moved || guidance.note->step != position_))
      guidance.note = nullptr;
    if (const auto* question = guidance.question;
        question != nullptr && question->step != position_ && question->evidence != position_) {
      guidance.question = nullptr;
    }
    if (moved) write_step(player);
    if (moved && (!is_chart || player.at_end())) write(picture_lines(tour));
    write(guidance_pane(player, guidance, kPrintWidth, moved));
    write(closing_pane(tour, kPrintWidth));
  }

  void introduce(const Tour& tour) {
    if (player_ != nullptr) write({Line()});
    write(title_of(tour).wrapped(kPrintWidth));
    const course::Show& show = tour.player().show();
    write(show.has_run() ? set_prose(show.text, kPrintWidth) : text_pane(show, kPrintWidth));
  }

  void write(const Lines& lines) {
    print_lines(lines, out_, colour_);
    out_.flush();
  }

 private:
  void write_step(const Player& player) {
    const std::string label = layout::step_label(player.trace(), position_);
    write({Line()});
    write(Line(player.progress() + ": ", Style::faded).add(label).wrapped(kPrintWidth));
    const replay::Place place = player.trace().step(position_).place;
    if (place) write(code_pane(player.trace(), position_, kPrintWidth, 1));
    write(caption_pane(player, kPrintWidth));
  }

  std::ostream& out_;
  bool colour_;
  const Player* player_ = nullptr;
  const course::Gallery::Tab* tab_ = nullptr;
  replay::StepNumber position_ = 0;
  bool was_asking_ = false;
};

}  // namespace

void step_on_screen(Tour& tour) {
  const Tty tty;
  tour.gallery().show_progress();
  Screen screen;
  for (;;) {
    if (std::string trouble = tour.save(); !trouble.empty()) screen.notice = std::move(trouble);
    tty.draw(screen.compose(tour, Tty::size()));
    const std::optional<std::string> bytes =
        Tty::read(-1, tour.gallery().seconds_to_next_picture());
    if (!bytes) return;
    for (std::string_view rest = *bytes; !rest.empty();) {
      const Key key = take_key(rest);
      if (key.action == Action::quit) return;
      press(tour, screen, key);
    }
  }
}

void step_in_lines(Tour& tour, std::optional<course::Bookmark> last, std::istream& in,
                   std::ostream& out, bool colour) {
  Transcript transcript(out, colour);
  transcript.catch_up(tour);
  for (std::string line; out && std::getline(in, line);) {
    std::erase_if(line, [](char letter) { return letter == '\r' || letter == ' '; });
    for (std::string_view rest = line.empty() ? "n" : std::string_view(line); !rest.empty();) {
      const Key key = take_key(rest);
      const bool is_over = tour.player().at_end() && (tour.bookmark() == last || !tour.next());
      if (key.action == Action::quit || (key.action == Action::forward && is_over)) return;
      transcript.write(page_for(tour, key.action));
      if (goes_ahead(key.action)) tour.player().skip();
      move(tour, key);
      transcript.catch_up(tour);
    }
    tour.save();
  }
}

}  // namespace lifeline::terminal
