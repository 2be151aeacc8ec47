// Sees the unwinding that starts with no `throw`: std::rethrow_exception, pthread_cancel and
// pthread_exit. It also starts that of an injected exception.
#pragma once

#include <exception>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// Throws `exception`, and records nothing. Unless `caller` is zero, the exception comes from the
/// running call that returns there, and the frames inside that call are dropped with no cleanup.
[[noreturn]] void throw_unrecorded(const std::exception_ptr& exception, Address caller);

}  // namespace lifeline::probe
