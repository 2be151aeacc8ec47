// Starts the probe with the program, and answers the library's questions about that.
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "lifeline/record/event.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/sources.hpp"
#include "probe/hooks/allocation_hooks.hpp"
#include "probe/hooks/build_check.hpp"
#include "probe/hooks/output.hpp"
#include "probe/hooks/stubs.hpp"
#include "probe/hooks/throw_points.hpp"
#include "probe/misuse/null_pointers.hpp"
#include "probe/misuse/report.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/holders.hpp"
#include "probe/objects/instance_layout.hpp"
#include "probe/objects/reachability.hpp"
#include "probe/storage/process_memory.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-*): the compiler's name.
extern "C" int __asan_option_detect_stack_use_after_return;

namespace lifeline::probe {
namespace {

/// The library has taken back the storage of an instance, by way of the user's line.
void leave_instance_remains(Extent extent, Remains::Proof proof) {
  Thread& thread = this_thread();
  const Call* call = thread.innermost();
  const Site site = call != nullptr ? Site{call->function, call->frame.code()} : Site{};
  leave_remains({extent, nullptr, {thread.written_site(site), {{}, record::Cause::free}}, proof});
}

class CallProbe final : public record::Probe {
 public:
  void catch_up() override { look(false); }
  void variable_assigned() override { look(true); }

  void pass_point(record::LifeStep step, std::string_view type, bool has_body) override {
    pass_step_point(address_of(__builtin_return_address(0)), step, type, has_body);
  }

  record::Where where() override {
    const Thread* thread = known_thread();
    return thread != nullptr ? thread->where() : record::Where{};
  }

  void note_signal() override {
    if (!Busy::may_start() || known_thread() == nullptr) return;
    const Busy busy;
    const record::Where line = this_thread().running_line();
    // Numbering another file would allocate, and the signal may have come from inside malloc.
    if (record::has_last_numbered(line.file)) record::Event::late("signal").at(line).write();
  }

  Home home_of(const void* address) override {
    const Thread* thread = known_thread();
    const Address place = address_of(address);
    if (is_in_static_storage(place)) return {"static", ""};
    if (thread == nullptr || thread->calls.empty()) return {};
    const bool on_stack =
        is_in_slot_area(place) || (place > address_of(__builtin_frame_address(0)) &&
                                   place < thread->calls.front().frame.address());
    return {on_stack ? "stack" : "", thread->calls.back().frame.local_at(place)};
  }

  void record_layout(std::string_view name, const void* init, const void* zeroed) override {
    if (!Busy::may_start()) return;
    const Busy busy;
    excuse_container_storage();
    if (const Type* type = debug_info().template_argument(address_of(init))) {
      record_parts(name, *type, address_of(zeroed));
    }
  }

  void vacate(const void* start, std::size_t size, bool keeps_objects) override {
    if (!Busy::may_start() || known_thread() == nullptr) return;
    const Busy busy;
    const auto lock = lock_objects();
    this_thread().locate();
    detect_changes({});
    const Extent slot{address_of(start), size};
    if (!keeps_objects) expire_within(slot, record::Cause::storage_end, this_thread().where());
    leave_instance_remains(slot, Remains::Proof::store);
  }

  record::HolderHome holder_at(const void* address, bool is_new) override {
    if (!Busy::may_start() || known_thread() == nullptr) return {};
    const Busy busy;
    const auto lock = lock_objects();
    this_thread().locate();
    return find_holder(address_of(address), is_new);
  }

  std::string_view give_back(const void* address) override {
    if (!Busy::may_start()) return {};
    const Busy busy;
    const Address place = address_of(address);
    if (const auto block = block_around(place)) {
      if (block->extent.start != place) return "pool";
      const auto lock = lock_objects();
      this_thread().locate();
      // The trace shows it as an allocation of its own if the user's code called operator new.
      if (block->object != nullptr && !block->is_freed)
        record_free(*block, {block->kind, nullptr, true});
      leave_instance_remains(block->extent, Remains::Proof::instance);
      return {};
    }
    const bool is_on_stack = known_thread() != nullptr && known_thread()->is_on_stack(place);
    if (is_on_stack) return "stack";
    return is_in_static_storage(place) ? "static" : "";
  }

  const char* message_of(const std::exception& exception) override {
    if (!Busy::may_start()) return exception.what();
    const Busy busy;
    return exception.what();
  }

 private:
  static void look(bool assigned_here) {
    if (!Busy::may_start() || known_thread() == nullptr) return;
    const Busy busy;
    const auto lock = lock_objects();
    locate_after_jumps();
    detect_variable_changes({}, assigned_here);
  }
};

void note_unchecked(std::string_view text) {
  record::Event::late("note").flag("unchecked").text("text", text).write();
}

void end_program() {
  if (!Busy::may_start()) return;
  const Busy busy;
  const auto lock = lock_objects();
  record_repeats();
  if (!is_shadow_whole())
    note_unchecked("The probe ran out of address space, so not every access was checked.");
  record_held_objects();
}

[[gnu::constructor(102)]] void attach() {
  if (!record::recording()) return;
  const Busy busy;
  // If so, following a call would allocate, and allocating would be a call to follow.
  if (program_replaces_allocator() || program_replaces_malloc()) {
    const std::string text = std::string(" program replaces ") +
                             (program_replaces_malloc() ? "malloc" : "operator new or delete") +
                             ", so its calls, variables, plain objects and output are not recorded";
    std::fprintf(stderr, "lifeline: this%s\n", text.c_str());
    record::Event note = record::Event::late("note");
    note.flag("unchecked").flag("unprobed").text("text", "This" + text + ".").write();
    return;
  }
  if (!check_debug_information()) return;
  this_thread();
  if (!prepare_stubs()) {
    note_unchecked(
        "On this processor changes have no lines, and the accesses that compiled library functions "
        "make were not checked.");
  }
  keep_blocks_usable_after_fork();
  set_state({0, kNullPageSize}, ByteState::forbidden);
  __asan_option_detect_stack_use_after_return = 1;
  record::attached_probe = &record::immortal<CallProbe>();
  record_output();
  std::atexit(end_program);  // Ahead of the statics, so it runs after their destructors.
}

// The libraries' own initialisers may already run the program's copies of inline functions.
[[gnu::used, gnu::section(".preinit_array")]] void (*const kFirstOfAll)() = reserve_shadow;

}  // namespace
}  // namespace lifeline::probe

/// The linker is asked for this name, which brings in the probe.
extern "C" void lifeline_probe_attach() {}
