#include "terminal/print.hpp"

#include <iostream>

#include "cli/verbs.hpp"
#include "terminal/panes.hpp"
#include "terminal/picture_pane.hpp"

namespace lifeline::cli {

Outcome print(const Request& request) {
  const bool runs_twice = request.wishes.options.throw_at != 0;
  std::optional<runner::WorkFolder> folder;
  course::Tour tour =
      start_tour(runs_twice ? with_input_kept(request, folder.emplace()) : with_our_input(request));
  if (request.view.empty()) {
    terminal::print_show(tour.player().show(), std::cout, terminal::wants_colour());
    return Outcome::success;
  }
  if (request.at == 0) tour.player().jump_to(tour.player().trace().last());
  terminal::Lines lines = terminal::caption_pane(tour.player(), terminal::kPrintWidth);
  lines.emplace(lines.begin(), tour.player().progress(), terminal::Style::faded);
  lines.emplace_back();
  append(lines, terminal::picture_lines(tour));
  terminal::print_lines(lines, std::cout, terminal::wants_colour());
  return Outcome::success;
}

}  // namespace lifeline::cli
