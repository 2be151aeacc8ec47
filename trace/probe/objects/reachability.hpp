// What the program can still reach as it ends. A trace shows too few of its pointers to tell a leak
// from an object that a global keeps, so this looks at every word, as a garbage collector would.
#pragma once

#include <string_view>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// Records "held" for each unfreed object that a static or a running call leads to, and then
/// "searched". A number that looks like an address counts, so it errs towards held.
void record_held_objects();

bool is_in_static_storage(Address address);

/// See `record::Probe::give_back`.
std::string_view give_back(Address address);

}  // namespace lifeline::probe
