// The heap as a new-expression uses it: the aligned operators only where they are needed.
#pragma once

#include <cstddef>
#include <new>

namespace lifeline::record {

constexpr bool is_over_aligned(std::align_val_t alignment) {
  return static_cast<std::size_t>(alignment) > __STDCPP_DEFAULT_NEW_ALIGNMENT__;
}

inline void* allocate(std::size_t size, std::align_val_t alignment) {
  return is_over_aligned(alignment) ? ::operator new(size, alignment) : ::operator new(size);
}

inline void deallocate(void* storage, std::align_val_t alignment) noexcept {
  if (is_over_aligned(alignment)) {
    ::operator delete(storage, alignment);
  } else {
    ::operator delete(storage);
  }
}

}  // namespace lifeline::record
