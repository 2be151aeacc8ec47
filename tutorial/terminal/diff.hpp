#pragma once

#include "course/show.hpp"
#include "layout/comparison.hpp"
#include "terminal/line.hpp"

namespace lifeline::terminal {

/// The two traces in columns, with the rows that differ marked between them.
Lines comparison_lines(const course::Show& left, const course::Show& right,
                       const layout::Comparison& comparison, std::size_t width);

/// The same, for a caller that needs no more of the comparison.
Lines beside(const course::Show& left, const course::Show& right, std::size_t width);

}  // namespace lifeline::terminal
