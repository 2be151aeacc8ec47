// Constructors, assignments and destructors of plain classes. All of it needs `lock_objects`.
#pragma once

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// Records the start of a call that has not been added to its thread yet, and fills in what it
/// works on. Returns false, with nothing recorded, if it is not a step of an object in the trace.
bool begin_life_step(Call& call);

/// For the thread's innermost call, just before its closing event.
void end_life_step(Call& call);

}  // namespace lifeline::probe
