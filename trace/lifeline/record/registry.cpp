#include "lifeline/record/registry.hpp"

#include <atomic>
#include <cctype>
#include <cstdint>
#include <deque>
#include <map>
#include <mutex>

#include "lifeline/record/heap.hpp"
#include "lifeline/record/immortal.hpp"

namespace lifeline::record {
namespace {

struct Plot {
  std::size_t size;
  Resident resident;
};

struct HeldBack {
  void* storage;
  std::size_t size;
  std::align_val_t alignment;
};

struct Registry {
  std::mutex mutex;
  std::map<std::uintptr_t, Plot> plots;
  std::deque<HeldBack> held_back;
  std::size_t held_back_bytes = 0;

  Plot* plot_at(const void* pointer) {
    const auto address = reinterpret_cast<std::uintptr_t>(pointer);
    auto entry = plots.upper_bound(address);
    if (entry == plots.begin()) return nullptr;
    --entry;
    return address < entry->first + entry->second.size ? &entry->second : nullptr;
  }
};

bool is_upper(char letter) { return std::isupper(static_cast<unsigned char>(letter)) != 0; }

}  // namespace

ObjectId next_object_id() {
  static std::atomic<ObjectId> next = 1;
  return next++;
}

std::string name_for_type(std::string_view type) {
  type = type.substr(0, type.find('<'));
  if (const auto colon = type.rfind(':'); colon != std::string_view::npos) {
    type.remove_prefix(colon + 1);
  }
  std::string name;
  for (std::size_t i = 0; i < type.size(); ++i) {
    const bool upper = is_upper(type[i]);
    if (upper && i > 0 && !is_upper(type[i - 1]) && type[i - 1] != '_') name += '_';
    name += upper ? static_cast<char>(std::tolower(type[i])) : type[i];
  }
  return name;
}

void move_in(const void* storage, std::size_t size, ObjectId id, std::string_view type) {
  auto& registry = immortal<Registry>();
  const std::lock_guard lock(registry.mutex);
  const auto start = reinterpret_cast<std::uintptr_t>(storage);
  registry.plots.erase(registry.plots.lower_bound(start), registry.plots.lower_bound(start + size));
  registry.plots.emplace(start, Plot{size, {.id = id, .start = start, .type = type}});
}

void mark_dead(const void* address) {
  auto& registry = immortal<Registry>();
  const std::lock_guard lock(registry.mutex);
  if (Plot* plot = registry.plot_at(address)) plot->resident.dead = true;
}

Resident resident_at(const void* address) {
  auto& registry = immortal<Registry>();
  const std::lock_guard lock(registry.mutex);
  const Plot* plot = registry.plot_at(address);
  return plot != nullptr ? plot->resident : Resident{};
}

void hold_back(void* storage, std::size_t size, std::align_val_t alignment) {
  constexpr std::size_t kLimit = std::size_t{64} << 20U;
  auto& registry = immortal<Registry>();
  const std::lock_guard lock(registry.mutex);
  while (registry.held_back_bytes > kLimit) {
    const HeldBack oldest = registry.held_back.front();
    registry.held_back.pop_front();
    registry.held_back_bytes -= oldest.size;
    registry.plots.erase(reinterpret_cast<std::uintptr_t>(oldest.storage));
    deallocate(oldest.storage, oldest.alignment);
  }
  registry.held_back.push_back({storage, size, alignment});
  registry.held_back_bytes += size;
}

}  // namespace lifeline::record
