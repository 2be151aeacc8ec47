// Starts and ends the calls of the user's functions on the calling thread. Where it is not said
// otherwise, it needs `lock_objects`.
#pragma once

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// Like Thread::locate, after closing the calls that longjmp has left.
void locate_after_jumps();

/// The frame of the innermost run of `function` between the innermost call and the probe.
std::optional<StackFrame> frame_of(const Function& function);

/// Returns a call, not yet the thread's, for a function that has just been entered.
Call start_call(const Function& function, const StackFrame& frame);

/// Records that it has started, as a step of an object's life or as a call, and adds it.
void open_call(Call call, const StackFrame& frame);

/// Records the end of the innermost call.
void close_call();

/// Whether the address is among the slots that the innermost call has on the real stack. It needs
/// no lock.
bool is_in_slots_on_stack(Address address);

}  // namespace lifeline::probe
