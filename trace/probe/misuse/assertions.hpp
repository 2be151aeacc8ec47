// With libstdc++'s assertions on, as they are without optimisation from GCC 15, the library stops
// the program just ahead of a wrong access. This works out the access that it has prevented. It
// needs `lock_objects`, and a thread that has been located.
#pragma once

#include "probe/misuse/misuse.hpp"
#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// Nothing if the assertion is about something else than an element or a value that is not there.
std::optional<Misuse> diagnose_failed_assertion(const CallChain& chain);

}  // namespace lifeline::probe
