#include "probe/objects/reachability.hpp"

#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <climits>
#include <filesystem>
#include <unordered_set>
#include <vector>

#include "lifeline/record/event.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/objects/lost_blocks.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/process_memory.hpp"

namespace lifeline::probe {
namespace {

constinit std::atomic<bool> is_container_storage_excused = false;

/// Which words of some storage are taken for pointers.
enum class Reading : std::uint8_t {
  any,      ///< Those into a block.
  library,  ///< Those to the start of a block, unless it is one that the recorder lists.
};

class HeldSearch {
 public:
  void search(Extent root, Reading reading) {
    todo_ = {{root, reading}};
    while (!todo_.empty()) {
      const auto [extent, how] = todo_.back();
      todo_.pop_back();
      for (Address at = extent.start; at + sizeof at <= extent.end(); at += sizeof at) {
        if (const Address word = load(at); word >= lowest_) follow(word, how);
      }
    }
  }

  [[nodiscard]] bool has_reached(const Block& block) const {
    return seen_.contains(block.extent.start);
  }

 private:
  void follow(Address word, Reading reading) {
    if (const auto slot = record::slot_at(pointer_to(word))) {
      // An object that waits in a factory keeps its fields.
      const bool has_contents = slot->is_taken || slot->store == record::StoreKind::factory;
      if (has_contents && reading != Reading::library) follow_slot(*slot);
      return;
    }
    const auto block = block_around(word);
    if (!block || block->is_freed || has_reached(*block)) return;
    const Extent extent = block->extent;
    const record::Resident instance = record::resident_at(pointer_to(extent.start));
    if (reading == Reading::library && (word != extent.start || instance.id != 0)) return;
    seen_.insert(extent.start);
    if (instance.dead && record::resident_at(pointer_to(extent.end() - 1)).id == instance.id)
      return;
    for (const auto id : {instance.id, block->object != nullptr ? block->object->id : 0}) {
      if (id != 0) record::Event::late("held").number("id", id).write();
    }
    todo_.emplace_back(extent, reading);
  }

  void follow_slot(const record::Slot& slot) {
    const Extent extent{address_of(slot.start), slot.size};
    if (!seen_.insert(extent.start).second) return;
    if (const auto id = record::resident_at(slot.start).id; id != 0) {
      record::Event::late("held").number("id", id).write();
    }
    todo_.emplace_back(extent, Reading::any);
  }

  Address lowest_ = address_of(&is_container_storage_excused);  // The heap lies above the statics.
  std::vector<std::pair<Extent, Reading>> todo_;
  std::unordered_set<Address> seen_;
};

/// Returns false if the program is running on a stack that is not the thread's own.
bool search_running_calls(const Thread& thread, HeldSearch& held) {
  if (thread.calls.empty()) return true;
  const Address top = address_of(__builtin_frame_address(0));
  const Address bottom = thread.calls.front().frame.address();
  if (!thread.stack.contains(top) || bottom < top) return false;
  held.search({top, bottom - top}, Reading::any);
  for (const Call& call : thread.calls) {
    if (call.slots != nullptr) held.search(call.slots->extent, Reading::any);
  }
  return true;
}

/// Another one's stack is not searched, and may hold whatever the trace has no object for.
bool is_the_only_thread() {
  if (!has_several_threads()) return true;
  std::error_code error;
  std::filesystem::directory_iterator task("/proc/self/task", error);
  return !error && task.increment(error) == std::filesystem::directory_iterator();
}

}  // namespace

void record_held_objects() {
  HeldSearch held;
  for (const Static& variable : debug_info().statics()) {
    held.search({variable.address(), variable.type->size}, Reading::any);
  }
  if (known_thread() != nullptr && !search_running_calls(*known_thread(), held)) return;
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; ++key) {
    const void* value = pthread_getspecific(key);
    if (value != nullptr)
      held.search({address_of(static_cast<const void*>(&value)), sizeof value}, Reading::any);
  }
  for (char** setting = environ; setting != nullptr && *setting != nullptr; ++setting) {
    held.search({address_of(static_cast<void*>(setting)), sizeof(Address)},
                Reading::any);  // From putenv.
  }
  // The standard library keeps some of the program's objects, such as a locale's facets.
  for (const Extent segment : writable_segments()) held.search(segment, Reading::library);
  if (is_the_only_thread()) {
    std::vector<Block> lost = live_blocks();
    std::erase_if(lost, [&](const Block& block) { return held.has_reached(block); });
    record_lost_blocks(lost, !is_container_storage_excused);
  }
  record::Event::late("searched").write();
}

void excuse_container_storage() { is_container_storage_excused = true; }

}  // namespace lifeline::probe
