// A probed program needs more stack and more address space than it does by itself. These hooks add
// that to the limits which the program sets. They are weak, so that its own take their place.
#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>

#include "probe/hooks/real_function.hpp"
#include "probe/objects/guard.hpp"
#include "probe/storage/shadow.hpp"

using namespace lifeline::probe;

// NOLINTBEGIN(*-parameter-name)
extern "C" {

[[gnu::weak]] int pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                                 void* (*start)(void*), void* argument) noexcept {
  // The probe's own work and its thread-local variables take part of a stack, and slots have gaps.
  constexpr std::size_t kRoomForProbe = std::size_t{256} << 10U;
  constexpr std::size_t kMostAdded = std::size_t{24} << 20U;
  static auto* const real =
      real_function<int(pthread_t*, const pthread_attr_t*, void* (*)(void*), void*)>(
          "pthread_create");
  pthread_attr_t larger{};
  if (attributes != nullptr) {
    larger = *attributes;  // It only borrows what the original has allocated.
  } else {
    pthread_attr_init(&larger);
  }
  void* own_stack = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&larger, &own_stack, &size);
  // With no stack of the program's own, its top is null.
  const bool has_own_stack = address_of(own_stack) + size != 0;
  if (has_own_stack || !Busy::may_start()) return real(thread, attributes, start, argument);
  pthread_attr_getstacksize(&larger, &size);
  pthread_attr_setstacksize(&larger, size + std::min(3 * size, kMostAdded) + kRoomForProbe);
  const int error = real(thread, &larger, start, argument);
  return error == 0 ? 0 : real(thread, attributes, start, argument);
}

[[gnu::weak]] int setrlimit(int number, const rlimit* limit) noexcept {
  const auto resource = static_cast<decltype(RLIMIT_AS)>(number);
  if (resource != RLIMIT_AS) return prlimit(0, resource, limit, nullptr);
  rlimit now{};
  getrlimit(resource, &now);
  const auto raised = [&now](rlim_t bytes) {
    // A quarter more is for the shadow of what the program allocates.
    return is_possible(bytes)
               ? std::max(bytes, std::min(bytes + bytes / 4 + reserved_bytes(), now.rlim_max))
               : bytes;
  };
  const rlimit wider{raised(limit->rlim_cur), raised(limit->rlim_max)};
  return prlimit(0, resource, &wider, nullptr);
}

}  // extern "C"
// NOLINTEND(*-parameter-name)
