// What the linker and the kernel say about an address.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// Whether it is in the program's own data, or in its own code, and not in a shared library's.
bool is_in_static_storage(Address address);
bool is_in_program_code(Address address);

/// Whether the bytes can be read without a crash.
bool can_read(Extent extent);

/// The data of the program and of its libraries.
std::vector<Extent> writable_segments();

/// Up to `longest` bytes of the string literal at `address`, if that is in the program's read-only
/// data.
std::optional<std::string_view> literal_at(Address address, std::size_t longest);

}  // namespace lifeline::probe
