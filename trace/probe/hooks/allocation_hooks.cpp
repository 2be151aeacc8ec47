#include "probe/hooks/allocation_hooks.hpp"

#include <cxxabi.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "lifeline/record/exceptions.hpp"
#include "probe/hooks/heap.hpp"
#include "probe/hooks/real_function.hpp"
#include "probe/hooks/throw_points.hpp"
#include "probe/objects/guard.hpp"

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

void* allocate_or_throw(std::size_t size, std::size_t alignment, Request request) {
  if (request.may_throw) pass_allocation_point(request.caller);
  while (true) {
    void* storage = nullptr;
    if (!program_replaces_malloc()) {
      storage = allocate(size, alignment, {request.caller, request.kind});
    } else if (posix_memalign(&storage, std::max(alignment, sizeof storage), size + 1) != 0) {
      storage = nullptr;
    }
    if (storage != nullptr) return storage;
    const std::new_handler handler = std::get_new_handler();
    if (handler == nullptr) throw std::bad_alloc();
    handler();
  }
}

void delete_storage(void* storage, Request request) {
  if (program_replaces_malloc()) {
    std::free(storage);
  } else {
    deallocate(storage, {request.caller, request.kind});
  }
}

/// The runtime has it from malloc, with a header of its own ahead of it.
void note_exception(void* storage) {
  if (!Busy::may_start()) return;
  const Busy busy;
  if (auto block = block_around(address_of(storage))) {
    block->kind = Kind::exception;
    update_block(*block);
    mark_unset({address_of(storage),
                std::min(block->extent.end() - address_of(storage), kLongestMarking)});
  }
}

}  // namespace
}  // namespace lifeline::probe

using lifeline::probe::Forwarding;
using lifeline::probe::take_request;
using Kind = lifeline::probe::Block::Kind;

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name)
extern "C" {

void* lifeline_probe_new(std::size_t size) {
  return lifeline::probe::allocate_or_throw(size, 1, take_request(__builtin_return_address(0)));
}

void lifeline_probe_delete(void* storage) noexcept {
  lifeline::probe::delete_storage(storage, take_request(__builtin_return_address(0)));
}

void* __cxa_allocate_exception(std::size_t size) noexcept {
  using namespace lifeline::probe;
  static auto* const real = real_function<void*(std::size_t)>("__cxa_allocate_exception");
  void* storage = real(size);
  note_exception(storage);
  return storage;
}

// The linker cannot wrap the throws inside libstdc++, but they come here. The compiler has a
// declaration of its own for this name.
[[noreturn]] void lifeline_probe_throw(void* exception, std::type_info* type,
                                       void (*destroy)(void*)) asm("__cxa_throw");
void lifeline_probe_throw(void* exception, std::type_info* type, void (*destroy)(void*)) {
  using namespace lifeline::probe;
  static auto* const real =
      real_function<void(void*, std::type_info*, void (*)(void*))>("__cxa_throw");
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
  return lifeline::probe::allocate_or_throw(size, static_cast<std::size_t>(alignment),
                                            take_request(__builtin_return_address(0)));
}

[[gnu::weak]] void operator delete(void* storage, std::align_val_t /*alignment*/) noexcept {
  lifeline::probe::delete_storage(storage, take_request(__builtin_return_address(0)));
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

[[gnu::weak]] void operator delete(void* storage, std::size_t /*size*/,
                                   std::align_val_t alignment) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::single);
  ::operator delete(storage, alignment);
}

[[gnu::weak]] void operator delete[](void* storage, std::size_t /*size*/,
                                     std::align_val_t alignment) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  ::operator delete[](storage, alignment);
}

// The runtime's own nothrow forms would hide the caller.
[[gnu::weak]] void* operator new(std::size_t size, std::align_val_t alignment,
                                 const std::nothrow_t& /*tag*/) noexcept try {
  const Forwarding forwarding(__builtin_return_address(0), Kind::single, /*may_throw=*/false);
  return ::operator new(size, alignment);
} catch (const std::bad_alloc&) {
  return nullptr;
}

[[gnu::weak]] void* operator new[](std::size_t size, std::align_val_t alignment,
                                   const std::nothrow_t& /*tag*/) noexcept try {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array, /*may_throw=*/false);
  return ::operator new[](size, alignment);
} catch (const std::bad_alloc&) {
  return nullptr;
}

[[gnu::weak]] void operator delete(void* storage, const std::nothrow_t& /*tag*/) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::single);
  ::operator delete(storage);
}

[[gnu::weak]] void operator delete[](void* storage, const std::nothrow_t& /*tag*/) noexcept {
  const Forwarding forwarding(__builtin_return_address(0), Kind::array);
  ::operator delete[](storage);
}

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
