// The traced program's memory, by addresses as the unwinder and DWARF give them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace lifeline::probe {

using Address = std::uintptr_t;

struct Extent {
  Address start = 0;
  std::size_t size = 0;

  [[nodiscard]] Address end() const { return start + size; }
  [[nodiscard]] bool contains(Address address) const { return start <= address && address < end(); }
  [[nodiscard]] bool overlaps(Extent other) const {
    return start < other.end() && other.start < end();
  }
};

inline Address address_of(const void* pointer) { return reinterpret_cast<Address>(pointer); }

inline char* pointer_to(Address address) {
  return reinterpret_cast<char*>(address);  // NOLINT(performance-no-int-to-ptr)
}

inline std::string_view bytes_of(Extent extent) { return {pointer_to(extent.start), extent.size}; }

template <class T = Address>
T load(Address address) {
  T value{};
  std::memcpy(static_cast<void*>(&value), pointer_to(address), sizeof value);
  return value;
}

/// Fills storage that the program has yet to initialise. What was left there may well look like a
/// value or a pointer to an object, and must not be shown as one.
inline constexpr char kUnsetByte = '\xFE';

inline void mark_unset(Extent extent) {
  std::memset(pointer_to(extent.start), kUnsetByte, extent.size);
}

inline bool is_unset(Extent extent) {
  return bytes_of(extent).find_first_not_of(kUnsetByte) == std::string_view::npos;
}

/// Of larger storage, only this much is marked.
inline constexpr std::size_t kLongestMarking = std::size_t{64} << 10U;

}  // namespace lifeline::probe
