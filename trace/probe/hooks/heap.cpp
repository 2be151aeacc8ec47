#include "probe/hooks/heap.hpp"

#include <algorithm>

#include "lifeline/object/tracing.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/misuse/diagnosis.hpp"
#include "probe/misuse/report.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/touches.hpp"
#include "probe/storage/c_allocator.hpp"
#include "probe/storage/capacity.hpp"
#include "probe/storage/process_memory.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

/// How the program has come to allocate or free. A shared library's frames are slow to walk, and
/// would only lead to the line that is running.
const CallChain& chain_of(const HeapRequest& request) {
  static const CallChain kNone;
  Thread* thread = known_thread();
  if (thread == nullptr) return kNone;
  if (is_in_program_code(request.caller)) return thread->chain_from(request.caller);
  const Call* call = thread->innermost();
  thread->chain = {.site = call != nullptr ? Site{call->function, call->frame.code()} : Site{},
                   .hidden = {},
                   .has_compiled_code = true};
  return thread->chain;
}

bool is_direct(const CallChain& chain) {
  return chain.is_programs && chain.site.function != nullptr && chain.hidden.empty() &&
         !chain.has_compiled_code;
}

/// The listed function that the running line has called, if the chain leads through a library.
const CompiledFunction* compiled_call_of(const CallChain& chain) {
  const Thread* thread = known_thread();
  const bool is_running = thread != nullptr && chain.has_compiled_code &&
                          thread->compiled_call_line == line_counts.passed;
  return is_running ? thread->compiled_call : nullptr;
}

Ending ending_of(const CallChain& chain, const HeapRequest& request) {
  Ending ending = ending_of(chain);
  if (is_direct(chain)) ending.function = request.allocator;
  if (const CompiledFunction* called = compiled_call_of(chain)) {
    if (called->effect == CompiledFunction::Effect::ends_catch)
      ending.inner.cause = record::Cause::handled;
    if (!called->name.empty()) ending.function = called->name.data();
  }
  return ending;
}

/// With `is_urgent`, all that are held back.
void release_overdue_blocks(bool is_urgent) {
  while (const auto overdue = take_overdue_block(is_urgent)) {
    // The objects' lock comes before the recorder's, and only such a block has any objects.
    if (overdue->is_watched) {
      const auto lock = lock_objects();
      forget_within(overdue->extent);
    }
    release_block(*overdue);
  }
}

/// The innermost container at work, or the smart pointer that make_unique or make_shared returns.
const Type* user_of(const CallChain& chain, std::size_t size) {
  if (!chain.is_programs || chain.is_lifelines) return nullptr;
  for (auto call = chain.hidden.begin(); call != chain.hidden.end(); ++call) {
    const Function& function = *call->function;
    if (function.subject != nullptr && function.subject->is_container()) return function.subject;
    const Type* made = function.result;
    if (made == nullptr || !made->is_smart_pointer() || function.role != Function::Role::library)
      continue;
    const bool is_in_constructor = std::any_of(
        chain.hidden.begin(), call,
        [&](const HiddenCall& inner) { return inner.function->subject == made->element; });
    return is_in_constructor || size < made->element->size ? nullptr : made;
  }
  return nullptr;
}

/// Whether the allocation is a step. After its line has run very often, one by malloc is not.
bool is_shown(const Block& block, const CallChain& chain) {
  if (!is_direct(chain) || block.extent.size == 0) return false;
  if (block.kind != Block::Kind::malloc) return true;
  return !has_missed_lines() && detail::Expected::innermost() == 0;
}

Address allocate_for_program(std::size_t size, std::size_t alignment, const HeapRequest& request) {
  const Busy busy;
  const CallChain& chain = chain_of(request);
  Block block{
      .extent = {0, size}, .kind = request.kind, .site = chain.site, .user = user_of(chain, size)};
  if (is_direct(chain)) block.allocator = request.allocator;
  if (const CompiledFunction* called = compiled_call_of(chain);
      called != nullptr && called->effect == kAllocates) {
    block.allocator = called->name.data();
  }
  block.is_watched = is_shown(block, chain);
  if (block.is_watched) {
    const auto lock = lock_objects();
    locate_after_jumps();
    detect_changes({});
  }
  Address start = allocate_block(block, alignment, request.is_zeroed);
  if (start == 0 && (chain.is_programs || chain.has_compiled_code)) {
    release_overdue_blocks(true);
    start = allocate_block(block, alignment, request.is_zeroed);
  }
  if (start == 0) return 0;
  if (!request.is_zeroed &&
      (request.kind != Block::Kind::malloc || is_in_program_code(request.caller))) {
    mark_unset({start, std::min(size, kLongestMarking)});
  }
  if (block.user != nullptr && block.user->is_smart_pointer()) this_thread().last_made = start;
  if (block.is_watched) {
    Thread& thread = this_thread();
    thread.unannounced = thread.last_allocation = start;
    thread.allocated_at = thread.where();
  }
  return start;
}

/// A function of a compiled library may end in a jump to operator delete, which then seems to be
/// called by the user's line.
bool is_freed_by_probed_code(const CallChain& chain) {
  if (!chain.is_programs || chain.has_compiled_code) return false;
  const std::string_view line = code_on_line(this_thread().where());
  return !chain.hidden.empty() || line.empty() || this_thread().innermost()->is_unwinding() ||
         std::ranges::any_of(std::array{"delete", "DELETE", "free"}, [line](const char* word) {
           return line.find(word) != std::string_view::npos;
         });
}

