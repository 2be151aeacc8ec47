// Catches the trace up with what the program has done since the probe last ran. All of it needs
// `lock_objects`, and a thread that has been located.
#pragma once

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// Records the allocations, ends of scope and changes of value among plain objects.
void detect_plain_changes(const Look& look);

/// The same, and then those of the variables that refer to lifeline::Objects.
void detect_variable_changes(const Look& look, bool assigned_here = false);

/// All that, and the exceptions. It comes before each event of the probe's own.
void detect_changes(const Look& look);

/// Prepares the variables of a call that has just started.
void watch_locals(Call& call);

/// Records the end of a call's variables, and of the objects left in its frame.
void close_frame(Call& call);

}  // namespace lifeline::probe
