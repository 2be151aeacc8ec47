// A reference count in one atomic word, which is all the room that the hidden field has.
//
//     | the count, signed | dying | watched |
//
// It is signed because that of an interfaced object can fall below zero, as in Pascal.
#pragma once

#include <atomic>
#include <cstdint>

#include "lifeline/object/object.hpp"

// For a race detector that does not understand atomics. For Helgrind, define these as its
// ANNOTATE_HAPPENS_BEFORE and ANNOTATE_HAPPENS_AFTER in the whole program.
#ifndef LIFELINE_HAPPENS_BEFORE
#define LIFELINE_HAPPENS_BEFORE(address) static_cast<void>(address)
#define LIFELINE_HAPPENS_AFTER(address) static_cast<void>(address)
#endif

namespace lifeline::detail {

using CountWord = HiddenField;

/// What a count word held at one moment.
struct Tally {
  static constexpr std::uintptr_t kWatched = 1;  ///< The weak table has an entry for it.
  static constexpr std::uintptr_t kDying = 2;    ///< It has been to zero.
  static constexpr std::uintptr_t kOne = 4;

  std::uintptr_t bits = 0;

  [[nodiscard]] std::intptr_t count() const { return static_cast<std::intptr_t>(bits) >> 2; }
  [[nodiscard]] bool is_watched() const { return (bits & kWatched) != 0; }
  [[nodiscard]] bool is_dying() const { return (bits & kDying) != 0; }

  /// After a release. A reference that the destructor takes and drops does not end it again.
  [[nodiscard]] bool has_run_out() const { return (bits & ~kWatched) == 0; }
};

inline Tally tally_of(const CountWord& word) { return {word.load(std::memory_order_relaxed)}; }

/// The caller has a reference already, so there is nothing to order.
inline Tally count_up(CountWord& word) {
  return {word.fetch_add(Tally::kOne, std::memory_order_relaxed) + Tally::kOne};
}

/// Whoever brings it to zero sees all that the other holders did to the object.
inline Tally count_down(CountWord& word) {
  LIFELINE_HAPPENS_BEFORE(&word);
  return {word.fetch_sub(Tally::kOne, std::memory_order_acq_rel) - Tally::kOne};
}

/// For a caller with no reference of its own. Returns a count of zero if it has come too late.
inline Tally count_up_if_alive(CountWord& word) {
  Tally seen = tally_of(word);
  while (seen.count() > 0 && !seen.is_dying()) {
    if (word.compare_exchange_weak(seen.bits, seen.bits + Tally::kOne, std::memory_order_acq_rel,
                                   std::memory_order_relaxed)) {
      return {seen.bits + Tally::kOne};
    }
  }
  return {};
}

}  // namespace lifeline::detail
