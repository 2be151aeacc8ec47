// GCC's hooks for the storage of variables: the slots of a call, the start and the end of each
// slot's block, arrays of variable length, and the statics. libstdc++ adds one for a vector's
// capacity.
#include <algorithm>
#include <span>

#include "probe/hooks/ignored_code.hpp"
#include "probe/library/system_headers.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/stack_limit.hpp"
#include "probe/storage/capacity.hpp"
#include "probe/storage/globals.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

/// The gaps that GCC leaves around an array on the real stack are at least this wide.
constexpr std::size_t kArrayGap = 32;

[[gnu::noinline]] Address slots_for_call(unsigned size_class, Address caller) {
  if (!Busy::may_start() || has_own_stacks()) return 0;
  const Busy busy;
  const char* file = debug_info().position_at(caller).where.file;
  if (file == nullptr || is_library_file(file)) {
    IgnoredCode::add(caller);
    return 0;
  }
  const auto lock = lock_objects();
  Thread& thread = this_thread();
  // A function that has asked for no hooks has taken the last one, and keeps it.
  thread.next_slots = take_slot_area(size_class);
  if (thread.next_slots == nullptr) return 0;
  forget_within(thread.next_slots->extent);
  return thread.next_slots->extent.start;
}

/// Whether a slot belongs to the user's code, and not to the library's on the real stack.
[[gnu::always_inline]] inline bool is_users_slot(Address address) {
  if (is_in_slot_area(address)) return true;
  // The gap ahead of it is forbidden.
  return state_at(address - 1) == ByteState::forbidden && is_in_slots_on_stack(address);
}

[[gnu::noinline]] void end_watched_slot(Extent slot) {
  if (!Busy::may_start()) return;
  const Busy busy;
  const auto lock = lock_objects();
  locate_after_jumps();
  detect_changes({});
  expire_slot(slot);
  clear_remains(slot);
}

void pass_end_of_slot(Extent slot, Address caller) {
  const Extent start{slot.start, std::min(slot.size, kLongestMarking)};
  if (!all_are(start, ByteState::ordinary) && code_that_ended(slot) == 0) end_watched_slot(slot);
  end_slot(slot, caller - 1);
}

void note_array(Extent array) {
  if (!Busy::may_start() || known_thread() == nullptr) return;
  const Busy busy;
  const auto lock = lock_objects();
  Thread& thread = this_thread();
  locate_after_jumps();
  Call* call = thread.innermost();
  if (call == nullptr || array.start < call->floor) return;
  call->arrays.push_back(array);
  set_state({array.start - kArrayGap, kArrayGap}, ByteState::forbidden);
  set_state({array.end(), kArrayGap}, ByteState::forbidden);
}

void end_arrays(Extent released) {
  Thread* thread = known_thread();
  Call* call = thread != nullptr && !Busy::is_set() ? thread->innermost() : nullptr;
  if (call == nullptr || released.start == 0) return;
  std::erase_if(call->arrays, [released](Extent array) {
    if (!released.contains(array.start)) return false;
    set_state({array.start - kArrayGap, array.size + 2 * kArrayGap}, ByteState::ordinary);
    return true;
  });
}

/// `spare` has just become spare capacity of a vector's buffer.
void shrink_vector(Address buffer, Extent spare, Address caller) {
  const CallChain& chain = this_thread().chain_from(caller);
  if (!chain.is_programs || chain.is_lifelines) return;
  Ending ending = ending_of(chain);
  if (ending.inner.cause == record::Cause::growth) ending.inner.cause = record::Cause::library;
  // These report a new buffer's room, and room that an exception has left unused.
  const bool had_elements = std::ranges::none_of(chain.hidden, [](const HiddenCall& call) {
    return call.function->name == "~_Reinit" || call.function->name == "~_Grow";
  });
  const Typed vector = ending.inner.object;
  if (had_elements && vector.type != nullptr &&
      (any_is(spare, ByteState::watched) || may_drop_pointers(*vector.type))) {
    const auto lock = lock_objects();
    this_thread().locate();
    expire_within(spare, record::Cause::library, this_thread().where());
    const auto name = name_container(vector, ending.calls_before);
    record_dropped_pointers(spare, *vector.type, name ? name->name : "",
                            public_name_of(ending.site.entrance), this_thread().where());
  }
  if (had_elements && !all_are(spare, ByteState::ordinary)) clear_remains(spare);
  const bool is_vector = vector.type != nullptr && vector.type->kind == Type::Kind::vector;
  shrink_elements(buffer, spare, is_vector ? vector : Typed{}, had_elements ? &ending : nullptr);
}

