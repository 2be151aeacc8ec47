#include "measure/allocations.hpp"

#include <cstdlib>
#include <new>

namespace {
constinit thread_local lifeline::measure::Allocations so_far;
}

lifeline::measure::Allocations lifeline::measure::allocations() { return so_far; }

void* operator new(std::size_t size) {
  ++so_far.count;
  so_far.bytes += size;
  if (void* storage = std::malloc(size > 0 ? size : 1)) return storage;
  throw std::bad_alloc();
}

void operator delete(void* storage) noexcept { std::free(storage); }
void operator delete(void* storage, std::size_t /*size*/) noexcept { std::free(storage); }
