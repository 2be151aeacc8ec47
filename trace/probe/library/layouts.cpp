#include "probe/library/layouts.hpp"

#include <algorithm>

namespace lifeline::probe {
namespace {

constexpr std::size_t kWord = sizeof(Address);

}  // namespace

Address pointer_in(Address address, const Type& type) {
  // A unique_ptr whose deleter is a function keeps its own pointer last.
  return load(type.kind == Type::Kind::unique ? address + type.size - kWord : address);
}

Address counts_in(Address address) { return load(address + kWord); }

Extent extent_of_counts(Address counts) { return {counts + kWord, sizeof(SharedCounts)}; }

SharedCounts read_counts(std::string_view bytes) {
  auto counts = load<SharedCounts>(address_of(bytes.data()));
  // The shared_ptrs together hold one weak count, until the object has been destroyed.
  counts.weak = std::max(counts.weak, 1U) - 1;
  return counts;
}

std::optional<Address> object_beside_counts(Extent block, std::size_t size) {
  const Address object = extent_of_counts(block.start).end();
  return block.end() - object - size < kWord ? std::optional(object) : std::nullopt;
}

VectorPointers vector_pointers(Address address, const Type& type) {
  return load<VectorPointers>(address + type.pointers_offset);
}

Extent characters_of(Address string) { return {load(string), load(string + kWord)}; }

bool is_short_string(Address string) {
  const Extent text = characters_of(string);
  return text.start == string + 2 * kWord && text.size < 2 * kWord;
}

std::size_t length_of(Address address, const Type& type, std::size_t element_size) {
  if (type.family == Type::Family::list) return load(address + 2 * kWord);
  const auto [front, back] = ends_of_deque(address);
  const std::size_t bytes = (back.node - front.node) / kWord * (front.last - front.first) +
                            (back.element - back.first) - (front.element - front.first);
  return bytes / element_size;
}

DequeEnds ends_of_deque(Address deque) { return load<DequeEnds>(deque + 2 * kWord); }

std::array<Extent, 2> removed_from_deque(const DequeEnds& before, const DequeEnds& after) {
  const auto between = [](Address first, Address last) {
    return first < last ? Extent{first, last - first} : Extent{};
  };
  const auto [front, back] = after;
  const bool has_kept_front = front.first == before.front.first;
  const bool has_kept_back = back.first == before.back.first;
  return {has_kept_front ? between(before.front.element, front.element) : Extent{},
          has_kept_back || back.node < before.back.node
              ? between(back.element, has_kept_back ? before.back.element : back.last)
              : Extent{}};
}

bool is_locked(Address mutex) { return load<int>(mutex) != 0; }

}  // namespace lifeline::probe
