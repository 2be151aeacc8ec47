// Keeps the probe's additions to each frame from counting against the main thread's stack, and
// knows when the program has stacks of its own. All of it needs `lock_objects`.
#pragma once

#include <cstddef>

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// How much larger the function's frame is for the gaps between its slots.
std::size_t added_frame_size(const Function& function);

/// Raises the limit on the stack to match `thread.added_to_stack`, if the thread is the main one.
void make_room_on_stack(Thread& thread);

/// The program switches between stacks, so its calls no longer nest. From now on, no variable is
/// taken for dead and no destructor for skipped, and the trace says so.
void note_own_stacks();

/// It needs no lock.
bool has_own_stacks();

}  // namespace lifeline::probe
