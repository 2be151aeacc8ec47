// The part of the desk that a presenter uses: the clicker, and how the window looks.
#include <utility>

#include "window/desk.hpp"

namespace lifeline::window {

bool Desk::adjust(Command command) {
  switch (command) {
    case Command::larger: ++appearance.zoom; break;
    case Command::smaller: --appearance.zoom; break;
    case Command::usual_size: appearance.zoom = 0; break;
    case Command::full_screen: appearance.is_full_screen = !appearance.is_full_screen; break;
    case Command::theme:
      appearance.theme = appearance.theme == Theme::dark ? Theme::light : Theme::dark;
      break;
    default: return false;
  }
  follow();
  return true;
}

void Desk::toggle_presenting() {
  tour_.set_presenting(!tour_.is_presenting());
  std::swap(appearance, other_appearance);
  open(tour_.bookmark());
  if (tour_.is_presenting()) notice = kPresentingHint;
}

void Desk::page_on() {
  if (!bench_.activity().empty() && player().at_end()) return;  // The next scene is on its way.
  if (player().is_asking() && !tour_.is_presenting()) {
    move(Command::forward);  // Which says to predict first.
  } else if (player().is_asking() && is_confirmed_) {
    player().reveal();
  } else if (player().is_asking()) {
    // One press too many must not give the answer away.
    notice = "What do you think? Press again, or A, to show the answer.";
    to_confirm_ = Command::page_on;
  } else if (!player().at_end()) {
    player().forward();
  } else if (const auto next = tour_.next()) {
    bench_.open_scene(*next, 1);
  }
  follow();
}

void Desk::page_back() {
  if (player().position() > 1) {
    player().back();
  } else if (const auto previous = tour_.previous()) {
    bench_.open_scene(*previous, replay::kNever);
  }
}

}  // namespace lifeline::window
