// Copies that the compiler makes without a call. The access hooks show one as a write and a read of
// the same size; between variables that nothing points to, only the source text does. All of it
// needs `lock_objects`.
#pragma once

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// The object whose bytes the running line has certainly just copied to `target`; or null.
Object* source_of_copy(const ObjectLocation& target);

/// Records the trivial assignments among the accesses since the last look.
void record_trivial_assignments(const Look& look);

/// The same for a line that has just ended, and is one assignment of a variable to another.
void record_assignment_on_line(Call& call, const Look& look);

}  // namespace lifeline::probe
