// Tells AddressSanitizer which of a store's bytes are free, so that it can catch a use of them.
#pragma once

#include <cstddef>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define LIFELINE_ADDRESS_SANITIZER
#endif
#endif

#if defined(__SANITIZE_ADDRESS__) || defined(LIFELINE_ADDRESS_SANITIZER)
#include <sanitizer/asan_interface.h>

namespace lifeline::detail {

inline void poison(const void* start, std::size_t size) { ASAN_POISON_MEMORY_REGION(start, size); }
inline void unpoison(const void* start, std::size_t size) {
  ASAN_UNPOISON_MEMORY_REGION(start, size);
}

}  // namespace lifeline::detail

#else

namespace lifeline::detail {

inline void poison(const void* /*start*/, std::size_t /*size*/) {}
inline void unpoison(const void* /*start*/, std::size_t /*size*/) {}

}  // namespace lifeline::detail

#endif

#undef LIFELINE_ADDRESS_SANITIZER
