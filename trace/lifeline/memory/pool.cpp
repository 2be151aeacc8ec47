#include "lifeline/memory/pool.hpp"

#include <atomic>
#include <cstdio>
#include <functional>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace lifeline {
namespace {

constinit std::atomic<Pool*> class_pools = nullptr;

/// The fewest slots whose whole pages waste no more than a part in 64. The list of chunks costs
/// up to two in 64 more, and the sum has to stay under 5%.
std::size_t slots_that_fill_pages(std::size_t slot_size, std::size_t alignment) {
  const std::size_t page = detail::page_size();
  for (std::size_t slots = std::max<std::size_t>(page / slot_size, 1);; ++slots) {
    const std::size_t size =
        detail::round_up(slots * slot_size, page) + std::max(alignment, page) - page;
    if (size - slots * slot_size <= size / 64) return slots;
  }
}

}  // namespace

Pool::~Pool() {
  report_leaks();
  release_empty_chunks();
}

void Pool::swap(Pool& other) noexcept {
  std::swap(free_, other.free_);
  std::swap(alignment_, other.alignment_);
  std::swap(slot_size_, other.slot_size_);
  std::swap(chunks_, other.chunks_);
  std::swap(source_, other.source_);
  std::swap(slots_from_source_, other.slots_from_source_);
  std::swap(trace_, other.trace_);
}

void Pool::draw_on(std::pmr::memory_resource& source, std::size_t slots) {
  if (slots == 0) throw std::invalid_argument("a pool's chunk needs at least one slot");
  source_ = &source;
  slots_from_source_ = slots;
}

Pool::FreeSlot* Pool::FreeStack::pop() noexcept {
  FreeSlot* slot = std::exchange(top, second);
  detail::unpoison(slot, sizeof(FreeSlot));
  second = slot->two_below;
  detail::poison(slot, sizeof(FreeSlot));
  return slot;
}

void Pool::grow() {
  if (chunks_.size() == chunks_.capacity()) chunks_.reserve(chunks_.size() * 3 / 2 + 1);
  const detail::SlotChunk chunk(
      source_, slot_size_, alignment_,
      source_ != nullptr ? slots_from_source_ : slots_that_fill_pages(slot_size_, alignment_));
  chunks_.push_back({chunk, chunks_.empty() ? 0 : chunks_.back().number + 1});
  for (std::size_t i = chunk.slots(); i-- > 0;) push(chunk.first() + i * slot_size_);
  if (std::exchange(awaits_listing_, false)) {
    while (!class_pools.compare_exchange_weak(next_class_pool_, this)) {
    }
  }
  if (record::recording()) trace_.grow(chunk.first(), chunk.slots(), chunk.size());
}

std::size_t Pool::release_empty_chunks() noexcept {
  const auto start = [](const Chunk& chunk) -> const void* { return chunk.storage.first(); };
  const auto chunk_of = [&](const void* slot) -> Chunk& {
    return *std::prev(std::ranges::upper_bound(chunks_, slot, std::less<>(), start));
  };
  const auto is_empty = [](const Chunk& chunk) { return chunk.free == chunk.storage.slots(); };

  std::ranges::sort(chunks_, std::less<>(), start);
  for (Chunk& chunk : chunks_) chunk.free = 0;
  for (FreeStack rest = free_; rest.top != nullptr;) ++chunk_of(rest.pop()).free;

  // Each pass turns the stack over, so the second restores the order of the slots that stay.
  for (int pass = 0; pass < 2; ++pass) {
    for (FreeStack rest = std::exchange(free_, {}); rest.top != nullptr;) {
      FreeSlot* slot = rest.pop();
      detail::unpoison(slot, sizeof(FreeSlot));
      if (!is_empty(chunk_of(slot))) push(slot);
    }
  }

  std::ranges::sort(chunks_, {}, &Chunk::number);  // Not by address, which differs from run to run.
  for (const Chunk& chunk : chunks_) {
    if (!is_empty(chunk)) continue;
    if (record::recording()) trace_.shrink(chunk.storage.first());
    chunk.storage.give_back();
  }
  return std::erase_if(chunks_, is_empty);
}

std::size_t Pool::report_leaks() const noexcept {
  const std::size_t count = in_use();
  if (count > 0) {
    std::fprintf(stderr, "lifeline: the %.*s pool still has %zu %s in use\n",
                 static_cast<int>(trace_.name().size()), trace_.name().data(), count,
                 count == 1 ? "slot" : "slots");
  }
  return count;
}

void Pool::report_class_pools() noexcept {
  for (const Pool* pool = class_pools; pool != nullptr; pool = pool->next_class_pool_)
    pool->report_leaks();
}

std::size_t Pool::in_use() const noexcept {
  std::size_t count = capacity();
  for (FreeStack rest = free_; rest.top != nullptr && count > 0; rest.pop()) --count;
  return count;
}

std::size_t Pool::capacity() const noexcept {
  std::size_t slots = 0;
  for (const Chunk& chunk : chunks_) slots += chunk.storage.slots();
  return slots;
}

std::size_t Pool::bytes() const noexcept {
  std::size_t size = chunks_.capacity() * sizeof(Chunk);
  for (const Chunk& chunk : chunks_) size += chunk.storage.size();
  return size;
}

}  // namespace lifeline
