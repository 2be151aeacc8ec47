#include "probe/objects/blocks.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <mutex>

#include "lifeline/record/immortal.hpp"

namespace lifeline::probe {
namespace {

struct Blocks {
  std::mutex mutex;
  std::map<Address, Block> by_start;
  std::deque<Block> held_back;
  std::size_t held_back_bytes = 0;

  Block* around(Address address) {
    auto entry = by_start.upper_bound(address);
    if (entry == by_start.begin()) return nullptr;
    Block& block = (--entry)->second;
    return block.extent.contains(address) || block.extent.start == address ? &block : nullptr;
  }
};

}  // namespace

void put_block(const Block& block) {
  auto& blocks = record::immortal<Blocks>();
  const std::lock_guard lock(blocks.mutex);
  const Block* below = blocks.around(block.extent.start);
  blocks.by_start.erase(
      blocks.by_start.lower_bound(below != nullptr ? below->extent.start : block.extent.start),
      blocks.by_start.lower_bound(std::max(block.extent.end(), block.extent.start + 1)));
  blocks.by_start.emplace(block.extent.start, block);
}

void remove_block(Address start) {
  auto& blocks = record::immortal<Blocks>();
  const std::lock_guard lock(blocks.mutex);
  blocks.by_start.erase(start);
}

std::optional<Block> block_around(Address address) {
  auto& blocks = record::immortal<Blocks>();
  const std::lock_guard lock(blocks.mutex);
  const Block* block = blocks.around(address);
  return block != nullptr ? std::optional(*block) : std::nullopt;
}

std::optional<std::string> read_from_heap(Extent extent) {
  auto& blocks = record::immortal<Blocks>();
  const std::lock_guard lock(blocks.mutex);
  const Block* block = blocks.around(extent.start);
  if (block == nullptr || block->is_freed || extent.size > block->extent.end() - extent.start) {
    return std::nullopt;
  }
  return std::string(bytes_of(extent));
}

void hold_back(Block block) {
  auto& blocks = record::immortal<Blocks>();
  const std::lock_guard lock(blocks.mutex);
  block.is_freed = true;
  blocks.by_start[block.extent.start] = block;
  blocks.held_back.push_back(block);
  blocks.held_back_bytes += block.extent.size;
}

std::optional<Block> take_overdue_block() {
  constexpr std::size_t kLimit = std::size_t{64} << 20U;
  auto& blocks = record::immortal<Blocks>();
  const std::lock_guard lock(blocks.mutex);
  if (blocks.held_back_bytes <= kLimit) return std::nullopt;
  const Block oldest = blocks.held_back.front();
  blocks.held_back.pop_front();
  blocks.held_back_bytes -= oldest.extent.size;
  blocks.by_start.erase(oldest.extent.start);
  return oldest;
}

}  // namespace lifeline::probe
