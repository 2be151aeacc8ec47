#include "probe/storage/shadow.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace lifeline::probe {
namespace {

constexpr std::size_t kRegionSize = std::size_t{1} << kRegionBits;
constexpr std::size_t kLargestPage = std::size_t{64} << 10U;

constinit std::atomic<bool> has_lacked_memory = false;
constinit std::atomic<std::size_t> bytes_reserved = 0;

/// Zeros that take no memory until they are written. `start` is zero for any address.
void* reserve(Address start, std::size_t size) {
  void* bytes = mmap(
      pointer_to(start), size, PROT_READ | PROT_WRITE,
      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (start != 0 ? MAP_FIXED_NOREPLACE : 0), -1, 0);
  if (bytes == MAP_FAILED) return nullptr;
  bytes_reserved += size;
  madvise(bytes, size, MADV_DONTDUMP);
  madvise(bytes, size, MADV_NOHUGEPAGE);
  return bytes;
}

std::uint8_t* bits_of_region(Address address, bool creates) {
  const std::atomic_ref<std::uint8_t*> entry(shadow_regions[address >> kRegionBits]);
  std::uint8_t* bits = entry.load(std::memory_order_acquire);
  if (bits != nullptr || !creates) return bits;
  constexpr std::size_t kSize = kRegionSize / 4 + sizeof(std::uint64_t);  // See `states_at`.
  auto* made = static_cast<std::uint8_t*>(reserve(0, kSize));
  if (made == nullptr) has_lacked_memory = true;
  if (made == nullptr || entry.compare_exchange_strong(bits, made)) return made;
  munmap(made, kSize);
  return bits;
}

void fill_bits(std::uint8_t* first, std::size_t count, std::uint8_t pattern) {
  if (pattern != 0 || count < 4 * kLargestPage) {
    std::memset(first, pattern, count);
    return;
  }
  const Address start = address_of(first);
  const Address pages = (start + kLargestPage - 1) / kLargestPage * kLargestPage;
  const Address pages_end = (start + count) / kLargestPage * kLargestPage;
  std::memset(first, 0, pages - start);
  madvise(pointer_to(pages), pages_end - pages, MADV_DONTNEED);
  std::memset(pointer_to(pages_end), 0, start + count - pages_end);
}

/// Sets the states from `first` up to `last`, which count from the start of a region.
void set_in_region(std::uint8_t* bits, std::size_t first, std::size_t last, ByteState state) {
  const auto pattern = static_cast<std::uint8_t>(static_cast<unsigned>(state) * 0x55U);
  const auto set_part = [&](std::size_t from, std::size_t to) {
    const unsigned mask = ((1U << ((to - from) * 2)) - 1) << (from % 4 * 2);
    bits[from / 4] = static_cast<std::uint8_t>((bits[from / 4] & ~mask) | (pattern & mask));
  };
  if (first % 4 != 0) {
    const std::size_t next = std::min(last, first / 4 * 4 + 4);
    set_part(first, next);
    first = next;
  }
  if (last - first >= 4) fill_bits(bits + first / 4, (last - first) / 4, pattern);
  if (first < last && last % 4 != 0) set_part(last / 4 * 4, last);
}

/// How many of the bytes from `at` on are ordinary, as far as a quick look shows.
std::size_t ordinary_run(Address at, std::size_t most) {
  constexpr std::size_t kBytesOfWord = 4 * sizeof(std::uint64_t);
  const std::size_t offset = at % kRegionSize;
  most = std::min(most, kRegionSize - offset);
  const std::uint8_t* bits = shadow_regions[at >> kRegionBits];
  if (bits == nullptr) return most;
  std::size_t run = 0;
  while (run + kBytesOfWord <= most &&
         load<std::uint64_t>(address_of(bits) + (offset + run) / 4) == 0) {
    run += kBytesOfWord;
  }
  return run - std::min(run, offset % 4);
}

/// Calls `visit` with each piece of up to 16 bytes and its states, until that returns true. One
/// piece stands for a long run of ordinary bytes.
template <class Visit>
bool any_piece(Extent extent, Visit visit) {
  for (Address at = extent.start; at < extent.end() && is_possible(at);) {
    const std::size_t size =
        std::min({std::size_t{16}, extent.end() - at, kRegionSize - at % kRegionSize});
    if (visit(Extent{at, size}, states_at(at, size))) return true;
    at += std::max(size, extent.size > 64 ? ordinary_run(at, extent.end() - at) : 0);
  }
  return false;
}

/// The lower bit of each of the states that are `state`.
std::uint64_t matches(std::uint64_t states, std::size_t size, ByteState state) {
  const std::uint64_t lower_bits = 0x5555'5555U & ((std::uint64_t{1} << (size * 2)) - 1);
  const std::uint64_t differences = states ^ (lower_bits * static_cast<unsigned>(state));
  return ~(differences | (differences >> 1U)) & lower_bits;
}

/// GCC keeps a byte of its own for each eight of a frame. Nothing here reads them.
bool reserve_gcc_marks(Address first, Address last) {
  const Address start = (first / 8 + LIFELINE_GCC_SHADOW_OFFSET) / kLargestPage * kLargestPage;
  const Address stop = last / 8 + LIFELINE_GCC_SHADOW_OFFSET;
  return reserve(std::max<Address>(start, LIFELINE_GCC_SHADOW_OFFSET), stop - start) != nullptr;
}

/// Where the address space is limited, stacks can only be near the main one, or among the mappings,
/// which grow downwards from the libraries.
bool reserve_gcc_marks_for_stacks(Address stack) {
  static constexpr std::size_t kUsualRoom = std::size_t{4} << 30U;
  const auto limit_of = [](int resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 ? std::min<std::size_t>(limit.rlim_cur, kUsualRoom)
                                            : kUsualRoom;
  };
  const Address mappings = address_of(static_cast<void*>(shadow_regions)) + 2 * kRegionSize;
  const Address lowest = mappings - std::min(mappings, limit_of(RLIMIT_AS) + 4 * kRegionSize);
  const Address deepest = stack - limit_of(RLIMIT_STACK) - kMostStackGrowth - kRegionSize;
  if (deepest < mappings + kRegionSize && lowest < stack) return reserve_gcc_marks(lowest, stack);
  return reserve_gcc_marks(lowest, mappings) && reserve_gcc_marks(deepest, stack);
}

}  // namespace

