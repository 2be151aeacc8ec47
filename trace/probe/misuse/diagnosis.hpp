// Works out what is wrong with an access, from the records of the storage that it touches. All of
// it needs `lock_objects`, and a thread that has been located.
#pragma once

#include "probe/misuse/misuse.hpp"

namespace lifeline::probe {

/// Nothing if the access turns out to be correct, or cannot be shown not to be.
std::optional<Misuse> diagnose(const Access& access);

/// For a free of the dead block at `address`, or of an address that no allocation starts at.
Misuse diagnose_free(Address address);

}  // namespace lifeline::probe
