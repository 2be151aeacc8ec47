#include <fmt/core.h>

#include <iostream>
#include <stdexcept>

#include "cli/verbs.hpp"
#include "runner/toolchain.hpp"
#include "terminal/tty.hpp"
#include "window/window.hpp"

namespace lifeline::cli {
namespace {

void open_window([[maybe_unused]] const Request& request) {
#if LIFELINE_GUI
  course::Tour tour = start_tour(request);
  window::show(tour, {runner::share_folder() / "fonts", request.width, request.height,
                      request.screenshot, request.theme == "light"});
#else
  throw window::Unavailable("this build has none (it was made with -DLIFELINE_GUI=OFF)");
#endif
}

}  // namespace

Outcome view(const Request& request) {
  if (!request.screenshot.empty() && !runner::has_extension(request.screenshot, ".png")) {
    throw std::runtime_error("--screenshot " + request.screenshot + ": the name must end in .png");
  }
  try {
    open_window(request);
  } catch (const window::Unavailable& reason) {
    throw std::runtime_error(
        fmt::format("cannot open a window: {}. `lifeline step{}{}` shows the same in the terminal.",
                    reason.what(), request.sources.empty() ? "" : " ", request.source()));
  }
  return Outcome::success;
}

Outcome view_as_best_we_can(const Request& request) {
  try {
    open_window(request);
  } catch (const window::Unavailable& reason) {
    std::cerr << "lifeline: no window: " << reason.what() << '\n';
    return terminal::Tty::is_available() ? step(request) : print(request);
  }
  return Outcome::success;
}

}  // namespace lifeline::cli
