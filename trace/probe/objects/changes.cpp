#include "probe/objects/changes.hpp"

#include <algorithm>
#include <ranges>
#include <span>
#include <utility>

#include "lifeline/record/exceptions.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/cause.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/value.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;

// Callers' variables change through references and captures. Those further out are compared on the
// way back, and older objects when a method runs on them, which keeps large programs linear.
constexpr std::size_t kWatchedCalls = 16;

std::span<Call> watched_calls() {
  std::vector<Call>& calls = this_thread().calls;
  return std::span(calls).last(std::min(calls.size(), kWatchedCalls));
}

/// Why an object with no destructor has ended by now; unknown if it may not have.
Cause end_of(const Resident& resident, const Call& call) {
  const Object& object = *resident.object;
  const Address code = call.frame.code();
  if (code == resident.made_during) return Cause::unknown;
  if (resident.is_in_library) return Cause::library;
  // The code that unwinds a block does not always lie within it.
  if (call.is_unwinding()) return Cause::unknown;
  if (object.local != nullptr) {
    return object.local->in_scope_at(code) ? Cause::unknown : Cause::scope_exit;
  }
  const bool has_ended = object.origin != Origin::placed &&
                         call.position.where.line > resident.last_line &&
                         !may_be_extended(call, object);
  return has_ended ? Cause::statement_end : Cause::unknown;
}

void expire_residents(Call& call) {
  for (const Resident& resident : call.residents | std::views::reverse) {
    Object& object = *resident.object;
    if (object.state != Object::State::alive) continue;
    if (call.position.where.line > resident.last_line && !call.is_unwinding())
      settle_members(object);
    if (needs_destructor(*object.type)) continue;
    if (const Cause cause = end_of(resident, call); cause != Cause::unknown) {
      expire(object, cause, {});
    }
  }
}

/// A variable in a loop is a new object in each round, even where no call ends or makes it.
void expire_last_round(Call& call) {
  if (!std::exchange(call.has_gone_back, false)) return;
  const record::Where running = call.frame.where();
  for (Watch& watch : call.watches | std::views::reverse) {
    const Local& local = *watch.local;
    if (local.scope.empty() || !is_plain(*watch.type) || needs_destructor(*watch.type)) continue;
    Object* object = live_object_at(watch.address, *watch.type);
    if (object == nullptr || object->was_constructed ||
        !runs_straight_from({running.file, local.line})) {
      continue;
    }
    expire(*object, Cause::scope_exit, {});
    const bool is_declared = local.in_scope_at(call.frame.code()) && running.line > local.line;
    watch.is_settled = false;
    watch.bytes = is_declared ? std::string_view() : bytes_of(watch.extent());
  }
}

void compare_locals(Call& call, const Look& look) {
  const record::Where running = call.frame.where();
  for (Watch& watch : call.watches) {
    const Local& local = *watch.local;
    const bool is_visible = local.in_scope_at(call.frame.code());
    // On its own line, a pointer in a loop still has the value of the round before.
    const bool is_stale = running.line <= local.line && !local.is_parameter &&
                          (watch.was_forgotten || (watch.number != 0 && running.line < local.line));
    if (!holds_plain(*watch.type) && (!is_visible || (is_stale && !is_plain(*watch.type)))) {
      forget_variable(watch);
      continue;
    }
    const bool is_first = watch.number == 0 && watch.type->kind == Type::Kind::reference;
    compare_variable(watch, is_first ? Look{{running.file, local.line}, look.spared} : look);
  }
}

void compare_object(Object& object, const Look& look) {
  if (object.is_live()) compare_members(object, look);
}

/// A by-value parameter is made by the caller, where it has no name yet.
void name_parameter(const Local& local, Address address) {
  Object* object = live_object_at(address, *local.type);
  if (object == nullptr && needs_destructor(*local.type)) {
    object = find_object(address, *local.type, Need::written);
  }
  if (object == nullptr || object->origin != Origin::temporary) return;
  object->name = local.name;
  object->origin = Origin::parameter;
  describe(*object);
}

void watch_local(Call& call, const Local& local) {
  const Type& type = *local.type;
  const Address slot = call.frame.slot_of(local);
  const Address address = local.is_elsewhere ? load(slot) : slot;
  if (local.is_elsewhere && !holds_plain(type)) {
    if (local.is_parameter && is_plain(type)) name_parameter(local, address);
    return;
  }
  const bool is_watched = is_worth_watching(type) && !local.is_hidden;
  const bool is_marked = is_watched || is_plain(type) || type.kind == Type::Kind::reference ||
                         (type.kind == Type::Kind::array && is_plain(*type.element));
  if (is_marked && !local.is_parameter) {
    mark_unset({address, std::min(type.size, kLongestMarking)});
    if (holds_plain(type)) set_destroyed(address, type, false);
  }
  if (!is_watched || (local.is_parameter && is_plain(type))) return;
  Watch& watch = call.watches.emplace_back(Watch{local.name, address, &type, &local});
  if (is_plain(type)) watch.bytes = bytes_of(watch.extent());
}

}  // namespace

void detect_plain_changes(const Look& look) {
  Thread& thread = this_thread();
  const auto block = thread.unannounced != 0 ? block_around(thread.unannounced) : std::nullopt;
  if (block && !block->extent.overlaps(look.spared)) announce_allocation();
  for (Watch& watch : thread.statics) compare_variable(watch, look);
  for (Call& call : watched_calls()) {
    expire_last_round(call);
    compare_locals(call, look);
  }

  // A constructor or an assignment takes a value before it changes the object that it came from.
  Call* call = thread.innermost();
  Object* subject = call != nullptr ? call->object : nullptr;
  if (subject != nullptr && subject->thread != thread.number) subject = nullptr;
  const bool is_step = subject != nullptr && call->function->role != Function::Role::ordinary;
  if (is_step && call->function->role != Function::Role::destructor) compare_object(*subject, look);

  const auto objects = newest_objects();
  for (Object* object : objects) {
    // Storage of unknown origin may have been unmapped.
    if (object->thread == thread.number && object->storage != Storage::unknown) {
      compare_object(*object, look);
    }
  }
  if (subject != nullptr && (is_step || subject->storage != Storage::unknown)) {
    compare_object(*subject, look);
  }
  for (Object* object : objects) {
    if (object->thread == thread.number) compare_counts(*object, look);
  }
  if (call != nullptr) expire_residents(*call);
}

void detect_variable_changes(const Look& look, bool assigned_here) {
  detect_plain_changes(look);
  for (Call& call : watched_calls()) {
    call.frame.record_variables(assigned_here ? this_thread().where() : record::Where{});
  }
}

void detect_changes(const Look& look) {
  Look fuller = look;
  // Whatever changed before the library was entered has been noticed on the way in.
  if (const Call* call = this_thread().innermost(); call != nullptr && call->is_in_holder) {
    fuller.changed_at = call->frame.where();
  }
  detect_variable_changes(fuller);
  record::catch_up_with_exceptions();
}

void watch_locals(Call& call) {
  for (const Local& local : call.function->locals) {
    if (local.name != "this" && (!local.is_hidden || local.name == "__for_range"))
      watch_local(call, local);
  }
}

void close_frame(Call& call) {
  const Cause cause = call.is_unwinding() ? Cause::unwinding : Cause::scope_exit;
  for (const Resident& resident : call.residents | std::views::reverse) {
    expire(*resident.object, cause, call.frame.where());
  }
  for (Watch& watch : call.watches) forget_variable(watch);
  call.frame.forget_variables();
}

}  // namespace lifeline::probe
