// Zeroes that survive a C++ constructor: `zero_bytes`, construct, then `pin_bytes`.
#pragma once

#include <cstddef>
#include <cstring>

namespace lifeline::detail {

/// Makes the compiler treat the bytes as read and written here. Without it GCC drops a memset that
/// comes before a constructor, and takes members that no constructor sets for garbage.
inline void pin_bytes([[maybe_unused]] void* storage) {
#ifdef __GNUC__
  asm volatile("" : : "r"(storage) : "memory");
#endif
}

inline void zero_bytes(void* storage, std::size_t size) {
  std::memset(storage, 0, size);
  pin_bytes(storage);
}

}  // namespace lifeline::detail
