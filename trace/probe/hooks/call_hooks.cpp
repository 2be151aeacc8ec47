// Follows the calls of a program that is compiled with -finstrument-functions.
#include <algorithm>

#include "lifeline/ownership/holder_tracing.hpp"
#include "probe/hooks/ignored_code.hpp"
#include "probe/hooks/library_calls.hpp"
#include "probe/hooks/throw_points.hpp"
#include "probe/misuse/null_pointers.hpp"
#include "probe/misuse/report.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/location.hpp"
#include "probe/storage/globals.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using Role = Function::Role;

bool is_suspect(Address address) {
  return address < kNullPageSize || !is_possible(address) || state_at(address) >= ByteState::vacant;
}

/// Reports a method that is called on an object that is not there, or a copy of such an object.
bool is_misuse(const Call& call) {
  const Function& function = *call.function;
  if (function.subject == nullptr) return false;
  const Address source =
      function.source_offset
          ? load(call.frame.address() + static_cast<Address>(*function.source_offset))
          : call.self;
  // A lambda with no captures is called on null, and an empty class may lie past its owner's end.
  const bool has_bytes = data_size(*function.subject) != 0;
  if (has_bytes ? !is_suspect(call.self) && !is_suspect(source)
                : call.self != 0 || function.subject->is_closure) {
    return false;
  }
  const auto hidden = this_thread().hidden_calls();
  if (std::ranges::any_of(hidden,
                          [](const HiddenCall& outer) { return outer.function->is_lifelines; })) {
    return false;
  }
  const Function* entrance = hidden.empty() ? nullptr : hidden.back().function;
  Access access{{source, 1}, record::Access::read,     0,
                entrance,    public_name_of(entrance), &function};
  if (source != call.self && is_suspect(source) && report_if_wrong(access)) return true;
  access.extent.start = call.self;
  access.kind = record::Access::call;
  if (function.role == Role::constructor) {
    if (is_possible(call.self)) clear_remains({call.self, data_size(*function.subject)});
    access.kind = record::Access::write;
  } else if (function.role == Role::destructor) {
    // The step of a second destructor says all that there is to say.
    const Object* object = find_object(call.self, *function.subject, Need::pointed_to);
    if (object != nullptr && !object->is_live()) return true;
  }
  return is_suspect(call.self) && report_if_wrong(access);
}

/// A guard is shown if the user's code makes it, and not where the library has one of its own.
bool is_shown_guard(const Function& function, const StackFrame& frame, Address site) {
  const Call* caller = this_thread().innermost();
  if (caller == nullptr) return false;
  if (function.role == Role::constructor)
    return caller->function->code.contains(site) && !caller->function->is_of_guard();
  const Address guard = load(frame.address + static_cast<Address>(function.subject_offset));
  return live_object_at(guard, *function.subject) != nullptr;
}

void enter(const Function& function, Address site) {
  Thread& thread = this_thread();
  locate_after_jumps();
  // A function that longjmp has left may be called again at the same depth.
  if (!frame_of(function) && !thread.calls.empty() && thread.calls.back().function == &function) {
    close_call();
    locate_after_jumps();
  }
  const auto frame = frame_of(function);
  if (!frame || (function.is_of_guard() && !is_shown_guard(function, *frame, site))) return;
  Call call = start_call(function, *frame);
  const bool constructs = function.role == Role::constructor;
  detect_changes({.spared = constructs ? Extent{call.self, function.subject->size} : Extent{}});
  if (thread.calls.empty() && function.qualified_name == "main") {
    allow_statics_of(nullptr);
    adopt_statics();
  }
  const Call* caller = thread.innermost();
  if (caller != nullptr && caller->function->code.contains(site))
    adopt_arguments(function, frame->address);
  call.is_misuse = (caller != nullptr && caller->is_misuse) || is_misuse(call);
  open_call(std::move(call), *frame);
}

void leave(const Function& function) {
  Thread& thread = this_thread();
  if (thread.calls.empty()) return;
  locate_after_jumps();
  // With a frame in between, it is a call that was not followed.
  if (thread.calls.empty() || thread.calls.back().function != &function || frame_of(function))
    return;
  confirm_writes();
  detect_changes({});
  if (thread.calls.back().closing_event.empty() && !function.is_implicit) {
    thread.end_of_body = debug_info().position_at(function.code.end - 1).where;
  }
  close_call();
}

/// Returns whether one of the library's holders may have come by another name.
bool follow_call(Address entry, Address site, Address caller, bool is_entering) {
  const Busy busy;
  const Function* function = function_at(entry);
  if (function == nullptr || function->role == Role::helper ||
      (function->role == Role::library && !is_telling_library_function(*function))) {
    IgnoredCode::add(entry);
    return false;
  }
  if (function->role == Role::library) {
    pass_library_call({*function, site, caller, is_entering});
    return function->moves_holders && !is_entering;
  }
  if (function->is_of_guard() &&
      (known_thread() == nullptr || !this_thread().chain_from(caller).is_programs)) {
    return false;  // The recorder's may be taking one of its locks.
  }
  const auto lock = lock_objects();
  if (is_entering) {
    enter(*function, site);
  } else {
    leave(*function);
  }
  return !function->is_of_guard();
}

[[gnu::noinline]] void pass_call(void* entry, void* site, void* caller, bool is_entering) {
  // The holders have a lock of their own, which comes before the probe's.
  if (Busy::may_start() &&
      follow_call(address_of(entry), address_of(site), address_of(caller), is_entering)) {
    detail::rename_holders();
  }
}

}  // namespace
}  // namespace lifeline::probe

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the compiler's names.
extern "C" void __cyg_profile_func_enter(void* function, void* call_site) {
  using namespace lifeline::probe;
  if (IgnoredCode::has(address_of(function))) return;
  pass_member_point(function, call_site);
  pass_call(function, call_site, __builtin_return_address(0), true);
}

extern "C" void __cyg_profile_func_exit(void* function, void* call_site) {
  using namespace lifeline::probe;
  if (IgnoredCode::has(address_of(function))) return;
  pass_call(function, call_site, __builtin_return_address(0), false);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
