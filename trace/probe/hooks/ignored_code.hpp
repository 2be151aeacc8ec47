// Most hooks are reached from the standard library's functions, and have nothing to do there. A
// table of such places dismisses them with one comparison, on any thread.
#pragma once

#include <array>
#include <atomic>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

class IgnoredCode {
 public:
  [[gnu::always_inline]] static bool has(Address code) {
    return entry_for(code).load(std::memory_order_relaxed) == code;
  }

  /// It may push out another, which is then looked up once more.
  static void add(Address code) { entry_for(code).store(code, std::memory_order_relaxed); }

 private:
  [[gnu::always_inline]] static std::atomic<Address>& entry_for(Address code) {
    return entries[code / 4 % entries.size()];
  }

  static inline constinit std::array<std::atomic<Address>, std::size_t{1} << 14U> entries{};
};

}  // namespace lifeline::probe
