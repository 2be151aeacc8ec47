#include "terminal/print.hpp"

#include <iostream>

#include "cli/verbs.hpp"

namespace lifeline::cli {

Outcome print(const Request& request) {
  const bool runs_twice = request.wishes.options.throw_at != 0;
  std::optional<runner::WorkFolder> folder;
  const course::Tour tour =
      start_tour(runs_twice ? with_input_kept(request, folder.emplace()) : with_our_input(request));
  terminal::print_show(tour.player().show(), std::cout, terminal::wants_colour());
  return Outcome::success;
}

}  // namespace lifeline::cli
