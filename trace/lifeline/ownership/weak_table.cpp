#include "lifeline/ownership/weak_table.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <unordered_map>

#include "lifeline/record/immortal.hpp"

namespace lifeline::detail {

struct Anchor {
  record::ObjectId id;
  std::size_t users = 1;  ///< The weak pointers, and the table until the anchor is cut.
  bool is_cut = false;
};

namespace {

struct WeakTable {
  /// Inverted, so that a search for leaks does not take it for a pointer into the object.
  static std::uintptr_t key(const CountWord& word) {
    return ~reinterpret_cast<std::uintptr_t>(&word);
  }

  std::mutex mutex;  ///< Also guards every anchor.
  std::unordered_map<std::uintptr_t, Anchor*> anchors;
};

WeakTable& weak_table() { return record::immortal<WeakTable>(); }

void stop_using(Anchor& anchor) {
  if (--anchor.users == 0) delete &anchor;
}

}  // namespace

Anchor* anchor_to(CountWord& word, record::ObjectId id) {
  WeakTable& table = weak_table();
  const std::lock_guard lock(table.mutex);
  const Tally tally = tally_of(word);
  if (tally.is_dying()) return nullptr;
  if (!tally.is_watched()) {
    auto anchor = std::make_unique<Anchor>(Anchor{id});
    // An object that was freed by hand has left its entry behind.
    Anchor*& entry = table.anchors[WeakTable::key(word)];
    if (entry != nullptr) {
      entry->is_cut = true;
      stop_using(*entry);
    }
    entry = anchor.release();
    word.fetch_or(Tally::kWatched, std::memory_order_relaxed);
  }
  Anchor* anchor = table.anchors.at(WeakTable::key(word));
  ++anchor->users;
  return anchor;
}

void share_anchor(Anchor& anchor) noexcept {
  const std::lock_guard lock(weak_table().mutex);
  ++anchor.users;
}

void drop_anchor(Anchor& anchor) noexcept {
  const std::lock_guard lock(weak_table().mutex);
  stop_using(anchor);
}

record::ObjectId id_of(const Anchor& anchor) noexcept { return anchor.id; }

std::unique_lock<std::mutex> pin(const Anchor& anchor) noexcept {
  std::unique_lock lock(weak_table().mutex);
  if (anchor.is_cut) lock.unlock();
  return lock;
}

void cut_anchor(const CountWord& word) noexcept {
  WeakTable& table = weak_table();
  const std::lock_guard lock(table.mutex);
  Anchor& anchor = *table.anchors.extract(WeakTable::key(word)).mapped();
  anchor.is_cut = true;
  stop_using(anchor);
}

}  // namespace lifeline::detail
