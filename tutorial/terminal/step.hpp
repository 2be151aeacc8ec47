#pragma once

#include <iosfwd>

#include "course/tour.hpp"

namespace lifeline::terminal {

/// Takes over the terminal until the learner quits. Needs `Tty::is_available()`.
void step_on_screen(course::Tour& tour);

/// The same keys from any stream, with each step written below the last. An empty line is a step
/// forward, and a step forward at a question skips it. Ends with the input, or on a step past the
/// scene `last`.
void step_in_lines(course::Tour& tour, std::optional<course::Bookmark> last, std::istream& in,
                   std::ostream& out, bool colour);

}  // namespace lifeline::terminal
