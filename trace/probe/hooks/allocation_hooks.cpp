#include "probe/hooks/allocation_hooks.hpp"

#include <cxxabi.h>
#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "lifeline/record/exceptions.hpp"
#include "probe/hooks/throw_points.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/reachability.hpp"

namespace lifeline::probe {
namespace {

using Kind = Block::Kind;

/// Who called the form of the operator that has handed on to the basic one.
struct Request {
  Address caller = 0;
  Kind kind = Kind::single;
  bool may_throw = true;
};
constinit thread_local Request forwarded;

class Forwarding {
 public:
  Forwarding(void* caller, Kind kind, bool may_throw = true) {
    if (forwarded.caller == 0) forwarded = {address_of(caller), kind, may_throw};
  }
  Forwarding(const Forwarding&) = delete;
  Forwarding& operator=(const Forwarding&) = delete;
  ~Forwarding() { forwarded = {}; }
};

Request take_request(void* caller) {
  const Request request = forwarded.caller != 0 ? forwarded : Request{address_of(caller)};
  forwarded = {};
  return request;
}

void note_allocation(Extent extent, Request request) {
  if (!Busy::may_start()) return;
  const Busy busy;
  mark_unset({extent.start, std::min(extent.size, kLongestMarking)});
  put_block({extent, request.kind});
  Thread* thread = known_thread();
  const Call* call = thread != nullptr ? thread->innermost() : nullptr;
  if (call == nullptr || !call->function->code.contains(request.caller) ||
      request.kind == Kind::exception || extent.size == 0) {
    return;
  }
  const auto lock = lock_objects();
  thread->locate();
  detect_changes({});
  put_block({extent, request.kind, true});
  thread->unannounced = extent.start;
  thread->allocated_at = thread->where();
}

/// Returns whether the probe keeps the storage for now.
bool note_free(void* storage, Request request) {
  if (storage == nullptr || !Busy::may_start()) return false;
  const Busy busy;
  const Address address = address_of(storage);
  const auto block = block_around(address);
  const bool is_whole = block && block->extent.start == address;
  if (is_whole && !block->is_watched) {
    remove_block(address);
    return false;
  }
  // The recorder frees what it allocated before the probe started, and may hold its own locks.
  const Call* call = known_thread() != nullptr ? known_thread()->innermost() : nullptr;
  const bool on_stack = call != nullptr && known_thread()->stack.contains(address);
  const bool is_static = call != nullptr && is_in_static_storage(address);
  if (!block && !on_stack && !is_static &&
      (call == nullptr || !call->function->code.contains(request.caller))) {
    return false;
  }
  const auto lock = lock_objects();
  this_thread().locate();
  if (!is_whole) {
    record_invalid_free(address);
    return false;
  }
  record_free(*block, request.kind);
  if (block->is_freed) return true;
  hold_back(block_around(address).value_or(*block));
  while (const auto overdue = take_overdue_block()) {
    forget_within(overdue->extent);
    if (overdue->kind == Kind::exception) {
      abi::__cxa_free_exception(pointer_to(overdue->extent.start));
    } else {
      std::free(pointer_to(overdue->extent.start));
    }
  }
  return true;
}

void* allocate(std::size_t size, std::size_t alignment, Request request) {
  if (request.may_throw) pass_allocation_point(request.caller);
  const std::size_t least = size > 0 ? size : 1;
  while (true) {
    void* storage = nullptr;
    if (alignment <= alignof(std::max_align_t)) {
      storage = std::malloc(least);
    } else if (posix_memalign(&storage, alignment, least) != 0) {
      storage = nullptr;
    }
    if (storage != nullptr) {
      note_allocation({address_of(storage), size}, request);
      return storage;
    }
    const std::new_handler handler = std::get_new_handler();
    if (handler == nullptr) throw std::bad_alloc();
    handler();
  }
}

void deallocate(void* storage, Request request) {
  if (!note_free(storage, request)) std::free(storage);
}

template <class Signature>
Signature* runtimes_own(const char* name) {
  return reinterpret_cast<Signature*>(dlsym(RTLD_NEXT, name));
}

}  // namespace
}  // namespace lifeline::probe

