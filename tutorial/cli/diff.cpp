#include "terminal/diff.hpp"

#include <iostream>
#include <stdexcept>

#include "cli/verbs.hpp"
#include "terminal/print.hpp"

namespace lifeline::cli {

Outcome diff(const Request& request) {
  if (request.dialects.size() > 2)
    throw std::runtime_error("--dialect is given at most twice: for the left, then the right");
  if (request.wishes.options.input == "-")
    throw std::runtime_error("--stdin: two programs cannot share our input, so name a file");
  const auto run_side = [&request](bool is_left) {
    Request side = request;
    side.sources = {is_left ? request.sources.front() : request.sources.back()};
    if (!request.dialects.empty())
      side.dialects = {is_left ? request.dialects.front() : request.dialects.back()};
    if (is_left) side.wishes.options.throw_at = 0;
    return start_tour(side);
  };
  const course::Tour left_tour = run_side(true);
  const course::Tour right_tour = run_side(false);
  const course::Show& left = show_that_ran(left_tour);
  const course::Show& right = show_that_ran(right_tour);
  const layout::Comparison comparison =
      layout::compare(left.recording.trace, right.recording.trace);
  terminal::set_comparison(left, right, comparison, terminal::kPrintWidth,
                           [colour = terminal::wants_colour()](const terminal::Lines& lines) {
                             terminal::print_lines(lines, std::cout, colour);
                           });
  return comparison.first_difference ? Outcome::differences : Outcome::success;
}

}  // namespace lifeline::cli
