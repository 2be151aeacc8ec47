// Reads the standard library's types by the layouts of libstdc++'s ABI. It follows no pointer.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "probe/debug_info/memory.hpp"
#include "probe/debug_info/type.hpp"

namespace lifeline::probe {

/// What a pointer, a reference or a smart pointer leads to.
Address pointer_in(Address address, const Type& type);

/// The counts that a shared_ptr or a weak_ptr shares with the others.
Address counts_in(Address address);

struct SharedCounts {
  std::uint32_t strong;
  std::uint32_t weak;
};
Extent extent_of_counts(Address counts);
SharedCounts read_counts(std::string_view bytes);

/// Where the object is in a block from make_shared, if its size leaves no doubt.
std::optional<Address> object_beside_counts(Extent block, std::size_t size);

struct VectorPointers {
  Address first;
  Address last;
  Address end_of_room;
};
VectorPointers vector_pointers(Address address, const Type& type);

/// The characters of a std::string, and whether they lie in the string itself.
Extent characters_of(Address string);
bool is_short_string(Address string);

/// How many elements of `element_size` bytes a std::list or a std::deque has.
std::size_t length_of(Address address, const Type& type, std::size_t element_size);

struct DequeIterator {
  Address element;
  Address first;  ///< Of the elements in its node,
  Address last;   ///< and just past them.
  Address node;
};

struct DequeEnds {
  DequeIterator front;
  DequeIterator back;
};

inline constexpr std::size_t kDequeSize = 2 * sizeof(Address) + sizeof(DequeEnds);
DequeEnds ends_of_deque(Address deque);

/// The elements that a deque has lost at either end, as far as it still has their nodes.
std::array<Extent, 2> removed_from_deque(const DequeEnds& before, const DequeEnds& after);

bool is_locked(Address mutex);

}  // namespace lifeline::probe
