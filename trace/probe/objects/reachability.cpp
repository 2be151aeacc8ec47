#include "probe/objects/reachability.hpp"

#include <link.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <span>
#include <unordered_set>
#include <vector>

#include "lifeline/record/event.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/blocks.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/thread.hpp"

// The linker's marks on either side of the program's data. Malloc's heap lies above them.
extern "C" char etext;
extern "C" char end;

namespace lifeline::probe {
namespace {

/// Which words of some storage are taken for pointers.
enum class Reading : std::uint8_t {
  with_malloc,  ///< Those into a block, and those to storage from malloc.
  blocks,       ///< Those into a block. What a destructor has left may lead to anyone's storage.
  library,      ///< Those to the start of a block, unless it is one that the recorder lists.
};

/// A mapped page may be protected, or lie past the end of its file. The kernel reads a signal mask
/// before it refuses what to do with it, so its error tells.
bool can_read(Extent extent) {
  const Address first = extent.start / 4096 * 4096;
  if (extent.end() < first || msync(pointer_to(first), extent.end() - first, MS_ASYNC) != 0)
    return false;
  for (Address page = first; page < extent.end(); page += 4096) {
    if (syscall(SYS_rt_sigprocmask, -1, page, nullptr, 8) != 0 && errno == EFAULT) return false;
  }
  return true;
}

/// The storage that glibc's malloc returned as `address`, if it may have.
Extent malloc_chunk_at(Address address) {
  const Address top = address_of(sbrk(0));
  const bool is_mapped = address % 4096 == 16 && can_read({address - 16, 16});
  if (!is_mapped && (address % 16 != 0 || address >= top || address < address_of(&end))) return {};
  if (!can_read({address - sizeof address, sizeof address})) return {};
  const std::size_t header = load(address - sizeof address);
  const std::size_t size = header & ~std::size_t{7};
  const bool has_own_mapping = (header & 7U) == 2;
  if (size < 32 || (has_own_mapping ? !can_read({address, size - 16})
                                    : address >= top || size > top - address)) {
    return {};
  }
  return {address, size - (has_own_mapping ? 16 : 8)};
}

class HeldSearch {
 public:
  void search(Extent root, Reading reading) {
    todo_ = {{root, reading}};
    while (!todo_.empty()) {
      const auto [extent, how] = todo_.back();
      todo_.pop_back();
      for (Address at = extent.start; at + sizeof at <= extent.end(); at += sizeof at) {
        if (const Address word = load(at); word > address_of(&end)) follow(word, how);
      }
    }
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
    if (!block) {
      const Extent chunk = reading == Reading::with_malloc ? malloc_chunk_at(word) : Extent{};
      if (chunk.size != 0 && seen_.insert(word).second) todo_.emplace_back(chunk, reading);
      return;
    }
    const Extent extent = block->extent;
    if (block->is_freed || seen_.contains(extent.start)) return;
    const record::Resident instance = record::resident_at(pointer_to(extent.start));
    if (reading == Reading::library && (word != extent.start || instance.id != 0)) return;
    seen_.insert(extent.start);
    if (instance.dead && record::resident_at(pointer_to(extent.end() - 1)).id == instance.id)
      return;
    for (const auto id : {instance.id, block->object != nullptr ? block->object->id : 0}) {
      if (id != 0) record::Event::late("held").number("id", id).write();
    }
    todo_.emplace_back(extent, reading == Reading::library ? reading : Reading::with_malloc);
  }

  void follow_slot(const record::Slot& slot) {
    const Extent extent{address_of(slot.start), slot.size};
    if (!seen_.insert(extent.start).second) return;
    if (const auto id = record::resident_at(slot.start).id; id != 0) {
      record::Event::late("held").number("id", id).write();
    }
    todo_.emplace_back(extent, Reading::with_malloc);
  }

  std::vector<std::pair<Extent, Reading>> todo_;
  std::unordered_set<Address> seen_;
};

std::vector<Extent> writable_segments() {
  std::vector<Extent> segments;
  dl_iterate_phdr(
      [](dl_phdr_info* module, std::size_t /*size*/, void* found) {
        for (const auto& header : std::span(module->dlpi_phdr, module->dlpi_phnum)) {
          if (header.p_type != PT_LOAD || (header.p_flags & PF_W) == 0) continue;
          static_cast<std::vector<Extent>*>(found)->push_back(
              {module->dlpi_addr + header.p_vaddr, header.p_memsz});
        }
        return 0;
      },
      &segments);
  return segments;
}

}  // namespace

bool is_in_static_storage(Address address) {
  return address >= address_of(&etext) && address < address_of(&end);
}

std::string_view give_back(Address address) {
  if (!Busy::may_start()) return {};
  const Busy busy;
  if (const auto block = block_around(address)) {
    if (block->extent.start != address) return "pool";
    // The trace shows it as an allocation of its own if the user's code called operator new.
    if (block->object != nullptr && !block->is_freed) {
      const auto lock = lock_objects();
      this_thread().locate();
      record_free(*block, block->kind);
    }
    return {};
  }
  if (known_thread() != nullptr && known_thread()->stack.contains(address) &&
      address > address_of(__builtin_frame_address(0))) {
    return "stack";
  }
  return is_in_static_storage(address) ? "static" : "";
}

void record_held_objects() {
  if (!Busy::may_start()) return;
  const Busy busy;
  const auto lock = lock_objects();
  HeldSearch held;
  for (const Static& variable : debug_info().statics()) {
    const Type& type = *variable.type;
    const bool was_destroyed = type.kind != Type::Kind::pointer && needs_destructor(type);
    held.search({variable.address(), type.size},
                was_destroyed ? Reading::blocks : Reading::with_malloc);
  }
  if (const Thread* thread = known_thread(); thread != nullptr && !thread->calls.empty()) {
    const Address top = address_of(__builtin_frame_address(0));
    const Address bottom = thread->calls.front().frame.address();
    if (!thread->stack.contains(top) || bottom < top) return;
    held.search({top, bottom - top}, Reading::with_malloc);
  }
  // The standard library keeps some of the program's objects, such as a locale's facets.
  for (const Extent segment : writable_segments()) held.search(segment, Reading::library);
  record::Event::late("searched").write();
}

}  // namespace lifeline::probe
