// One mistake often shows at several steps: a virtual call on a dead object is a misuse and then a
// call, and the object may be used again afterwards. This makes one fault of them, with a count.
#pragma once

#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// Takes the result of `step_faults_of`, and keeps its order.
std::vector<Fault> merge_faults(const Trace& trace, std::vector<Fault> faults);

}  // namespace lifeline::replay
