#include "probe/hooks/library_calls.hpp"

#include <algorithm>
#include <vector>

#include "probe/debug_info/source_text.hpp"
#include "probe/hooks/ignored_code.hpp"
#include "probe/library/layouts.hpp"
#include "probe/misuse/null_pointers.hpp"
#include "probe/misuse/report.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/elements.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/smart_pointers.hpp"
#include "probe/objects/touches.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/globals.hpp"
#include "probe/storage/process_memory.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using Action = Function::Action;
using record::Emptied;

/// Whether the user's code has made the call itself.
bool is_direct(const LibraryCall& call) {
  Thread* thread = known_thread();
  const Call* users = thread != nullptr ? thread->innermost() : nullptr;
  return users != nullptr && users->function->code.contains(call.site);
}

/// Null if the call is the recorder's. Otherwise the first of its hidden calls is this one.
const CallChain* chain_of(const LibraryCall& call) {
  const CallChain& chain = this_thread().chain_from(call.caller);
  const bool is_whole =
      chain.is_programs && !chain.hidden.empty() && chain.hidden.front().function == &call.function;
  return is_whole ? &chain : nullptr;
}

/// What the library keeps on the real stack is not checked: nothing tells when that is reused.
bool can_have_remains(Address address) {
  return !this_thread().stack.contains(address) || is_in_slots_on_stack(address);
}

/// Looks before and after a call that changes a smart pointer or a vector, so that each change is
/// seen, and with its line.
void pass_holder(const LibraryCall& passed) {
  const Function& function = passed.function;
  Thread& thread = this_thread();
  Call* call = thread.innermost();
  const bool is_outermost = call == nullptr || is_direct(passed);
  if (!is_outermost && (!passed.is_entering || function.subject == nullptr)) return;
  const auto lock = lock_objects();
  thread.locate();
  if (is_outermost) detect_plain_changes({passed.is_entering ? record::Where{} : thread.where()});
  if (call != nullptr && is_outermost) call->is_in_holder = passed.is_entering;
  const auto frame =
      passed.is_entering && function.subject != nullptr ? frame_of(function) : std::nullopt;
  if (!frame || !holds_plain(*function.subject)) return;
  const Address holder = load(frame->address + static_cast<Address>(function.subject_offset));
  const bool ends = function.action == Action::destroys;
  if (ends && is_element_pointer(holder)) detect_plain_changes({thread.where()});
  set_destroyed(holder, *function.subject, ends);
  if (ends) end_element_pointer(holder, {thread.where()});
  if (function.action == Action::constructs && function.subject->is_smart_pointer()) {
    watch_element_pointer(holder, *function.subject);
  }
}

Emptied emptied_by(const Function& function) {
  switch (function.action) {
    case Action::constructs:
      return function.form == record::Form::by_default ? Emptied::never_set : Emptied::unknown;
    case Action::assigns: return Emptied::assignment;
    case Action::resets: return Emptied::reset;
    case Action::releases: return Emptied::release;
    default: return Emptied::unknown;
  }
}

void enter_smart_pointer(const Function& function, const CallChain& chain) {
  const HiddenCall& call = chain.hidden.front();
  const Type& type = *function.subject;
  if (function.action == Action::destroys) {
    forget_smart_pointer(call.subject);
    return;
  }
  // A move is written with release and reset, which are not what the user has called.
  const bool is_nested =
      std::any_of(chain.hidden.begin() + 1, chain.hidden.end(), [](const HiddenCall& outer) {
        const Type* subject = outer.function->subject;
        return subject != nullptr && subject->is_smart_pointer() &&
               outer.function->action != Action::none &&
               outer.function->action != Action::constructs_at;
      });
  const Site site = this_thread().written_site(chain.site);
  if (!is_nested || (function.action == Action::constructs && !smart_pointer_at(call.subject))) {
    note_smart_pointer(call.subject, {type.kind, emptied_by(function), site});
  }
  if (function.moved_pointer && !is_nested) {
    const auto [offset, source_type] = *function.moved_pointer;
    const Address source = load(call.frame + static_cast<Address>(offset));
    if (can_read({source, source_type->size}) && pointer_in(source, *source_type) != 0) {
      note_smart_pointer(source, {source_type->kind, Emptied::move, site});
    }
  }
}

