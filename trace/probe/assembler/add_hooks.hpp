// Adds the hooks that GCC has no option for to the assembly code that it has written.
#pragma once

#include <string>
#include <string_view>

namespace lifeline::probe {

/// Returns `assembly` with a call of `lifeline_probe_line` wherever a line of the user's code
/// starts or is jumped to, and one of `lifeline_probe_arguments` ahead of each call that is listed
/// in library/compiled_functions.hpp. Only functions with the hooks of -finstrument-functions get
/// the first, and inline assembly is left alone.
std::string add_hooks(std::string_view assembly);

}  // namespace lifeline::probe
