// The births and ends of a call's variables, parameters and temporaries that take no call of their
// own, and those of statics that the compiler has initialised. All of it needs `lock_objects`, and
// a thread that has been located.
#pragma once

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

/// Prepares the variables of a call that is about to be added to its thread.
void watch_locals(Call& call);

/// Records the parameters that the innermost call has got as copies of bytes.
void adopt_parameters(Call& call, record::Where site);

/// Records the temporaries that a function is given by reference. `frame` is that function's.
void adopt_arguments(const Function& function, Address frame);

/// Records the statics that have come to be with no constructor, as `main` is about to start.
void adopt_statics();

void compare_locals(Call& call, const Look& look);

/// For a line that is beginning, once the changes of the one before have been recorded.
void begin_line_in(Call& call);

/// Ends the objects in a call's frame whose scope it has left, or whose library function is over.
void expire_residents(Call& call);

/// Ends what is in a slot whose block or statement has ended.
void expire_slot(Extent slot);

/// Records the end of a call's variables, and of the objects left in its frame.
void close_frame(Call& call);

/// The line on which a variable's block ends.
record::Where end_of_scope(const Local& local);

}  // namespace lifeline::probe
