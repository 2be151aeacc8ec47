// Reads the text in which GCC lists the slots of a function: its temporaries, and the variables
// that it has moved among them. See storage/stack_slots.hpp.
#pragma once

#include <string_view>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// Fills in `function.slots`, and the places of the locals that DWARF does not give relative to the
/// frame. Those that no slot matches are dropped. `text` is empty if there are no slots.
void read_slots(std::string_view text, Function& function);

}  // namespace lifeline::probe
