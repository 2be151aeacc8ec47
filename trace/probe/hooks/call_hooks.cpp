// Follows the calls of a program compiled with -finstrument-functions, and answers the library's
// questions about it.
#include "lifeline/record/probe.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <utility>

#include "lifeline/ownership/holder_tracing.hpp"
#include "lifeline/record/event.hpp"
#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/span.hpp"
#include "probe/hooks/allocation_hooks.hpp"
#include "probe/hooks/build_check.hpp"
#include "probe/hooks/output.hpp"
#include "probe/hooks/throw_points.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/holders.hpp"
#include "probe/objects/instance_layout.hpp"
#include "probe/objects/life_step.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/reachability.hpp"
#include "probe/objects/value.hpp"

namespace lifeline::probe {
namespace {

using record::Event;
using Role = Function::Role;

/// Most calls are the standard library's, and are dismissed here without a lock.
const Function* function_at(Address entry) {
  struct Known {
    Address entry;
    const Function* function;
  };
  static constinit thread_local std::array<Known, 512> cache{};
  Known& known = cache[entry / 8 % cache.size()];
  if (known.entry != entry) known = {entry, debug_info().function_at(entry)};
  return known.function;
}

std::optional<StackFrame> frame_of(const Function& function) {
  const std::vector<StackFrame>& trail = this_thread().trail;
  const auto found = std::ranges::find(trail, function.code.start, &StackFrame::entry);
  return found != trail.end() ? std::optional(*found) : std::nullopt;
}

Address subject_in(const StackFrame& frame, const Function& function) {
  if (function.subject == nullptr) return 0;
  return load(frame.address + static_cast<Address>(function.subject_offset));
}

void record_call(Call& call) {
  const Function& function = *call.function;
  // A constructor that the compiler wrote is a step, or else nothing that the user would know.
  if (function.is_implicit && function.role != Role::ordinary) return;
  if (record::Span::claim_body(function.name)) return;
  if (function.role == Role::ordinary && function.subject != nullptr &&
      is_plain(*function.subject)) {
    call.object = find_object(call.self, *function.subject, Need::used);
    if (call.object != nullptr) call.object->thread = this_thread().number;
    if (call.object != nullptr && call.object->is_live()) settle_members(*call.object);
  }
  Event event = Event::late("call");
  event.text("function", function.qualified_name);
  record::ObjectId id = call.object != nullptr ? call.object->id : call.frame.self();
  if (id == 0 && function.subject != nullptr) id = instance_with_base(call.self, *function.subject);
  if (id != 0) event.number("id", id);
  if (call.object != nullptr && function.is_virtual) event.flag("virtual");
  if (function.is_resumption) event.flag("resumed");
  event.here().write();
  call.closing_event = "return";
}

void close_call(Thread& thread) {
  Call& call = thread.calls.back();
  close_frame(call);
  end_life_step(call);
  if (!call.closing_event.empty()) {
    Event event = Event::late(call.closing_event);
    if (call.is_unwinding()) event.flag("unwound");
    event.write();
  }
  thread.calls.pop_back();
}

/// Closes the calls that longjmp has left, and returns the frame of the one that has just started.
std::optional<StackFrame> find_new_frame(const Function& function) {
  Thread& thread = this_thread();
  const auto has_jumped = [&] {
    if (thread.calls.empty() || thread.trail.empty()) return false;
    const Address frame = thread.calls.back().frame.address();
    return thread.stack.contains(thread.trail.back().address) &&
           (thread.trail.back().address > frame || !frame_of(function));
  };
  thread.locate();
  while (has_jumped()) {
    close_call(thread);
    thread.locate();
  }
  return frame_of(function);
}

void enter(const Function& function) {
  static std::uint64_t next_serial = 1;
  Thread& thread = this_thread();
  const auto frame = find_new_frame(function);
  if (!frame) return;
  Call call{&function, Frame(function, frame->address), next_serial++,
            record::exceptions_in_flight()};
  call.self = subject_in(*frame, function);
  if (Call* caller = thread.innermost(); caller != nullptr && function.role == Role::ordinary &&
                                         thread.trail.back().address == frame->address) {
    const Address code = caller->frame.code();
    if (std::exchange(caller->last_call, code) == code) caller->has_gone_back = true;
  }
  const bool constructs = function.role == Role::constructor;
  detect_changes({.spared = constructs ? Extent{call.self, function.subject->size} : Extent{}});
  watch_locals(call);
  const bool is_step = begin_life_step(call);
  if (!is_step) record_call(call);

  call.position = debug_info().position_at(frame->code);
  call.frame.move_to(frame->code, call.position.where);
  thread.calls.push_back(std::move(call));
  if (is_step || !function.is_implicit || function.role == Role::ordinary) {
    Event::late("body").at(thread.where()).write();
  }
}

void leave(const Function& function) {
  Thread& thread = this_thread();
  if (thread.calls.empty() || thread.calls.back().function != &function) return;
  thread.locate();
  detect_changes({});
  if (thread.calls.back().closing_event.empty() && !function.is_implicit) {
    thread.end_of_body = debug_info().position_at(function.code.end - 1).where;
  }
  close_call(thread);
}

/// Looks before and after a call that changes a smart pointer or a vector, so that each change is
/// seen, and with its line.
void pass_holder(const Function& function, Address caller, bool is_entering) {
  Thread& thread = this_thread();
  Call* call = thread.innermost();
  const bool is_direct = call == nullptr || call->function->code.contains(caller);
  if (!is_direct && (!is_entering || function.subject == nullptr)) return;
  thread.locate();
  if (is_direct) detect_plain_changes({is_entering ? record::Where{} : thread.where()});
  if (call != nullptr && is_direct) call->is_in_holder = is_entering;
  const auto frame = is_entering && function.subject != nullptr ? frame_of(function) : std::nullopt;
  if (frame && holds_plain(*function.subject)) {
    set_destroyed(subject_in(*frame, function), *function.subject, function.name.starts_with('~'));
  }
}

/// Returns whether one of the library's holders may have come by another name.
bool follow_call(void* entry, void* caller, bool is_entering) {
  const Busy busy;
  const Function* function = function_at(address_of(entry));
  if (function == nullptr || function->role == Role::helper) return false;
  if (function->role == Role::library && !function->changes_holder) {
    return function->moves_holders && !is_entering;
  }
  const auto lock = lock_objects();
  if (function->role == Role::library) {
    pass_holder(*function, address_of(caller), is_entering);
  } else if (is_entering) {
    enter(*function);
  } else {
    leave(*function);
  }
  return function->role != Role::library;
}

void pass(void* entry, void* caller, bool is_entering) {
  // The holders have a lock of their own, which comes before the probe's.
  if (Busy::may_start() && follow_call(entry, caller, is_entering)) detail::rename_holders();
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

  Home home_of(const void* address) override {
    const Thread* thread = known_thread();
    const Address place = address_of(address);
    if (is_in_static_storage(place)) return {"static", ""};
    if (thread == nullptr || thread->calls.empty()) return {};
    const bool on_stack = place > address_of(__builtin_frame_address(0)) &&
                          place < thread->calls.front().frame.address();
    return {on_stack ? "stack" : "", thread->calls.back().frame.local_at(place)};
  }

  void record_layout(std::string_view name, const void* init, const void* zeroed) override {
    if (!Busy::may_start()) return;
    const Busy busy;
    if (const Type* type = debug_info().template_argument(address_of(init))) {
      record_parts(name, *type, address_of(zeroed));
    }
  }

  void vacate(const void* start, std::size_t size) override {
    if (!Busy::may_start() || known_thread() == nullptr) return;
    const Busy busy;
    const auto lock = lock_objects();
    this_thread().locate();
    detect_changes({});
    expire_within({address_of(start), size}, record::Cause::storage_end, this_thread().where());
  }

  record::HolderHome holder_at(const void* address, bool is_new) override {
    if (!Busy::may_start() || known_thread() == nullptr) return {};
    const Busy busy;
    const auto lock = lock_objects();
    this_thread().locate();
    return find_holder(address_of(address), is_new);
  }

  std::string_view give_back(const void* address) override {
    return probe::give_back(address_of(address));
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
    this_thread().locate();
    detect_variable_changes({}, assigned_here);
  }
};

[[gnu::constructor(102)]] void attach() {
  if (!record::recording()) return;
  const Busy busy;
  // If so, following a call would allocate, and allocating would be a call to follow.
  if (program_replaces_allocator()) {
    std::fputs(
        "lifeline: this program replaces operator new or delete, so its calls, variables, plain "
        "objects and output are not recorded\n",
        stderr);
    record::append_line(
        R"({"event":"note","text":"This program replaces operator new or delete, so its calls, )"
        R"(variables, plain objects and output are not recorded."})");
    return;
  }
  if (!check_debug_information()) return;
  this_thread();
  record::attached_probe = &record::immortal<CallProbe>();
  record_output();
  std::atexit(record_held_objects);  // Ahead of the statics, so it runs after their destructors.
}

}  // namespace
}  // namespace lifeline::probe

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the compiler's names.
extern "C" void __cyg_profile_func_enter(void* function, void* call_site) {
  lifeline::probe::pass_member_point(function, call_site);
  lifeline::probe::pass(function, call_site, true);
}

extern "C" void __cyg_profile_func_exit(void* function, void* call_site) {
  lifeline::probe::pass(function, call_site, false);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
