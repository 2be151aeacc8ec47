#include "terminal/step.hpp"

#include <iostream>

#include "cli/verbs.hpp"
#include "terminal/tty.hpp"

namespace lifeline::cli {

Outcome step(const Request& request) {
  course::Tour tour = start_tour(request);
  if (terminal::Tty::is_available()) {
    terminal::step_on_screen(tour);
    return Outcome::success;
  }
  std::optional<course::Bookmark> last = request.sources.empty() ? std::nullopt : tour.bookmark();
  if (last && request.source() != tour.player().show().name) {
    last->scene = tour.lesson()->scenes.size() - 1;
  }
  terminal::step_in_lines(tour, last, std::cin, std::cout, terminal::wants_colour());
  return Outcome::success;
}

}  // namespace lifeline::cli