using lifeline::probe::Forwarding;
using lifeline::probe::take_request;
using Kind = lifeline::probe::Block::Kind;

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name)
extern "C" {

void* lifeline_probe_new(std::size_t size) {
  return lifeline::probe::allocate(size, 1, take_request(__builtin_return_address(0)));
}

void lifeline_probe_delete(void* storage) noexcept {
  lifeline::probe::deallocate(storage, take_request(__builtin_return_address(0)));
}

void* __cxa_allocate_exception(std::size_t size) noexcept {
  using namespace lifeline::probe;
  static auto* const real = runtimes_own<void*(std::size_t)>("__cxa_allocate_exception");
  void* storage = real(size);
  note_allocation({address_of(storage), size}, {0, Block::Kind::exception});
  return storage;
}

void __cxa_free_exception(void* storage) noexcept {
  using namespace lifeline::probe;
  static auto* const real = runtimes_own<void(void*)>("__cxa_free_exception");
  if (!note_free(storage, {0, Block::Kind::exception})) real(storage);
}

// The linker cannot wrap the throws inside libstdc++, but they come here. The compiler has a
// declaration of its own for this name.
[[noreturn]] void lifeline_probe_throw(void* exception, std::type_info* type,
                                       void (*destroy)(void*)) asm("__cxa_throw");
void lifeline_probe_throw(void* exception, std::type_info* type, void (*destroy)(void*)) {
  using namespace lifeline::probe;
  static auto* const real =
      runtimes_own<void(void*, std::type_info*, void (*)(void*))>("__cxa_throw");
#ifndef LIFELINE_NO_RECORDING
  if (Busy::may_start()) lifeline::record::report_unwrapped_throw(exception, *type);
#endif
  real(exception, type, destroy);
  std::abort();
}

}  // extern "C"

// They are weak, so that the program's own take their place. As the standard asks, the other forms
// hand on to the basic ones.
[[gnu::weak, gnu::alias("lifeline_probe_new")]] void* operator new(std::size_t size);
[[gnu::weak, gnu::alias("lifeline_probe_delete")]] void operator delete(void* storage) noexcept;

[[gnu::weak]] void* operator new(std::size_t size, std::align_val_t alignment) {
  return lifeline::probe::allocate(size, static_cast<std::size_t>(alignment),
                                   take_request(__builtin_return_address(0)));
}

[[gnu::weak]] void operator delete(void* storage, std::align_val_t /*alignment*/) noexcept {
  lifeline::probe::deallocate(storage, take_request(__builtin_return_address(0)));
}

[[gnu::weak]] void* operator new[](std::size_t size) {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  return ::operator new(size);
}

[[gnu::weak]] void* operator new[](std::size_t size, std::align_val_t alignment) {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  return ::operator new(size, alignment);
}

[[gnu::weak]] void operator delete[](void* storage) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  ::operator delete(storage);
}

[[gnu::weak]] void operator delete[](void* storage, std::align_val_t alignment) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  ::operator delete(storage, alignment);
}

[[gnu::weak]] void operator delete(void* storage, std::size_t /*size*/) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::single);
  ::operator delete(storage);
}

[[gnu::weak]] void operator delete[](void* storage, std::size_t /*size*/) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  ::operator delete[](storage);
}

// The runtime's own nothrow forms would hide the caller.
[[gnu::weak]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept try {
  const Forwarding forwarding(__builtin_return_address(0), Kind::single, /*may_throw=*/false);
  return ::operator new(size);
} catch (const std::bad_alloc&) {
  return nullptr;
}

[[gnu::weak]] void* operator new[](std::size_t size, const std::nothrow_t& /*tag*/) noexcept try {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array, /*may_throw=*/false);
  return ::operator new[](size);
} catch (const std::bad_alloc&) {
  return nullptr;
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name)

bool lifeline::probe::program_replaces_allocator() {
  // Volatile, because the compiler takes functions with different names to be different.
  void* (*const volatile allocate)(std::size_t) = &::operator new;
  void (*const volatile deallocate)(void*) noexcept = &::operator delete;
  return allocate != &lifeline_probe_new || deallocate != &lifeline_probe_delete;
}
