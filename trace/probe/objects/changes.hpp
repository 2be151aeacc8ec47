// Catches the trace up with the values that the program has changed since the probe last looked. It
// looks as each line begins, and before each event. All of it needs `lock_objects`, and a thread
// that has been located.
#pragma once

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// Records the allocations, ends of scope and changes of value among plain objects.
void detect_plain_changes(Look look);

/// The same, and then those of the variables that refer to lifeline::Objects.
void detect_variable_changes(const Look& look, bool assigned_here = false);

/// All that, and the exceptions. It comes before each event of the probe's own.
void detect_changes(const Look& look);

/// Gives the objects at `address` to the calling thread, which is about to access them.
void claim_objects_at(Address address);

}  // namespace lifeline::probe
