// Finds what the source calls one of the library's holders: a Shared, a Weak or an AutoFree.
#pragma once

#include "lifeline/record/probe.hpp"
#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// See `record::Probe::holder_at`. Needs `lock_objects`, and a thread that has been located.
record::HolderHome find_holder(Address address, bool is_new);

}  // namespace lifeline::probe