Access free_access(Address address, const CallChain& chain, const HeapRequest& request) {
  const Function* entrance = chain.site.entrance;
  return {.extent = {address, 1},
          .kind = record::Access::free,
          .entrance = entrance,
          .via = entrance == nullptr && request.allocator != nullptr ? request.allocator
                                                                     : public_name_of(entrance)};
}

/// Reports an address that no allocation starts at, if that is certain.
void free_stray(Address address, const HeapRequest& request) {
  // The recorder frees what it allocated before the probe started, and may hold its own locks.
  Thread* thread = known_thread();
  if (thread == nullptr || thread->calls.empty() ||
      (!block_around(address) && !thread->is_on_stack(address) && !is_in_static_storage(address))) {
    return;
  }
  const CallChain& chain = chain_of(request);
  const Access access = free_access(address, chain, request);
  const auto lock = lock_objects();
  locate_after_jumps();
  // The event of a traced object speaks of operator delete.
  if (request.allocator != nullptr || !record_invalid_free(address))
    report_misuse(diagnose_free(address), access);
}

void record_pointers_in(const Block& block, Extent used, const Ending& ending) {
  const Type* type = block.object != nullptr ? block.object->type : block.user;
  if (type == nullptr || ending.inner.cause == record::Cause::growth) return;
  const auto container = name_container(ending.inner.object, ending.calls_before);
  std::string name = container ? container->name : "";
  if (block.object != nullptr) name = block.object->name;
  record_dropped_pointers(used, *type, name, public_name_of(ending.site.entrance),
                          line_of(ending.site));
}

void free_block(const Block& block, const HeapRequest& request) {
  const CallChain& chain = chain_of(request);
  const Ending ending = ending_of(chain, request);
  const Extent used = block.is_freed ? Extent{} : forget_capacity(block.extent);
  // The runtime has its own way with exceptions, and so may a compiled library with what is its
  // own.
  const Block::Kind kind = block.kind == Block::Kind::exception ? block.kind : request.kind;
  const bool is_wrong =
      block.is_freed || (kind != block.kind && chain.is_programs && !chain.is_lifelines);
  const bool drops_pointers = block.user != nullptr && may_drop_pointers(*block.user);
  if (block.is_watched ||
      ((is_wrong || drops_pointers) && (chain.is_programs || chain.has_compiled_code))) {
    const Access access = free_access(block.extent.start, chain, request);
    const auto lock = lock_objects();
    locate_after_jumps();
    record_free(block, {kind, request.allocator,
                        this_thread().calls.empty() || is_freed_by_probed_code(chain)});
    const Block known = block_around(block.extent.start).value_or(block);
    if (is_wrong && known.object == nullptr)
      report_misuse(diagnose_free(block.extent.start), access);
    record_pointers_in(known, used, ending);
  }
  if (block.is_freed) return;
  if (!all_are(block.extent, ByteState::ordinary)) clear_remains(block.extent);
  hold_back(block.extent.start, ending);
  // The recorder may be holding one of its locks.
  if (chain.is_programs || chain.has_compiled_code) release_overdue_blocks(false);
}

}  // namespace

void* allocate(std::size_t size, std::size_t alignment, const HeapRequest& request) {
  if (Busy::may_start()) {
    const Address start = allocate_for_program(size, alignment, request);
    if (start == 0) errno = ENOMEM;
    return pointer_to(start);
  }
  if (alignment > alignof(std::max_align_t)) return __libc_memalign(alignment, size);
  return request.is_zeroed ? __libc_calloc(1, size) : __libc_malloc(size);
}

std::optional<Block> own_block_at(const void* storage) {
  const Address address = address_of(storage);
  // Each of them has a margin, and nothing else that the C library hands out has one.
  if (storage == nullptr || shadow_regions == nullptr ||
      state_at(address - 1) != ByteState::forbidden) {
    return std::nullopt;
  }
  const Busy busy;
  const auto block = block_around(address);
  return block && block->extent.start == address ? block : std::nullopt;
}

void* reallocate(void* storage, std::size_t size, const HeapRequest& request) {
  const auto block = own_block_at(storage);
  if (storage != nullptr && !block) return __libc_realloc(storage, size);
  if (block && !block->is_freed && Busy::may_start()) {
    constexpr std::size_t kLarge = 4096;
    const Busy busy;
    const bool is_in_long_loop = known_thread() != nullptr && has_missed_lines();
    if (block->is_watched) {
      const auto lock = lock_objects();
      waive_destructors_within(block->extent);
    } else if (is_in_long_loop && size > kLarge && block->kind == Block::Kind::malloc) {
      // Moving it each time would make a loop that adds one element at a time quadratic.
      if (const Address resized = resize_block(*block, size); resized != 0)
        return pointer_to(resized);
    }
  }
  void* moved = storage == nullptr || size != 0 ? allocate(size, 1, request) : nullptr;
  if (moved == nullptr && size != 0) return nullptr;
  if (block && moved != nullptr) std::memcpy(moved, storage, std::min(size, block->extent.size));
  deallocate(storage, request);
  return moved;
}

void deallocate(void* storage, const HeapRequest& request) {
  if (storage == nullptr) return;
  const bool is_recorded = Busy::may_start();
  const auto block = own_block_at(storage);
  if (block || is_recorded) {
    const Busy busy;
    if (!block) {
      free_stray(address_of(storage), request);
    } else if (is_recorded) {
      free_block(*block, request);
    } else if (!block->is_freed && record::recording()) {
      hold_back(block->extent.start, {});  // The probe itself has freed something of the program's.
    } else if (!block->is_freed) {
      release_block(*block);
    }
  }
  if (!block) __libc_free(storage);
}

}  // namespace lifeline::probe
