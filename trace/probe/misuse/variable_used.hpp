// Finds the variable that a wrong access has gone through: one that the running line names, and
// whose value leads there. All of it needs `lock_objects`, and a thread that has been located.
#pragma once

#include "probe/misuse/misuse.hpp"

namespace lifeline::probe {

/// One that points into `target`, or just past it.
std::optional<VariableUsed> variable_leading_to(Extent target);

/// A pointer that has the value, or with zero also a vector that has no buffer.
std::optional<VariableUsed> variable_with_value(Address value);

}  // namespace lifeline::probe
