// Two bits for each byte of the program's memory, which every access hook looks at. They only say
// which accesses deserve a closer look: the records of blocks, frames and objects decide.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

enum class ByteState : std::uint8_t {
  ordinary,
  watched,    ///< Part of an object whose changes the trace shows.
  vacant,     ///< Nothing may read it, but a write gives it a new content.
  forbidden,  ///< Dead, or outside every object.
};

inline constexpr unsigned kAddressBits = 48;
inline constexpr unsigned kRegionBits = 26;

/// The bits of each region of the address space, or null while all of its bytes are ordinary.
inline constinit std::uint8_t** shadow_regions = nullptr;

/// The states of up to 16 bytes, the first in the lowest two bits. `address` is a possible one.
[[gnu::always_inline]] inline std::uint64_t states_at(Address address, std::size_t size) {
  const std::uint8_t* bits = shadow_regions[address >> kRegionBits];
  if (bits == nullptr) return 0;
  const Address offset = address % (Address{1} << kRegionBits);
  return (load<std::uint64_t>(address_of(bits) + offset / 4) >> (offset % 4 * 2)) &
         ((std::uint64_t{1} << (size * 2)) - 1);
}

/// Whether any of those is vacant or forbidden.
constexpr bool has_unusable(std::uint64_t states) { return (states & 0xAAAA'AAAAU) != 0; }

constexpr bool is_possible(Address address) { return address >> kAddressBits == 0; }

inline ByteState state_at(Address address) {
  return static_cast<ByteState>(is_possible(address) ? states_at(address, 1) : 0);
}

/// The first byte that is vacant or forbidden; or with `least` forbidden, the first that is that.
std::optional<Address> first_unusable(Extent extent, ByteState least = ByteState::vacant);
bool all_are(Extent extent, ByteState state);
bool any_is(Extent extent, ByteState state);

void set_state(Extent extent, ByteState state);

/// The same, but forbidden bytes stay so.
void set_state_unless_forbidden(Extent extent, ByteState state);

/// Whether there has been memory for all the states that were set.
bool is_shadow_whole();

/// The addresses that the probe has reserved for itself, or is about to.
std::size_t reserved_bytes();

/// By how much the probe may raise the limit on the main thread's stack.
inline constexpr std::size_t kMostStackGrowth = std::size_t{56} << 20U;

/// Maps the table of regions, and the memory that GCC's prologues write their own marks to. It has
/// to run before any instrumented code does, whether or not that is recorded.
void reserve_shadow();

}  // namespace lifeline::probe
