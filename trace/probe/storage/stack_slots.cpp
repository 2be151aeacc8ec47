#include "probe/storage/stack_slots.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <deque>

#include "lifeline/record/immortal.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

constexpr std::size_t kSizeClasses = 11;
constexpr std::size_t kSmallestArea = 64;
constexpr std::size_t kLargestArea = kSmallestArea << (kSizeClasses - 1);
constexpr std::size_t kBytesOfEachClass = std::size_t{4} << 20U;

/// An area is reused once this many bytes of its size class have been closed after it.
constexpr std::size_t kWaitingBytes = std::size_t{1} << 20U;

constinit std::atomic<Address> first_area = 0;

struct SizeClass {
  std::deque<SlotArea> areas;
  std::deque<SlotArea*> closed;
};

SizeClass& size_class_numbered(std::size_t number) {
  return record::immortal<std::array<SizeClass, kSizeClasses>>().at(number);
}

/// Each area is aligned to its own size, as GCC expects.
bool map_areas() {
  if (first_area != 0) return true;
  void* bytes = mmap(nullptr, kSizeClasses * kBytesOfEachClass + kLargestArea,
                     PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (bytes == MAP_FAILED) return false;
  madvise(bytes, kSizeClasses * kBytesOfEachClass, MADV_NOHUGEPAGE);
  first_area = (address_of(bytes) + kLargestArea - 1) / kLargestArea * kLargestArea;
  return true;
}

/// Of a very large slot only the start dies, or each call would take time in proportion to its
/// size.
Extent marked_part_of(Extent slot) { return {slot.start, std::min(slot.size, kLongestMarking)}; }

void set_gaps(const SlotArea& area, ByteState state) {
  Address at = area.extent.start;
  for (const Slot& slot : area.function->slots) {
    set_state({at, area.extent_of(slot).start - at}, state);
    at = area.extent_of(slot).end();
  }
  set_state({at, area.extent.end() - at}, state);
}

void store_word(Address address, Address word) {
  std::memcpy(pointer_to(address), &word, sizeof word);
}

}  // namespace

const Slot* SlotArea::slot_around(Address address) const {
  if (function == nullptr) return nullptr;
  const auto found = std::ranges::find_if(
      function->slots, [&](const Slot& slot) { return extent_of(slot).contains(address); });
  return found != function->slots.end() ? &*found : nullptr;
}

bool is_in_slot_area(Address address) {
  const Address first = first_area.load(std::memory_order_relaxed);
  return first != 0 && address - first < kSizeClasses * kBytesOfEachClass;
}

void end_slot(Extent slot, Address code) {
  set_state(marked_part_of(slot), ByteState::forbidden);
  store_word(slot.start - sizeof code, code);
}

void begin_slot(Extent slot) {
  // GCC also says so of a live variable, where a jump may have passed its declaration.
  if (code_that_ended(slot) == 0) return;
  store_word(slot.start - sizeof(Address), 0);
  mark_unset(marked_part_of(slot));
  set_state(marked_part_of(slot), ByteState::ordinary);
}

Address code_that_ended(Extent slot) { return load(slot.start - sizeof(Address)); }

SlotArea* take_slot_area(unsigned size_class) {
  if (!map_areas()) return nullptr;
  SizeClass& all = size_class_numbered(size_class);
  const std::size_t size = kSmallestArea << size_class;
  const bool has_room = (all.areas.size() + 1) * size <= kBytesOfEachClass;
  SlotArea* area = nullptr;
  if (all.closed.size() * size >= kWaitingBytes) {
    area = all.closed.front();
    all.closed.pop_front();
    *area = {area->extent};
  } else if (has_room) {
    const Address start = first_area + size_class * kBytesOfEachClass + all.areas.size() * size;
    area = &all.areas.emplace_back(SlotArea{{start, size}});
  } else {
    return nullptr;
  }
  set_state(area->extent, ByteState::ordinary);
  mark_unset(area->extent);
  // The epilogue clears a flag, whose address it finds in the last word.
  static std::uint8_t flag = 0;
  store_word(area->extent.end() - sizeof(Address), address_of(&flag));
  return area;
}

void open_slot_area(const SlotArea& area) {
  set_gaps(area, ByteState::forbidden);
  for (const Slot& slot : area.function->slots) {
    store_word(area.extent_of(slot).start - sizeof(Address), 0);
  }
}

void close_slot_area(SlotArea& area, record::Where where) {
  area.thread = nullptr;
  area.left_at = where;
  if (!is_in_slot_area(area.extent.start)) {
    set_gaps(area, ByteState::ordinary);
    for (const Slot& slot : area.function->slots) {
      set_state(marked_part_of(area.extent_of(slot)), ByteState::ordinary);
    }
    return;
  }
  set_state(area.extent, ByteState::forbidden);
  size_class_numbered((area.extent.start - first_area) / kBytesOfEachClass).closed.push_back(&area);
}

SlotArea* slot_area_around(Address address) {
  if (!is_in_slot_area(address)) return nullptr;
  const std::size_t number = (address - first_area) / kBytesOfEachClass;
  const std::size_t index = (address - first_area) % kBytesOfEachClass / (kSmallestArea << number);
  std::deque<SlotArea>& areas = size_class_numbered(number).areas;
  return index < areas.size() ? &areas[index] : nullptr;
}

}  // namespace lifeline::probe
