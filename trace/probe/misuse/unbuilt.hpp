// Uses of members and statics whose initialisation has yet to run. All of it needs `lock_objects`,
// and a thread that has been located.
#pragma once

#include "probe/misuse/misuse.hpp"

namespace lifeline::probe {

/// For an access to the vacant byte at `address`.
std::optional<Misuse> diagnose_unbuilt_member(const Access& access, Address address);

/// For an access to a static that may have code to initialise it, or a constructor that starts on
/// one. Whether it has such code often shows only when that runs, and an earlier use is then told.
std::optional<Misuse> diagnose_waiting_static(const Access& access, Address address);

}  // namespace lifeline::probe
