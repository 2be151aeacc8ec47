#include "probe/objects/locals.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include "lifeline/record/immortal.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/cause.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/touches.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;

/// A longer array's elements are shown once they are used.
constexpr std::size_t kMostAwaitedElements = 16;

struct Declaration {
  int last_line;
  record::Where end_of_scope;
  bool is_of_loop;        // Its body follows the declaration.
  int end_of_range_head;  // The column of the `)` of a range-based `for`; otherwise zero.
};

const Declaration& declaration_of(const Local& local) {
  const auto [entry, is_new] =
      record::immortal<std::map<const Local*, Declaration>>().try_emplace(&local);
  if (is_new) {
    entry->second = {last_line_of_statement(local.where), end_of_scope({local.where, local.column}),
                     has_word(code_on_line(local.where), "for"),
                     end_of_range_head({local.where, local.column})};
  }
  return entry->second;
}

/// Whether the call, which is in the variable's scope, has certainly run its declaration.
bool has_passed(const Call& call, const Local& local) {
  const Declaration& declaration = declaration_of(local);
  const int last = declaration.is_of_loop ? local.where.line : declaration.last_line;
  return call.position.where.line > last && call.position.where.file == local.where.file &&
         !is_closing_brace(call.position) && !call.is_unwinding();
}

/// Records the object in a variable once the variable has a value or its declaration has run.
void await_local(const Call& call, Watch& watch, const Look& look) {
  const Extent extent = watch.extent();
  const bool is_in_scope = watch.local->in_scope_at(call.frame.code());
  if (watch.has_lived && is_in_scope) return;
  if (live_object_at(watch.address, *watch.type) != nullptr) {
    watch.has_lived = true;
  } else if (!is_in_scope || state_at(watch.address) >= ByteState::vacant) {
    // The code that unwinds a block does not always lie within it.
    if (call.is_unwinding()) return;
    watch.has_lived = false;
    watch.bytes = bytes_of(extent);
  } else if (!extent.overlaps(look.spared) && !has_missed_lines()) {
    const bool is_written = bytes_of(extent) != watch.bytes && !is_unset(extent);
    // An object that the library or a constructor has made and ended already is none to wait for.
    if (has_been_occupied(watch.address, *watch.type)) return;
    if (is_written || has_passed(call, *watch.local)) {
      watch.has_lived = find_object(watch.address, *watch.type, Need::written) != nullptr;
    }
  }
}

/// The variable of a range-based `for` is a new object in each round, although its scope goes on.
void end_round(const Call& call, Watch& watch) {
  const Local& local = *watch.local;
  if (!watch.has_lived || call.position.where != local.where ||
      call.position.column > declaration_of(local).end_of_range_head) {
    return;
  }
  Object* object = live_object_at(watch.address, *watch.type);
  if (object != nullptr && needs_destructor(*watch.type)) return;
  if (object != nullptr) expire(*object, Cause::scope_exit, end_of_scope(local));
  watch.has_lived = false;
  watch.bytes = bytes_of(watch.extent());
}

/// The compiler has initialised them before the program started, unless a constructor has run.
void adopt_function_statics(const Call& call) {
  for (const Local& variable : call.function->statics) {
    const auto address = static_cast<Address>(variable.frame_offset);
    if (state_at(address) == ByteState::ordinary && variable.in_scope_at(call.frame.code()) &&
        has_passed(call, variable) && objects_around(address).empty() &&
        !debug_info().has_unprobed_destructor(*variable.type)) {
      adopt({{address, variable.type->size},
             variable.type,
             variable.name,
             Storage::whole_program,
             Origin::variable},
            variable.where, true);
    }
  }
}

/// On its own line, a pointer in a loop still has the value of the round before.
bool is_stale(const Watch& watch, int line) {
  const Local& local = *watch.local;
  if (local.is_parameter || line > local.where.line) return false;
  return watch.number != 0 ? line < local.where.line
                           : watch.was_forgotten && bytes_of(watch.extent()) == watch.bytes;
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
  if ((is_watched || type.kind == Type::Kind::reference) && !local.is_parameter) {
    mark_unset({address, std::min(type.size, kLongestMarking)});
    if (holds_plain(type)) set_destroyed(address, type, false);
  }
  const auto add = [&](Address start, const Type& part) {
    Watch& watch = call.watches.emplace_back(Watch{local.name, start, &part, &local});
    if (is_plain(part)) watch.bytes = bytes_of(watch.extent());
  };
  if (local.is_parameter && is_plain(type)) return;
  if (is_watched) add(address, type);
  if (type.kind == Type::Kind::array && !local.is_hidden && is_plain(*type.element) &&
      is_worth_watching(*type.element) && type.size <= kMostAwaitedElements * type.element->size) {
    for (std::size_t at = 0; at < type.size; at += type.element->size)
      add(address + at, *type.element);
  }
}

/// Objects with no destructor end together with their block. They are listed the newest first.
void expire_block_from(Call& call, const Object& oldest, Cause cause, record::Where where) {
  const record::Where end = end_of_scope(*oldest.local);
  for (const Resident& resident : call.residents | std::views::reverse) {
    Object& object = *resident.object;
    if (&object == &oldest) return;
    if (object.local != nullptr && !object.local->is_parameter && !needs_destructor(*object.type) &&
        end_of_scope(*object.local) == end &&
        object.local->scope.size() == oldest.local->scope.size() &&
        object.local->in_scope_at(call.frame.code())) {
      expire(object, cause, where);
      for (Watch& watch : call.watches) {
        if (watch.local == object.local) watch.has_lived = true;
      }
    }
  }
}

}  // namespace

