#include "probe/objects/smart_pointers.hpp"

#include <mutex>
#include <unordered_map>

#include "lifeline/record/immortal.hpp"

namespace lifeline::probe {
namespace {

struct SmartPointers {
  std::mutex mutex;
  std::unordered_map<Address, SmartPointer> by_address;
};

}  // namespace

void note_smart_pointer(Address address, const SmartPointer& pointer) {
  auto& all = record::immortal<SmartPointers>();
  const std::lock_guard lock(all.mutex);
  all.by_address.insert_or_assign(address, pointer);
}

void forget_smart_pointer(Address address) {
  auto& all = record::immortal<SmartPointers>();
  const std::lock_guard lock(all.mutex);
  all.by_address.erase(address);
}

std::optional<SmartPointer> smart_pointer_at(Address address) {
  auto& all = record::immortal<SmartPointers>();
  const std::lock_guard lock(all.mutex);
  const auto found = all.by_address.find(address);
  return found != all.by_address.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace lifeline::probe
