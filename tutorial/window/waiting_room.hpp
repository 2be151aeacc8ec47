#pragma once

#include <functional>
#include <optional>

#include "course/tour.hpp"
#include "window/platform.hpp"
#include "window/window.hpp"

namespace lifeline::window {

/// Runs `opening` on another thread. If that takes a while, it opens `platform` and shows there how
/// far it is. Returns nothing if the learner gives up, and throws whatever `opening` does.
std::optional<course::Tour> wait_for_tour(const Opening& opening, const Options& options,
                                          std::optional<Platform>& platform);

}  // namespace lifeline::window
