#pragma once

#include <optional>

#include "course/tour.hpp"
#include "terminal/line.hpp"

namespace lifeline::terminal {

/// The picture that is shown, at the playhead, as text.
Lines picture_lines(const course::Tour& tour);

/// A rule with the tabs on it, and below it what fits of the picture: `rows` lines in all. They
/// start at `scroll`, which is brought into range; if it is empty, near what this step changes.
Lines picture_pane(const course::Tour& tour, std::size_t width, std::size_t rows,
                   std::optional<std::size_t>& scroll);

}  // namespace lifeline::terminal
