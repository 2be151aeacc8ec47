// What the probe learns from the calls of the standard library's inline functions: that a smart
// pointer or a vector changes, that an element ends, or what type some storage has.
#pragma once

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// Whether there is anything to learn from this one.
bool is_telling_library_function(const Function& function);

struct LibraryCall {
  const Function& function;
  Address site;    ///< Where it returns to.
  Address caller;  ///< Where the hook returns to.
  bool is_entering;
};

/// Call it while Busy.
void pass_library_call(const LibraryCall& call);

}  // namespace lifeline::probe
