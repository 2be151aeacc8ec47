#include <fmt/core.h>

#include <iostream>
#include <stdexcept>

#include "cli/verbs.hpp"
#include "terminal/tty.hpp"
#include "window/window.hpp"

namespace lifeline::cli {
namespace {

void open_window([[maybe_unused]] const Request& request) {
#if LIFELINE_GUI
  course::Tour tour = start_tour(request);
  window::show(tour, {share_folder() / "fonts", request.width, request.height, request.screenshot});
#else
  throw window::Unavailable("this build has none (it was made with -DLIFELINE_GUI=OFF)");
#endif
}

}  // namespace

void view(const Request& request) {
  if (!request.screenshot.empty() && !has_extension(request.screenshot, ".png")) {
    throw std::runtime_error("--screenshot " + request.screenshot + ": the name must end in .png");
  }
  try {
    open_window(request);
  } catch (const window::Unavailable& reason) {
    throw std::runtime_error(
        fmt::format("cannot open a window: {}. `lifeline step{}{}` shows the same in the terminal.",
                    reason.what(), request.source.empty() ? "" : " ", request.source));
  }
}

void view_as_best_we_can(const Request& request) {
  try {
    open_window(request);
  } catch (const window::Unavailable& reason) {
    std::cerr << "lifeline: no window: " << reason.what() << '\n';
    terminal::Tty::is_available() ? step(request) : print(request);
  }
}

}  // namespace lifeline::cli
