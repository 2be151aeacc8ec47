#include "terminal/step.hpp"

#include <iostream>

#include "cli/sitting.hpp"
#include "cli/verbs.hpp"
#include "terminal/tty.hpp"

namespace lifeline::cli {

Outcome step(const Request& request) {
  // A script that names a lesson gets the same text every time.
  course::Tour tour =
      start_sitting(request, terminal::Tty::is_available() || request.sources.empty());
  if (terminal::Tty::is_available()) {
    terminal::step_on_screen(tour);
    end_sitting(tour);
    return Outcome::success;
  }
  std::optional<course::Bookmark> last = request.sources.empty() ? std::nullopt : tour.bookmark();
  if (last && request.source() != tour.player().show().name) {
    last->scene = tour.lesson()->scenes.size() - 1;
  }
  terminal::step_in_lines(tour, last, std::cin, std::cout, terminal::wants_colour());
  end_sitting(tour);
  return Outcome::success;
}

}  // namespace lifeline::cli