/// The library may stop the program itself at the `*` of an empty smart pointer.
void check_dereference(const LibraryCall& call) {
  const CallChain* chain = is_direct(call) ? chain_of(call) : nullptr;
  if (chain == nullptr) return;
  const Address pointer = chain->hidden.front().subject;
  const Type& type = *call.function.subject;
  if (!is_possible(pointer) || pointer < kNullPageSize || state_at(pointer) >= ByteState::vacant)
    return;
  if ((type.is_smart_pointer() ? pointer_in(pointer, type) : load(pointer)) != 0) return;
  const auto lock = lock_objects();
  this_thread().locate();
  report_if_wrong({{0, 1}});
}

/// Only a constructor tells the type of a `new std::string`, or that a static's turn has come.
void enter_constructor(const LibraryCall& call) {
  Thread& thread = this_thread();
  const CallChain* chain =
      thread.last_allocation != 0 || has_waiting_statics() ? chain_of(call) : nullptr;
  if (chain == nullptr) return;
  const Address subject = chain->hidden.front().subject;
  const Type& type = *call.function.subject;
  const bool is_allocated = subject - thread.last_allocation <= sizeof(Address);
  if (!is_allocated && !is_in_static_storage(subject)) return;
  const auto lock = lock_objects();
  thread.locate();
  if (!is_allocated) {
    if (waiting_static_around(subject) != nullptr)
      report_if_wrong({{subject, 1}, record::Access::write});
  } else if (Object* object = identify_from_constructor(subject, type)) {
    complete(*object);
  }
  if (is_allocated) thread.last_allocation = 0;
}

/// A string or a container leaves remains if it is a member, a static, or is destroyed by name.
void leave_destructor(const LibraryCall& call) {
  Thread& thread = this_thread();
  const Call* users = thread.innermost();
  const bool is_at_exit = !is_in_program_code(call.site);
  if ((!is_direct(call) && !is_at_exit) || IgnoredCode::has(call.site)) return;
  const CallChain* chain = chain_of(call);
  if (chain == nullptr) return;
  const Address subject = chain->hidden.front().subject;
  if ((is_at_exit && !is_in_static_storage(subject)) || !can_have_remains(subject)) return;
  const auto lock = lock_objects();
  record::Cause cause = record::Cause::program_end;
  if (!is_at_exit) {
    const bool is_of_owner = users->function->role == Function::Role::destructor &&
                             users->object != nullptr && users->object->extent.contains(subject);
    cause = is_of_owner ? record::Cause::owner : record::Cause::explicit_call;
    if (!is_of_owner && !names_destructor(debug_info().position_at(call.site - 1))) {
      if (users->function->role != Function::Role::destructor) IgnoredCode::add(call.site);
      return;
    }
  }
  const Type& type = *call.function.subject;
  leave_remains({{subject, data_size(type)},
                 &type,
                 {thread.written_site(chain->site), {{}, cause}},
                 is_at_exit ? Remains::Proof::unchanged : Remains::Proof::untouched});
}

void leave_emptied_optional(const LibraryCall& call) {
  const CallChain* chain = chain_of(call);
  if (chain == nullptr || call.function.subject->members.empty()) return;
  const Address subject = chain->hidden.front().subject;
  const Ending ending = ending_of(*chain);
  const Type& value = *call.function.subject->members.front().type;
  // An optional that is being destroyed has no use for them, and an empty class has no bytes.
  if (ending.inner.cause != record::Cause::library || value.size <= 1 || !can_have_remains(subject))
    return;
  const auto lock = lock_objects();
  this_thread().locate();
  for (Object* object : objects_around(subject)) {
    if (object->origin == Origin::placed && object->extent.start == subject &&
        object->extent.size <= value.size && !needs_destructor(*object->type)) {
      expire(*object, record::Cause::library, this_thread().where());
    }
  }
  leave_remains({{subject, value.size}, nullptr, ending, Remains::Proof::optional});
}

/// A weak_ptr keeps the storage from make_shared after its object has ended.
void leave_disposal(const LibraryCall& call) {
  const CallChain* chain = chain_of(call);
  const auto block = chain != nullptr ? block_around(chain->hidden.front().subject) : std::nullopt;
  if (!block || block->is_watched || block->user == nullptr || !block->user->is_smart_pointer() ||
      read_counts(bytes_of(extent_of_counts(block->extent.start))).weak == 0) {
    return;
  }
  const Type& type = *block->user->element;
  if (const auto object = object_beside_counts(block->extent, type.size)) {
    leave_remains(
        {{*object, data_size(type)}, &type, ending_of(*chain), Remains::Proof::unchanged});
  }
}

