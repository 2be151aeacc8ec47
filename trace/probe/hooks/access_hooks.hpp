// Checks the program's reads and writes. GCC's -fsanitize=kernel-address calls a hook ahead of each
// one that goes through a pointer, in the standard headers too.
#pragma once

#include <string_view>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// For a hook that returns to `caller`. `via` names a compiled function that is about to make the
/// access. Returns false if the bytes are not all there to be read.
bool check_access(Extent extent, bool is_write, Address caller, std::string_view via = {});

}  // namespace lifeline::probe
