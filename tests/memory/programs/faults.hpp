// Makes any chosen allocation or step fail. It replaces operator new, and needs the linker to wrap
// mmap and munmap.
#pragma once

#include <sys/mman.h>

#include <cstdio>
#include <cstdlib>
#include <new>
#include <source_location>

struct Faults {
  bool is_armed = false;
  long countdown = 0;  ///< The point that brings it to zero fails.
  long failed_news = 0;
  long failed_maps = 0;
  long failed_steps = 0;
  long mapped_bytes = 0;

  bool strikes() { return is_armed && --countdown == 0; }
};
inline constinit Faults faults;

/// A point in the code of an object.
inline int step_point() {
  if (!faults.strikes()) return 0;
  ++faults.failed_steps;
  throw std::bad_alloc();
}

inline void expect(bool holds, std::source_location where = std::source_location::current()) {
  if (holds) return;
  std::fprintf(stderr, "%s:%u: the model disagrees\n", where.file_name(), where.line());
  std::_Exit(1);
}

/// Whether `action` got through. It has to throw if a point in it fails, and only then.
bool attempt(auto action) {
  const bool was_pending = faults.countdown > 0;
  bool has_thrown = false;
  faults.is_armed = true;
  try {
    action();
  } catch (const std::bad_alloc&) {
    has_thrown = true;
  }
  faults.is_armed = false;
  expect(has_thrown == (was_pending && faults.countdown <= 0));
  return !has_thrown;
}

// NOLINTBEGIN(bugprone-reserved-identifier,readability-*,misc-*)
void* operator new(std::size_t size) {
  if (!faults.strikes()) return std::malloc(size);
  ++faults.failed_news;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* storage) noexcept { std::free(storage); }
[[gnu::noinline]] void operator delete(void* storage, std::size_t) noexcept { std::free(storage); }

extern "C" {
void* __real_mmap(void*, std::size_t, int, int, int, off_t);
int __real_munmap(void*, std::size_t);

void* __wrap_mmap(void* address, std::size_t size, int access, int flags, int file, off_t offset) {
  if (faults.strikes()) {
    ++faults.failed_maps;
    return MAP_FAILED;
  }
  faults.mapped_bytes += static_cast<long>(size);
  return __real_mmap(address, size, access, flags, file, offset);
}

int __wrap_munmap(void* address, std::size_t size) {
  faults.mapped_bytes -= static_cast<long>(size);
  return __real_munmap(address, size);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-*,misc-*)
