#include <fmt/format.h>

#include <iostream>
#include <stdexcept>

#include "cli/own_inputs.hpp"
#include "cli/sitting.hpp"
#include "cli/verbs.hpp"
#include "runner/toolchain.hpp"
#include "terminal/tty.hpp"
#include "window/window.hpp"

namespace lifeline::cli {
namespace {

void open_window([[maybe_unused]] const Request& request) {
#if LIFELINE_GUI
  if (request.sources.empty()) window::expect_display();  // Before any progress is read.
  const window::Options options{.fonts = runner::share_folder() / "fonts",
                                .width = request.width,
                                .height = request.height,
                                .screenshot = request.screenshot,
                                .theme = request.theme,
                                .lessons = request.lessons.empty() ? "" : lessons_folder(request)};
  if (request.screenshot.empty() && names_a_trace(request)) {
    const auto open = [&request](const replay::Progress& progress) {
      Request watched = request;
      watched.wishes.options.progress = progress;
      return start_sitting(watched, true);
    };
    if (auto tour = window::show({source_name(request), open}, options)) end_sitting(*tour);
    return;
  }
  course::Tour tour =
      request.screenshot.empty() ? start_sitting(request, true) : start_tour(request);
  keep_inputs_safe(tour, request.screenshot);
  window::show(tour, options);
  end_sitting(tour);
#else
  throw window::Unavailable("this build has none (it was made with -DLIFELINE_GUI=OFF)");
#endif
}

}  // namespace

Outcome view(const Request& request) {
  if (!request.screenshot.empty() && !runner::has_extension(request.screenshot, ".png")) {
    throw std::runtime_error("--screenshot " + request.screenshot + ": the name must end in .png");
  }
  keep_inputs_safe(request, request.screenshot);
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
  if (request.presents || !request.screenshot.empty()) return view(request);
  try {
    open_window(request);
  } catch (const window::Unavailable& reason) {
    std::cerr << "lifeline: no window: " << reason.what() << '\n';
    return terminal::Tty::is_available() ? step(request) : print(request);
  }
  return Outcome::success;
}

}  // namespace lifeline::cli
