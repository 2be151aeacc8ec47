#include "probe/storage/blocks.hpp"

#include <pthread.h>

#include <algorithm>
#include <deque>
#include <map>
#include <mutex>

#include "lifeline/record/immortal.hpp"
#include "probe/storage/c_allocator.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

constexpr std::size_t kSmallestMargin = 16;
constexpr std::size_t kMostHeldBack = std::size_t{64} << 20U;

struct HeldBack {
  Address start;
  std::size_t cost;
  Ending ending;
};

struct Entry {
  Block block;
  const Ending* ending = nullptr;
};

struct Blocks {
  std::mutex mutex;
  std::map<Address, Entry> by_start;
  std::deque<HeldBack> held_back;
  std::size_t held_back_bytes = 0;

  Block* below(Address address) {
    const auto entry = by_start.upper_bound(address);
    return entry != by_start.begin() ? &std::prev(entry)->second.block : nullptr;
  }

  Block* around(Address address) {
    Block* block = below(address);
    const bool is_in =
        block != nullptr && (block->extent.contains(address) || block->extent.start == address);
    return is_in ? block : nullptr;
  }
};

Blocks& all_blocks() { return record::immortal<Blocks>(); }

std::optional<Block> copy_of(const Block* block) {
  return block != nullptr ? std::optional(*block) : std::nullopt;
}

/// The block with its margins. It starts with the word that the C library keeps ahead of what it
/// hands out, and ends where that of the next piece begins.
Extent with_margins(const Block& block) {
  const std::size_t size = block.extent.size;
  const std::size_t after = std::clamp<std::size_t>(size / 2, kSmallestMargin, 2048);
  return {block.extent.start - block.margin - sizeof(Address),
          block.margin + (size + after + 15) / 16 * 16 + 2 * sizeof(Address)};
}

void set_margins(const Block& block, ByteState state) {
  const Extent whole = with_margins(block);
  set_state({whole.start, block.extent.start - whole.start}, state);
  set_state({block.extent.end(), whole.end() - block.extent.end()}, state);
}

/// False if there is no memory for the shadow of its margin, by which it is known when it is freed.
bool add_block(const Block& block) {
  set_margins(block, ByteState::forbidden);
  if (state_at(block.extent.start - 1) != ByteState::forbidden) return false;
  const std::lock_guard lock(all_blocks().mutex);
  all_blocks().by_start.insert_or_assign(block.extent.start, Entry{block});
  return true;
}

void remove_block(const Block& block) {
  set_margins(block, ByteState::ordinary);
  const std::lock_guard lock(all_blocks().mutex);
  all_blocks().by_start.erase(block.extent.start);
}

}  // namespace

Address allocate_block(Block block, std::size_t alignment, bool is_zeroed) {
  if (!is_possible(block.extent.size) || alignment > UINT32_MAX) return 0;
  block.margin = static_cast<std::uint32_t>(std::max(alignment, kSmallestMargin));
  const std::size_t size = with_margins(block).size - sizeof(Address);
  void* storage = nullptr;
  if (alignment > kSmallestMargin) {
    storage = __libc_memalign(alignment, size);
  } else {
    storage = is_zeroed ? __libc_calloc(1, size) : __libc_malloc(size);
  }
  if (storage == nullptr) return 0;
  block.extent.start = address_of(storage) + block.margin;
  set_state(block.extent, ByteState::ordinary);
  if (add_block(block)) return block.extent.start;
  release_block(block);
  return 0;
}

Address resize_block(Block block, std::size_t size) {
  if (block.margin != kSmallestMargin || !is_possible(size)) return 0;
  remove_block(block);
  Block resized = block;
  resized.extent.size = size;
  void* storage = __libc_realloc(pointer_to(block.extent.start - block.margin),
                                 with_margins(resized).size - sizeof(Address));
  resized.extent.start = address_of(storage) + block.margin;
  add_block(storage != nullptr ? resized : block);
  return storage != nullptr ? resized.extent.start : 0;
}

void update_block(const Block& block) {
  const std::lock_guard lock(all_blocks().mutex);
  if (Block* known = all_blocks().around(block.extent.start)) *known = block;
}

std::optional<Block> block_around(Address address) {
  const std::lock_guard lock(all_blocks().mutex);
  return copy_of(all_blocks().around(address));
}

std::optional<Block> block_below(Address address) {
  const std::lock_guard lock(all_blocks().mutex);
  return copy_of(all_blocks().below(address));
}

std::optional<Block> block_above(Address address) {
  const std::lock_guard lock(all_blocks().mutex);
  const auto entry = all_blocks().by_start.upper_bound(address);
  return copy_of(entry != all_blocks().by_start.end() ? &entry->second.block : nullptr);
}

bool is_near(const Block& block, Address address) { return with_margins(block).contains(address); }

std::vector<Block> live_blocks() {
  const std::lock_guard lock(all_blocks().mutex);
  std::vector<Block> live;
  for (const auto& [start, entry] : all_blocks().by_start) {
    if (!entry.block.is_freed) live.push_back(entry.block);
  }
  return live;
}

std::optional<std::string> read_from_heap(Extent extent) {
  const std::lock_guard lock(all_blocks().mutex);
  const Block* block = all_blocks().around(extent.start);
  if (block == nullptr || block->is_freed || extent.size > block->extent.end() - extent.start) {
    return std::nullopt;
  }
  return std::string(bytes_of(extent));
}

void hold_back(Address start, const Ending& ending) {
  Blocks& blocks = all_blocks();
  const std::lock_guard lock(blocks.mutex);
  const auto found = blocks.by_start.find(start);
  if (found == blocks.by_start.end() || found->second.block.is_freed) return;
  Entry& entry = found->second;
  entry.block.is_freed = true;
  // The shadow of a huge block, which may never have been touched, would take real memory.
  set_state({start, std::min(entry.block.extent.size, kMostHeldBack)}, ByteState::forbidden);
  const std::size_t cost = with_margins(entry.block).size + sizeof(Entry) + sizeof(HeldBack);
  entry.ending = &blocks.held_back.emplace_back(HeldBack{start, cost, ending}).ending;
  blocks.held_back_bytes += cost;
}

Ending ending_of_block(Address start) {
  const std::lock_guard lock(all_blocks().mutex);
  const auto found = all_blocks().by_start.find(start);
  const bool is_known = found != all_blocks().by_start.end() && found->second.ending != nullptr;
  return is_known ? *found->second.ending : Ending{};
}

std::optional<Block> take_overdue_block(bool is_urgent) {
  Blocks& blocks = all_blocks();
  const std::lock_guard lock(blocks.mutex);
  if (blocks.held_back.empty()) return std::nullopt;
  const HeldBack& oldest = blocks.held_back.front();
  const std::size_t younger = blocks.held_back_bytes - oldest.cost;
  // One that is larger than the limit by itself waits for a little while only.
  if (!is_urgent && younger < (oldest.cost > kMostHeldBack ? kMostHeldBack / 64 : kMostHeldBack))
    return std::nullopt;
  Entry& entry = blocks.by_start.at(oldest.start);
  entry.ending = nullptr;
  blocks.held_back_bytes = younger;
  blocks.held_back.pop_front();
  return entry.block;
}

void release_block(const Block& block) {
  remove_block(block);
  set_state(block.extent, ByteState::ordinary);
  __libc_free(pointer_to(block.extent.start - block.margin));
}

void keep_blocks_usable_after_fork() {
  const auto unlock = [] { all_blocks().mutex.unlock(); };
  all_blocks();
  pthread_atfork([] { all_blocks().mutex.lock(); }, unlock, unlock);
}

}  // namespace lifeline::probe
