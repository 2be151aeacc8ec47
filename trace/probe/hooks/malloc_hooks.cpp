// The probe is the program's malloc and free, and those of the libraries that it loads. They are
// weak, so that the program's own take their place.
#include <dlfcn.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "probe/hooks/allocation_hooks.hpp"
#include "probe/hooks/heap.hpp"
#include "probe/objects/guard.hpp"
#include "probe/storage/c_allocator.hpp"

namespace lifeline::probe {
namespace {

HeapRequest request_from(void* caller, const char* function) {
  return {address_of(caller), Block::Kind::malloc, function};
}

void* allocate_aligned(std::size_t size, std::size_t alignment, const HeapRequest& request) {
  if (alignment > std::size_t{1} << 30U) {
    errno = EINVAL;
    return nullptr;
  }
  return allocate(size, std::bit_ceil(alignment), request);
}

char* duplicate(const char* text, std::size_t length, const HeapRequest& request) {
  auto* copy = static_cast<char*>(allocate(length + 1, 1, request));
  if (copy != nullptr) *std::copy_n(text, length, copy) = '\0';
  return copy;
}

std::optional<std::size_t> product_of(std::size_t count, std::size_t size) {
  std::size_t total = 0;
  if (!__builtin_mul_overflow(count, size, &total)) return total;
  errno = ENOMEM;
  return std::nullopt;
}

}  // namespace
}  // namespace lifeline::probe

using namespace lifeline::probe;

// NOLINTBEGIN(readability-identifier-naming,*-parameter-name)
extern "C" {

void* lifeline_probe_malloc(std::size_t size) noexcept {
  return allocate(size, 1, request_from(__builtin_return_address(0), "malloc"));
}

[[gnu::weak, gnu::alias("lifeline_probe_malloc")]] void* malloc(std::size_t size) noexcept;

[[gnu::weak]] void free(void* storage) noexcept {
  deallocate(storage, request_from(__builtin_return_address(0), "free"));
}

[[gnu::weak]] void* calloc(std::size_t count, std::size_t size) noexcept {
  HeapRequest request = request_from(__builtin_return_address(0), "calloc");
  request.is_zeroed = true;
  const auto total = product_of(count, size);
  return total ? allocate(*total, 1, request) : nullptr;
}

[[gnu::weak]] void* realloc(void* storage, std::size_t size) noexcept {
  return reallocate(storage, size, request_from(__builtin_return_address(0), "realloc"));
}

[[gnu::weak]] void* memalign(std::size_t alignment, std::size_t size) noexcept {
  return allocate_aligned(size, alignment, request_from(__builtin_return_address(0), "memalign"));
}

[[gnu::weak]] void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return allocate_aligned(size, alignment,
                          request_from(__builtin_return_address(0), "aligned_alloc"));
}

[[gnu::weak]] int posix_memalign(void** result, std::size_t alignment, std::size_t size) noexcept {
  if (!std::has_single_bit(alignment) || alignment < sizeof(void*)) return EINVAL;
  void* storage = allocate_aligned(size, alignment,
                                   request_from(__builtin_return_address(0), "posix_memalign"));
  if (storage != nullptr) *result = storage;
  return storage != nullptr ? 0 : ENOMEM;
}

[[gnu::weak]] char* strdup(const char* text) noexcept {
  if (program_replaces_malloc())
    return strcpy(static_cast<char*>(malloc(strlen(text) + 1)), text);  // NOLINT
  return duplicate(text, std::strlen(text), request_from(__builtin_return_address(0), "strdup"));
}

[[gnu::weak]] std::size_t malloc_usable_size(void* storage) noexcept {
  if (const auto block = own_block_at(storage)) return block->extent.size;
  const Busy busy;
  return reinterpret_cast<std::size_t (*)(void*)>(dlsym(RTLD_NEXT, "malloc_usable_size"))(storage);
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming,*-parameter-name)

bool lifeline::probe::program_replaces_malloc() {
  // Volatile, because the compiler takes functions with different names to be different.
  void* (*const volatile function)(std::size_t) noexcept = &malloc;
  return function != &lifeline_probe_malloc;
}
