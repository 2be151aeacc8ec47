// GCC gathers the temporaries of a call, and each variable that can be pointed to, in one area with
// gaps between them. The probe provides that area, away from the real stack, so that it stays dead
// for a long while after the call has returned. All but the first two functions need
// `lock_objects`.
#pragma once

#include <cstdint>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

struct Thread;

struct SlotArea {
  Extent extent;
  const Function* function = nullptr;
  const Thread* thread = nullptr;  ///< Null once the call has ended.
  std::size_t depth = 0;           ///< Of the call among its thread's.
  std::uint64_t call = 0;          ///< Its serial number.
  record::Where left_at = {};      ///< The line that ended it.

  [[nodiscard]] Extent extent_of(const Slot& slot) const {
    return {extent.start + slot.offset, slot.size};
  }
  [[nodiscard]] const Slot* slot_around(Address address) const;
};

/// Whether the address is in one of the probe's areas.
bool is_in_slot_area(Address address);

/// Forbids a slot, or allows it again. The code that ended it is kept in the gap ahead of it.
void end_slot(Extent slot, Address code);
void begin_slot(Extent slot);
Address code_that_ended(Extent slot);

/// An area of `64 << size_class` bytes, filled as unset; null if there are no more.
SlotArea* take_slot_area(unsigned size_class);

/// Allows the slots of an area whose call has started, and forbids the gaps.
void open_slot_area(const SlotArea& area);

/// Forbids all of one of the probe's areas. One on the real stack becomes ordinary again.
void close_slot_area(SlotArea& area, record::Where where);

/// Null unless it is one of the probe's.
SlotArea* slot_area_around(Address address);

}  // namespace lifeline::probe
