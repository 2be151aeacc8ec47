#include "probe/storage/capacity.hpp"

#include <algorithm>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "lifeline/record/immortal.hpp"
#include "probe/library/layouts.hpp"
#include "probe/storage/process_memory.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

struct Removed {
  Extent extent;
  Ending ending;
};

struct Capacity {
  Typed vector;
  Address used_end = 0;
  Address end_before_growth = 0;  // A vector reports all of its buffer as used before it frees it.
  std::vector<Removed> removed;   // From the highest address down.
};

struct Capacities {
  std::mutex mutex;
  std::unordered_map<Address, Capacity> by_buffer;
};

/// Code that was compiled without the probe's flags adds elements and reports nothing.
Address true_end_of(const Capacity& capacity, Address buffer) {
  const Typed vector = capacity.vector;
  if (vector.type == nullptr || !can_read({vector.address, vector.type->size})) return 0;
  const VectorPointers pointers = vector_pointers(vector.address, *vector.type);
  return pointers.first == buffer ? pointers.last : 0;
}

}  // namespace

void grow_elements(Address buffer, Extent added) {
  auto& all = record::immortal<Capacities>();
  const std::lock_guard lock(all.mutex);
  const auto found = all.by_buffer.find(buffer);
  if (found == all.by_buffer.end()) return;
  Capacity& capacity = found->second;
  const Address first = std::min(added.start, capacity.used_end);
  set_state({first, added.end() - first}, ByteState::ordinary);
  capacity.used_end = added.end();
  capacity.end_before_growth = added.start;
  while (!capacity.removed.empty() && capacity.removed.back().extent.end() <= added.end()) {
    capacity.removed.pop_back();
  }
}

void shrink_elements(Address buffer, Extent spare, Typed vector, const Ending* ending) {
  auto& all = record::immortal<Capacities>();
  const std::lock_guard lock(all.mutex);
  Capacity& capacity = all.by_buffer[buffer];
  capacity.vector = vector;
  capacity.used_end = capacity.end_before_growth = spare.start;
  set_state(spare, ByteState::forbidden);
  if (ending == nullptr) return;
  if (Removed* last = capacity.removed.empty() ? nullptr : &capacity.removed.back();
      last != nullptr && last->ending.site.code == ending->site.code) {
    last->extent = {spare.start, last->extent.end() - spare.start};
  } else {
    capacity.removed.push_back({spare, *ending});
  }
}

std::optional<SpareByte> spare_byte_at(Extent buffer, Address address) {
  auto& all = record::immortal<Capacities>();
  const std::lock_guard lock(all.mutex);
  const auto found = all.by_buffer.find(buffer.start);
  if (found == all.by_buffer.end() || address < found->second.used_end) return std::nullopt;
  Capacity& capacity = found->second;
  if (const Address last = true_end_of(capacity, buffer.start);
      last > address && last <= buffer.end()) {
    set_state({capacity.used_end, last - capacity.used_end}, ByteState::ordinary);
    capacity.used_end = last;
    return std::nullopt;
  }
  SpareByte byte{capacity.vector, {buffer.start, capacity.used_end - buffer.start}, {}};
  for (const Removed& removed : capacity.removed) {
    if (removed.extent.contains(address)) byte.ending = removed.ending;
  }
  return byte;
}

Extent forget_capacity(Extent buffer) {
  auto& all = record::immortal<Capacities>();
  const std::lock_guard lock(all.mutex);
  const auto entry = all.by_buffer.extract(buffer.start);
  return entry ? Extent{buffer.start, entry.mapped().end_before_growth - buffer.start} : buffer;
}

}  // namespace lifeline::probe
