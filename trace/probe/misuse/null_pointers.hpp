// Accesses through a pointer that is null, or that has never been given a value. It needs
// `lock_objects`, and a thread that has been located.
#pragma once

#include "probe/misuse/misuse.hpp"

namespace lifeline::probe {

/// Linux maps nothing below this address, so one that is lower is a member of a null pointer.
inline constexpr std::size_t kNullPageSize = std::size_t{32} << 10U;

/// Nothing for any other wild pointer, which is left to crash.
std::optional<Misuse> diagnose_bad_pointer(const Access& access);

}  // namespace lifeline::probe
