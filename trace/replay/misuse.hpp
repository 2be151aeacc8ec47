#pragma once

#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// The faults that happen at a step: all but leaks, and the ways in which a program stops.
std::vector<Fault> misuses_of(const Trace& trace);

}  // namespace lifeline::replay
