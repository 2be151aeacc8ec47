#pragma once

#include <functional>

#include "course/show.hpp"
#include "layout/comparison.hpp"
#include "terminal/line.hpp"

namespace lifeline::terminal {

/// The two traces in columns, with the rows that differ marked between them. There may be
/// millions of lines, so `take` is given a few at a time.
void set_comparison(const course::Show& left, const course::Show& right,
                    const layout::Comparison& comparison, std::size_t width,
                    const std::function<void(const Lines&)>& take);

/// All those lines, for a caller that needs no more of the comparison.
Lines beside(const course::Show& left, const course::Show& right, std::size_t width);

}  // namespace lifeline::terminal