void pass_shortening(const LibraryCall& call) {
  const CallChain* chain = chain_of(call);
  if (chain == nullptr || call.function.subject->size != kDequeSize) return;
  const Address deque = chain->hidden.front().subject;
  std::vector<DequeEnds>& before = this_thread().deques;
  if (call.is_entering) {
    before.push_back(ends_of_deque(deque));
    return;
  }
  if (before.empty()) return;
  for (const Extent removed : removed_from_deque(before.back(), ends_of_deque(deque))) {
    leave_remains({removed, nullptr, ending_of(*chain)});
  }
  before.pop_back();
}

/// An element that has been copied as bytes is shown if its destructor will be.
void leave_construction(const LibraryCall& call) {
  const IndirectParameter& place = call.function.passed_objects.front();
  const CallChain* chain = needs_destructor(*place.target) ? chain_of(call) : nullptr;
  if (chain == nullptr || chain->is_lifelines) return;
  const Address address =
      load(chain->hidden.front().frame + static_cast<Address>(place.frame_offset));
  const auto lock = lock_objects();
  this_thread().locate();
  if (this_thread().innermost() != nullptr && this_thread().innermost()->is_unwinding()) return;
  find_object(address, *place.target, Need::written);
}

/// make_unique and make_shared may have made their object with no call.
void leave_factory(const LibraryCall& call) {
  Thread& thread = this_thread();
  const Type& made = *call.function.result->element;
  const auto block =
      thread.last_made != 0 ? block_around(std::exchange(thread.last_made, 0)) : std::nullopt;
  if (!block || block->is_watched || block->is_freed || block->user != call.function.result ||
      block->kind != Block::Kind::single || !can_appear_unseen(made)) {
    return;
  }
  const auto address = call.function.result->kind == Type::Kind::unique
                           ? block->extent.start
                           : object_beside_counts(block->extent, made.size);
  const auto lock = lock_objects();
  thread.locate();
  if (address) find_object(*address, made, Need::written);
}

void adopt_passed_objects(const LibraryCall& call) {
  const auto lock = lock_objects();
  this_thread().locate();
  if (const auto frame = frame_of(call.function)) {
    detect_changes({});
    adopt_arguments(call.function, frame->address);
  }
}

void enter_library(const LibraryCall& call) {
  const Function& function = call.function;
  const Action action = function.action;
  if (action == Action::dereferences) {
    check_dereference(call);
  } else if (action != Action::none && function.subject != nullptr &&
             function.subject->is_smart_pointer()) {
    if (const CallChain* chain = chain_of(call)) enter_smart_pointer(function, *chain);
  }
  if (action == Action::constructs && is_direct(call)) enter_constructor(call);
  if (action == Action::shortens_deque) pass_shortening(call);
}

void leave_library(const LibraryCall& call) {
  switch (call.function.action) {
    case Action::destroys: leave_destructor(call); break;
    case Action::empties_optional: leave_emptied_optional(call); break;
    case Action::shortens_deque: pass_shortening(call); break;
    case Action::disposes: leave_disposal(call); break;
    case Action::constructs_at:
      if (!call.function.passed_objects.empty()) leave_construction(call);
      break;
    default: break;
  }
}

}  // namespace

bool is_telling_library_function(const Function& function) {
  if (function.is_lifelines) return function.changes_holder;
  if (function.changes_holder || function.moves_holders || !function.passed_objects.empty())
    return true;
  if (function.action == Action::destroys) {
    return function.subject->is_container() || function.subject->is_smart_pointer();
  }
  return function.action != Action::none && function.action != Action::constructs_at;
}

void pass_library_call(const LibraryCall& call) {
  if (call.is_entering && !call.function.passed_objects.empty() && is_direct(call) &&
      !has_missed_lines()) {
    adopt_passed_objects(call);
  }
  if (call.is_entering) enter_library(call);
  if (!call.is_entering && call.function.changes_holder && call.function.result != nullptr)
    leave_factory(call);
  if (call.function.changes_holder) pass_holder(call);
  if (!call.is_entering) leave_library(call);
}

}  // namespace lifeline::probe
