#include "probe/storage/globals.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <vector>

#include "lifeline/record/immortal.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

struct Globals {
  std::vector<std::span<const GlobalDescription>> units;
  std::vector<WaitingStatic> waiting;
};

Globals& all_globals() { return record::immortal<Globals>(); }

constinit std::atomic<bool> is_any_waiting = false;

template <class Predicate>
void allow_waiting(Predicate is_allowed) {
  std::erase_if(all_globals().waiting, [&](const WaitingStatic& waiting) {
    if (is_allowed(waiting)) set_state(waiting.extent, ByteState::watched);
    return is_allowed(waiting);
  });
  is_any_waiting = !all_globals().waiting.empty();
}

}  // namespace

void add_globals(std::span<const GlobalDescription> globals) {
  all_globals().units.push_back(globals);
  for (const GlobalDescription& global : globals) {
    set_state({global.extent.end(), global.size_with_gap - global.extent.size},
              ByteState::forbidden);
    if (global.has_initializer == 0) continue;
    set_state(global.extent, ByteState::forbidden);
    all_globals().waiting.push_back({global.extent, global.unit});
    is_any_waiting = true;
  }
}

void remove_globals(std::span<const GlobalDescription> globals) {
  std::erase_if(all_globals().units, [&](auto unit) { return unit.data() == globals.data(); });
  for (const GlobalDescription& global : globals) {
    set_state({global.extent.start, global.size_with_gap}, ByteState::ordinary);
  }
}

const GlobalDescription* global_near(Address address) {
  for (const auto unit : all_globals().units) {
    for (const GlobalDescription& global : unit) {
      if (Extent{global.extent.start, global.size_with_gap}.contains(address)) return &global;
    }
  }
  return nullptr;
}

WaitingStatic* waiting_static_around(Address address) {
  auto& waiting = all_globals().waiting;
  const auto found = std::ranges::find_if(
      waiting, [address](const WaitingStatic& one) { return one.extent.contains(address); });
  return found != waiting.end() ? &*found : nullptr;
}

bool has_waiting_statics() { return is_any_waiting.load(std::memory_order_relaxed); }

void allow_static(const WaitingStatic& waiting) {
  allow_waiting([start = waiting.extent.start](const WaitingStatic& other) {
    return other.extent.start == start;
  });
}

void allow_statics_of(const char* unit) {
  allow_waiting([unit](const WaitingStatic& waiting) {
    return unit == nullptr || std::strcmp(waiting.unit, unit) == 0;
  });
}

}  // namespace lifeline::probe
