// Checks the program's reads and writes. GCC's -fsanitize=kernel-address calls a hook ahead of each
// one that goes through a pointer, in the standard headers too.
#pragma once

#include <string_view>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// For a hook that returns to `caller`. `via` names a compiled function that is about to make the
/// access. Returns false if the bytes are not all there to be read.
bool check_access(Extent extent, bool is_write, Address caller, std::string_view via = {});

/// The same for a compiled function that writes as much of `room` as it has input for. Whether that
/// was too much shows when the next line begins.
void check_input(Extent room, Address caller, std::string_view via);

}  // namespace lifeline::probe
