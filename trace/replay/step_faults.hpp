// The search for the faults that happen at a step: all but leaks, and the ways in which a program
// stops.
#pragma once

#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// Every step that shows a fault, in order, but for those inside a call that is a fault itself. One
/// mistake may show at several steps; `merge_faults` brings those together.
std::vector<Fault> step_faults_of(const Trace& trace);

}  // namespace lifeline::replay
