#include "lifeline/memory/pages.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <new>

#ifndef __ELF__
#include "lifeline/memory/poison.hpp"
#endif

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

#ifdef __ELF__
// A sanitized program poisons free slots even if this library was built without the sanitizer.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-*)
extern "C" [[gnu::weak]] void __asan_unpoison_memory_region(const volatile void*, std::size_t);
#endif

namespace lifeline::detail {
namespace {

#ifdef _WIN32

std::size_t ask_page_size() {
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return system.dwPageSize;
}

void* map_pages(std::size_t size) {
  return VirtualAlloc(nullptr, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void unmap_pages(void* pages, std::size_t /*size*/) { VirtualFree(pages, 0, MEM_RELEASE); }

#else

std::size_t ask_page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

void* map_pages(std::size_t size) {
  void* pages = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages != MAP_FAILED ? pages : nullptr;
}

void unmap_pages(void* pages, std::size_t size) { munmap(pages, size); }

#endif

}  // namespace

std::size_t page_size() noexcept {
  static const std::size_t kSize = ask_page_size();
  return kSize;
}

SlotChunk::SlotChunk(std::pmr::memory_resource* source, std::size_t slot_size,
                     std::size_t alignment, std::size_t least)
    : source_(source), size_(least * slot_size), alignment_(alignment), slots_(least) {
  if (least > std::numeric_limits<std::size_t>::max() / 4 / slot_size) throw std::bad_alloc();
  if (source != nullptr) {
    storage_ = source->allocate(size_, alignment);
    first_ = static_cast<std::byte*>(storage_);
    return;
  }
  const std::size_t slack = std::max(alignment, page_size()) - page_size();
  size_ = round_up(size_, page_size()) + slack;
  slots_ = (size_ - slack) / slot_size;
  storage_ = map_pages(size_);
  if (storage_ == nullptr) throw std::bad_alloc();
  void* first = storage_;
  std::size_t room = size_;
  first_ = static_cast<std::byte*>(std::align(alignment, slots_ * slot_size, first, room));
}

void SlotChunk::give_back() const noexcept {
#ifdef __ELF__
  if (__asan_unpoison_memory_region != nullptr) __asan_unpoison_memory_region(storage_, size_);
#else
  unpoison(storage_, size_);
#endif
  if (source_ != nullptr) {
    source_->deallocate(storage_, size_, alignment_);
  } else {
    unmap_pages(storage_, size_);
  }
}

}  // namespace lifeline::detail
