// Finds out whether the running program was built in a way that the probe can follow.
#pragma once

namespace lifeline::probe {

/// Whether its debug information is usable. If not, this says why, in the trace and on standard
/// error, and the probe should stay off. Call it only while Busy.
bool check_debug_information();

}  // namespace lifeline::probe