void watch_locals(Call& call) {
  for (const Local& local : call.function->locals) {
    if (local.name != "this" && (!local.is_hidden || local.name == "__for_range"))
      watch_local(call, local);
  }
}

void adopt_parameters(Call& call, record::Where site) {
  for (const Local& local : call.function->locals) {
    const Type& type = *local.type;
    if (!local.is_parameter || local.is_elsewhere || local.is_hidden || !is_plain(type) ||
        !is_worth_watching(type)) {
      continue;
    }
    ObjectLocation location{{call.frame.slot_of(local), type.size},
                            &type,
                            local.name,
                            Storage::stack,
                            Origin::parameter};
    location.local = &local;
    location.call = call.serial;
    adopt(location, site);
  }
}

void adopt_arguments(const Function& function, Address frame) {
  if (has_missed_lines()) return;
  for (const IndirectParameter& parameter : function.passed_objects) {
    const Address address = load(frame + static_cast<Address>(parameter.frame_offset));
    if (is_whole_temporary(address, *parameter.target)) {
      find_object(address, *parameter.target, Need::used);
    }
  }
}

void adopt_statics() {
  for (const Static& variable : debug_info().statics()) {
    const Type& type = *variable.type;
    if (variable.is_per_thread || variable.is_in_function || !is_plain(type) ||
        type.is_record_value || (is_empty(type) && !needs_destructor(type)) ||
        debug_info().has_unprobed_destructor(type) ||
        std::ranges::any_of(objects_around(variable.address()),
                            [&](const Object* object) { return object->type == &type; })) {
      continue;
    }
    adopt({{variable.address(), type.size},
           &type,
           variable.name,
           Storage::whole_program,
           Origin::variable},
          variable.where);
  }
}

void compare_locals(Call& call, const Look& look) {
  const record::Where running = call.frame.where();
  for (Watch& watch : call.watches) {
    const Local& local = *watch.local;
    if (is_plain(*watch.type)) {
      await_local(call, watch, look);
    } else if (holds_plain(*watch.type) ||
               (local.in_scope_at(call.frame.code()) && !is_stale(watch, running.line))) {
      const bool is_first = watch.number == 0 && watch.type->kind == Type::Kind::reference;
      compare_variable(watch, is_first ? Look{local.where, look.spared} : look);
    } else if (watch.number != 0 && !call.is_unwinding() && !local.in_scope_at(call.frame.code())) {
      compare_variable(watch, look);  // For what the block's last line has assigned.
      forget_variable(watch, end_of_scope(local));
    } else {
      forget_variable(watch, {});
    }
  }
}

void begin_line_in(Call& call) {
  adopt_function_statics(call);
  for (Watch& watch : call.watches) {
    if (is_plain(*watch.type)) end_round(call, watch);
  }
}

void expire_residents(Call& call) {
  const Address code = call.frame.code();
  for (Resident& resident : call.residents | std::views::reverse) {
    Object& object = *resident.object;
    if (object.state != Object::State::alive || code == resident.made_during) continue;
    if (call.position.where.line > resident.last_line && !call.is_unwinding()) {
      resident.has_outlived_statement = true;
      settle_members(object);
    }
    if (needs_destructor(*object.type)) continue;
    if (resident.is_in_library) {
      expire(object, Cause::library, {});
    } else if (object.local != nullptr && !call.is_unwinding() &&
               !object.local->in_scope_at(code)) {
      expire(object, Cause::scope_exit, end_of_scope(*object.local));
    }
  }
}

void expire_slot(Extent slot) {
  Call* call = this_thread().call_around(slot.start);
  if (call == nullptr) return;
  const bool is_unwinding = call->is_unwinding();
  for (Object* object : objects_within(slot) | std::views::reverse) {
    if (!object->is_live()) continue;
    if (object->local == nullptr) {
      // The compiler has destroyed a temporary, and whatever the probe took for its parts.
      waive_destructors(*object);
      const Local* keeper = is_unwinding ? nullptr : variable_that_keeps(*call, *object);
      expire(*object, is_unwinding ? Cause::unwinding : end_of_temporary(*call, *object),
             keeper != nullptr ? end_of_scope(*keeper) : call->frame.where());
      continue;
    }
    const Cause cause = is_unwinding ? Cause::unwinding : Cause::scope_exit;
    const bool is_leaving = is_unwinding || object->local->scope.empty() ||
                            (call->line.is_known() && call->line == call->last_return);
    const record::Where end = is_leaving ? call->line_of_exit() : end_of_scope(*object->local);
    expire_block_from(*call, *object, cause, end);
    expire(*object, cause, end);
  }
  for (Watch& watch : call->watches) {
    if (!slot.contains(watch.address) || !is_plain(*watch.type)) continue;
    watch.has_lived = false;
    watch.bytes.assign(watch.type->size, kUnsetByte);
  }
}

void close_frame(Call& call) {
  const record::Where end = call.line_of_exit();
  const Cause cause = call.is_unwinding() ? Cause::unwinding : Cause::scope_exit;
  for (const Resident& resident : call.residents | std::views::reverse) {
    expire(*resident.object, cause, end);
  }
  for (Watch& watch : call.watches) forget_variable(watch, end);
  call.frame.forget_variables();
  for (const Local& local : call.function->locals) {
    if (!local.is_elsewhere && !local.is_hidden && local.type->kind == Type::Kind::array) {
      record_dropped_pointers({call.frame.slot_of(local), local.type->size}, *local.type,
                              local.name, {}, end_of_scope(local));
    }
  }
}

record::Where end_of_scope(const Local& local) { return declaration_of(local).end_of_scope; }

}  // namespace lifeline::probe
