#include "terminal/print.hpp"

#include <iostream>

#include "cli/verbs.hpp"

namespace lifeline::cli {

Outcome print(const Request& request) {
  const course::Tour tour = start_tour(with_our_input(request));
  terminal::print_show(tour.player().show(), std::cout, terminal::wants_colour());
  return Outcome::success;
}

}  // namespace lifeline::cli