std::span<const GlobalDescription> globals_at(void* first, void* count) {
  return {static_cast<const GlobalDescription*>(first), address_of(count)};
}

}  // namespace
}  // namespace lifeline::probe

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the compiler's names.
extern "C" {

// The probe sets it once it has started.
int __asan_option_detect_stack_use_after_return = 0;

#define LIFELINE_SLOT_HOOKS(CLASS)                                       \
  std::uintptr_t __asan_stack_malloc_##CLASS(std::size_t /*size*/) {     \
    using namespace lifeline::probe;                                     \
    const Address caller = address_of(__builtin_return_address(0));      \
    return IgnoredCode::has(caller) ? 0 : slots_for_call(CLASS, caller); \
  }                                                                      \
  void __asan_stack_free_##CLASS(std::uintptr_t /*area*/, std::size_t /*size*/) {}
LIFELINE_SLOT_HOOKS(0)
LIFELINE_SLOT_HOOKS(1)
LIFELINE_SLOT_HOOKS(2)
LIFELINE_SLOT_HOOKS(3)
LIFELINE_SLOT_HOOKS(4)
LIFELINE_SLOT_HOOKS(5)
LIFELINE_SLOT_HOOKS(6)
LIFELINE_SLOT_HOOKS(7)
LIFELINE_SLOT_HOOKS(8)
LIFELINE_SLOT_HOOKS(9)
LIFELINE_SLOT_HOOKS(10)
#undef LIFELINE_SLOT_HOOKS

void __asan_poison_stack_memory(void* start, void* size) {
  using namespace lifeline::probe;
  if (!is_users_slot(address_of(start))) return;
  pass_end_of_slot({address_of(start), address_of(size)}, address_of(__builtin_return_address(0)));
}

void __asan_unpoison_stack_memory(void* start, void* size) {
  using namespace lifeline::probe;
  if (is_users_slot(address_of(start))) begin_slot({address_of(start), address_of(size)});
}

void __asan_alloca_poison(void* start, void* size) {
  lifeline::probe::note_array(
      {lifeline::probe::address_of(start), lifeline::probe::address_of(size)});
}

void __asan_allocas_unpoison(void* top, void* bottom) {
  using lifeline::probe::address_of;
  lifeline::probe::end_arrays({address_of(top), address_of(bottom) - address_of(top)});
}

// The hook on leaving a function runs as an exception passes, and the next one finds a longjmp.
void __asan_handle_no_return() {}

void __asan_register_globals(void* first, void* count) {
  using namespace lifeline::probe;
  const Busy busy;
  const auto lock = lock_objects();
  add_globals(globals_at(first, count));
}

void __asan_unregister_globals(void* first, void* count) {
  using namespace lifeline::probe;
  if (!Busy::may_start()) return;
  const Busy busy;
  const auto lock = lock_objects();
  remove_globals(globals_at(first, count));
}

void __asan_before_dynamic_init(const void* unit) {
  lifeline::probe::unit_being_initialised = static_cast<const char*>(unit);
}

void __asan_after_dynamic_init() {
  using namespace lifeline::probe;
  const Busy busy;
  const auto lock = lock_objects();
  allow_statics_of(unit_being_initialised);
}

// A program may believe that it is built for AddressSanitizer. What it marks is left to itself.
void __asan_poison_memory_region(const volatile void* /*start*/, std::size_t /*size*/) {}
void __asan_unpoison_memory_region(const volatile void* /*start*/, std::size_t /*size*/) {}

void __sanitizer_annotate_contiguous_container(const void* buffer, const void* /*end*/,
                                               const void* old_end, const void* new_end) {
  using namespace lifeline::probe;
  const Address before = address_of(old_end);
  const Address after = address_of(new_end);
  // A block that the probe has allocated has a margin.
  if (!Busy::may_start() || state_at(address_of(buffer) - 1) != ByteState::forbidden) return;
  const Busy busy;
  if (after >= before) {
    grow_elements(address_of(buffer), {before, after - before});
  } else {
    shrink_vector(address_of(buffer), {after, before - after},
                  address_of(__builtin_return_address(0)));
  }
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
