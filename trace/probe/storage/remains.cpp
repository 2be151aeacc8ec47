#include "probe/storage/remains.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <mutex>

#include "lifeline/record/immortal.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using Proof = Remains::Proof;

struct AllRemains {
  std::mutex mutex;
  std::map<Address, Remains> by_start;

  std::map<Address, Remains>::iterator first_in(Extent extent) {
    auto entry = by_start.upper_bound(extent.start);
    const bool is_inside =
        entry != by_start.begin() && std::prev(entry)->second.extent.contains(extent.start);
    return is_inside ? std::prev(entry) : entry;
  }
};

std::size_t hash_of(Extent extent) {
  return std::hash<std::string_view>()(
      bytes_of({extent.start, std::min(extent.size, kLongestMarking)}));
}

ByteState state_for(Proof proof) {
  return proof == Proof::untouched ? ByteState::vacant : ByteState::forbidden;
}

bool are_still_there(const Remains& remains) {
  const void* start = pointer_to(remains.extent.start);
  switch (remains.proof) {
    case Proof::optional: return !load<bool>(remains.extent.end());
    case Proof::instance: return record::resident_at(start).dead;
    case Proof::store: {
      const auto slot = record::slot_at(start);
      // A factory that ends takes its idle objects apart.
      return slot && !slot->is_taken &&
             (slot->store != record::StoreKind::factory || !record::resident_at(start).dead);
    }
    default:
      return all_are(remains.extent, state_for(remains.proof)) &&
             hash_of(remains.extent) == remains.hash;
  }
}

}  // namespace

void leave_remains(Remains remains) {
  if (remains.extent.size == 0) return;
  clear_remains(remains.extent);
  remains.hash = hash_of(remains.extent);
  set_state_unless_forbidden(remains.extent, state_for(remains.proof));
  auto& all = record::immortal<AllRemains>();
  const std::lock_guard lock(all.mutex);
  all.by_start.insert_or_assign(remains.extent.start, remains);
}

std::optional<Remains> remains_around(Address address) {
  auto& all = record::immortal<AllRemains>();
  std::unique_lock lock(all.mutex);
  const auto entry = all.first_in({address, 1});
  if (entry == all.by_start.end() || entry->first > address) return std::nullopt;
  const Remains remains = entry->second;
  lock.unlock();
  if (are_still_there(remains)) return remains;
  clear_remains(remains.extent);
  return std::nullopt;
}

void clear_remains(Extent extent) {
  auto& all = record::immortal<AllRemains>();
  const std::lock_guard lock(all.mutex);
  for (auto entry = all.first_in(extent);
       entry != all.by_start.end() && entry->first < extent.end();
       entry = all.by_start.erase(entry)) {
    set_state(entry->second.extent, ByteState::watched);
  }
}

}  // namespace lifeline::probe
