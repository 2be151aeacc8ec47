#include "probe/hooks/access_hooks.hpp"

#include <algorithm>

#include "probe/misuse/null_pointers.hpp"
#include "probe/misuse/report.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/touches.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

/// Lifeline's own code looks at dead instances and free slots on purpose. Its fields only do what
/// the user's code asks of them.
bool is_users_access(const CallChain& chain) {
  if (!chain.is_programs) return false;
  const auto is_lifelines_own = [](const HiddenCall& call) {
    return call.function->is_lifelines &&
           !call.function->qualified_name.starts_with("lifeline::Field::");
  };
  const Function* entrance = chain.site.entrance;
  return !chain.is_lifelines || (entrance != nullptr && !is_lifelines_own({entrance, 0})) ||
         std::ranges::none_of(chain.hidden, is_lifelines_own);
}

[[gnu::noinline]] void check_closely(Extent extent, bool is_write, Address caller,
                                     std::string_view via, bool is_certain = true) {
  if (!Busy::may_start()) return;
  const Busy busy;
  Thread& thread = this_thread();
  const CallChain& chain = thread.chain_from(caller);
  if (!is_users_access(chain)) return;
  const Function* entrance = chain.site.entrance;
  const Access access{.extent = extent,
                      .kind = is_write ? record::Access::write : record::Access::read,
                      .code = caller,
                      .entrance = entrance,
                      .via = entrance != nullptr ? public_name_of(entrance) : via};
  const auto lock = lock_objects();
  locate_after_jumps();
  if (is_certain) {
    report_if_wrong(access);
  } else {
    report_if_written(access);
  }
}

/// Only the thread that has last accessed an object reads it.
[[gnu::noinline]] void claim(Address address) {
  if (!Busy::may_start() || known_thread() == nullptr) return;
  const Busy busy;
  const auto lock = lock_objects();
  claim_objects_at(address);
}

[[gnu::noinline]] void touch(Extent extent, bool is_write, Address caller) {
  if (Busy::is_set()) return;
  const Touch& last = touches.at(touches.count - 1);
  const bool is_repeat = touches.count > touches.compared && last.extent.start == extent.start &&
                         last.extent.size == extent.size && last.is_write == is_write;
  if (is_repeat) return;
  touches.add({extent, caller, is_write});
  // GCC reports only the read of `count += 1`.
  if (has_several_threads() && (is_write || !has_missed_lines())) claim(extent.start);
}

template <std::size_t Size>
[[gnu::always_inline]] inline void pass_access(void* pointer, bool is_write, void* caller) {
  const Address address = address_of(pointer);
  const std::uint64_t states = is_possible(address) ? states_at(address, Size) : ~std::uint64_t{0};
  if (states == 0) [[likely]]
    return;
  if (has_unusable(states)) {
    check_access({address, Size}, is_write, address_of(caller));
  } else {
    touch({address, Size}, is_write, address_of(caller));
  }
}

}  // namespace

bool check_access(Extent extent, bool is_write, Address caller, std::string_view via) {
  if (extent.size == 0) return true;
  if (extent.start < kNullPageSize || !is_possible(extent.start)) {
    check_closely(extent, is_write, caller, via);
    return false;
  }
  // A size that has gone below zero would take for ever to check.
  extent.size = std::min(extent.size, std::size_t{1} << 30U);
  if (all_are(extent, ByteState::ordinary) || Busy::is_set()) return true;
  if (first_unusable(extent, is_write ? ByteState::forbidden : ByteState::vacant)) {
    check_closely(extent, is_write, caller, via);
  }
  if (is_write && any_is(extent, ByteState::vacant)) {
    set_state_unless_forbidden(extent, ByteState::watched);
  }
  touch(extent, is_write, caller);
  return true;
}

void check_input(Extent room, Address caller, std::string_view via) {
  if (room.size == 0 || Busy::is_set()) return;
  const auto end =
      first_unusable({room.start, std::min(room.size, kLongestMarking)}, ByteState::forbidden);
  if (end != room.start) check_access({room.start, 1}, true, caller, via);
  if (end && *end >= kNullPageSize) check_closely({*end, 1}, true, caller, via, false);
}

}  // namespace lifeline::probe

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the compiler's names.
#define LIFELINE_ACCESS_HOOKS(SIZE)                                                  \
  extern "C" void __asan_load##SIZE##_noabort(void* address) {                       \
    lifeline::probe::pass_access<SIZE>(address, false, __builtin_return_address(0)); \
  }                                                                                  \
  extern "C" void __asan_store##SIZE##_noabort(void* address) {                      \
    lifeline::probe::pass_access<SIZE>(address, true, __builtin_return_address(0));  \
  }
LIFELINE_ACCESS_HOOKS(1)
LIFELINE_ACCESS_HOOKS(2)
LIFELINE_ACCESS_HOOKS(4)
LIFELINE_ACCESS_HOOKS(8)
LIFELINE_ACCESS_HOOKS(16)
#undef LIFELINE_ACCESS_HOOKS

extern "C" void __asan_loadN_noabort(void* address, long size) {
  using namespace lifeline::probe;
  check_access({address_of(address), static_cast<std::size_t>(size)}, false,
               address_of(__builtin_return_address(0)));
}

extern "C" void __asan_storeN_noabort(void* address, long size) {
  using namespace lifeline::probe;
  check_access({address_of(address), static_cast<std::size_t>(size)}, true,
               address_of(__builtin_return_address(0)));
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
