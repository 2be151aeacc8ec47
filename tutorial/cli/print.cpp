#include "terminal/print.hpp"

#include <iostream>

#include "cli/verbs.hpp"

namespace lifeline::cli {

void print(const Request& request) {
  const course::Tour tour = start_tour(request);
  terminal::print_show(tour.player().show(), std::cout, terminal::wants_colour());
}

}  // namespace lifeline::cli
