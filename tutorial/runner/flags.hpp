// What to do about those of the user's compiler flags that would spoil a trace.
#pragma once

#include <string>
#include <vector>

namespace lifeline::runner {

/// Throws std::runtime_error, which names the flag, if one of them has an effect that the probe
/// cannot follow and no later flag can undo.
void refuse_harmful_flags(const std::vector<std::string>& flags);

/// GCC's flags that undo the other harmful ones when they come after them. They change nothing that
/// a correct program does.
std::vector<std::string> overriding_flags();

}  // namespace lifeline::runner
