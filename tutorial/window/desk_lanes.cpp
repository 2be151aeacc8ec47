// The part of the desk that finds, filters and collapses lanes.
#include "window/desk.hpp"

namespace lifeline::window {

LaneBoard& Desk::board() {
  board_.keep_up_with(tour_);
  return board_;
}

void Desk::arrange_lanes(Command command) {
  if (is_picture_large() || (look.is_compact && has_picture())) show_picture("");
  const StepNumber position = player().position();
  switch (command) {
    case Command::search: is_searching = true; break;
    case Command::filter: overlay = Overlay::filter; break;
    case Command::collapse:
      if (!board().toggle_at(position)) notice = "This step is in no lane that has members.";
      break;
    case Command::collapse_all:
      board().toggle_all();
      if (!board().list().has_members) notice = "No lane here has members.";
      break;
    default:
      if (const auto step = board().neighbour_of(position, command == Command::next_lane))
        seek(*step);
  }
  follow();
}

void Desk::search(Command command) {
  if (command == Command::up || command == Command::down) {
    for_panels_.push_back(command);
  } else if (command == Command::go_on) {
    is_searching = false;
    if (const auto step = board().best_match()) seek(*step);
    follow();
  } else if (command == Command::open || command == Command::help) {
    is_searching = false;
    work(command);
  }
}

bool Desk::show_all_lanes() {
  const bool was_narrowed = is_searching || board().filter().is_set();
  is_searching = false;
  board().set_filter({});
  if (was_narrowed) follow();
  return was_narrowed;
}

}  // namespace lifeline::window
