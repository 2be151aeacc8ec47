#pragma once

#include "course/show.hpp"
#include "layout/comparison.hpp"
#include "terminal/line.hpp"

namespace lifeline::terminal {

/// The two traces in columns, with the rows that differ marked between them.
Lines comparison_lines(const course::Show& left, const course::Show& right,
                       const layout::Comparison& comparison, std::size_t width);

}  // namespace lifeline::terminal