std::optional<Address> first_unusable(Extent extent, ByteState least) {
  std::optional<Address> found;
  any_piece(extent, [&](Extent piece, std::uint64_t states) {
    if (!has_unusable(states)) return false;
    for (Address at = piece.start; at < piece.end() && !found; ++at) {
      if (state_at(at) >= least) found = at;
    }
    return found.has_value();
  });
  return found;
}

bool all_are(Extent extent, ByteState state) {
  return !any_piece(extent, [state](Extent piece, std::uint64_t states) {
    return matches(states, piece.size, state) != matches(0, piece.size, ByteState::ordinary);
  });
}

bool any_is(Extent extent, ByteState state) {
  return any_piece(extent, [state](Extent piece, std::uint64_t states) {
    return matches(states, piece.size, state) != 0;
  });
}

void set_state(Extent extent, ByteState state) {
  for (Address at = extent.start; at < extent.end() && is_possible(at);) {
    const std::size_t first = at % kRegionSize;
    const std::size_t size = std::min(extent.end() - at, kRegionSize - first);
    if (std::uint8_t* bits = bits_of_region(at, state != ByteState::ordinary)) {
      set_in_region(bits, first, first + size, state);
    }
    at += size;
  }
}

void set_state_unless_forbidden(Extent extent, ByteState state) {
  Address at = extent.start;
  while (const auto forbidden = first_unusable({at, extent.end() - at}, ByteState::forbidden)) {
    set_state({at, *forbidden - at}, state);
    at = *forbidden + 1;
  }
  set_state({at, extent.end() - at}, state);
}

std::size_t reserved_bytes() {
  constexpr std::size_t kForSlotsAndHeldBackBlocks = std::size_t{256} << 20U;
  return bytes_reserved + kForSlotsAndHeldBackBlocks;
}

bool is_shadow_whole() { return !has_lacked_memory; }

void reserve_shadow() {
  constexpr std::size_t kRegions = std::size_t{1} << (kAddressBits - kRegionBits);
  shadow_regions = static_cast<std::uint8_t**>(reserve(0, kRegions * sizeof(std::uint8_t*)));
  const Address stack = address_of(__builtin_frame_address(0)) + kRegionSize;
  if (shadow_regions == nullptr ||
      (!reserve_gcc_marks(0, stack) && !reserve_gcc_marks_for_stacks(stack))) {
    std::fputs(
        "lifeline: the probe cannot reserve the addresses that it needs; raise `ulimit -v`\n",
        stderr);
    std::_Exit(EXIT_FAILURE);
  }
}

}  // namespace lifeline::probe
