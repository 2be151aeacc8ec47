#include "probe/objects/life_step.hpp"

#include <algorithm>

#include "lifeline/record/event.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/cause.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;
using record::Event;
using record::Form;
using record::LifeStep;
using Role = Function::Role;
using State = Object::State;

/// The step of the same object that this one runs directly inside, if there is one.
const Call* enclosing_step(const Call& call) {
  const Call* outer = this_thread().innermost();
  if (outer == nullptr || outer->object == nullptr || outer->function->role == Role::ordinary) {
    return nullptr;
  }
  const Type& level = *outer->function->subject;
  const Type& inner = *call.function->subject;
  if (call.self >= outer->self && has_base_at(level, call.self - outer->self, inner)) return outer;
  const Object& object = *outer->object;
  const bool is_virtual_base =
      object.extent.contains(call.self) && has_virtual_base(level, inner) &&
      !part_towards(*object.type, call.self - object.extent.start, inner) &&
      std::ranges::none_of(object.virtual_bases, [&](const Member& base) {
        const Address start = object.extent.start + base.offset;
        return call.self >= start && part_towards(*base.type, call.self - start, inner);
      });
  return is_virtual_base ? outer : nullptr;
}

/// lifeline::Record records the life of its value itself.
bool is_value_of_record(const Call& call) {
  if (!call.function->subject->is_record_value) return false;
  if (call.function->role != Role::constructor) {
    return live_object_at(call.self, *call.function->subject) == nullptr;
  }
  return std::ranges::any_of(this_thread().hidden_calls(), [&](const HiddenCall& hidden) {
    return hidden.function->qualified_name.starts_with("lifeline::Record::") &&
           hidden.subject == call.self;
  });
}

bool is_base_of_record_value(const Call& call) {
  const Call* outer = this_thread().innermost();
  return outer != nullptr && outer->object == nullptr && outer->function->role != Role::ordinary &&
         outer->function->subject != nullptr && call.self >= outer->self &&
         has_base_at(*outer->function->subject, call.self - outer->self, *call.function->subject);
}

/// Init and cleanup make and end the bases of a traceable class. By cleanup the instance counts as
/// dead, and only the running destructor of its class shows whose base this is.
bool is_base_of_instance(const Call& call) {
  const Type& base = *call.function->subject;
  if (instance_with_base(call.self, base) != 0) return true;
  if (call.function->role != Role::destructor || record::resident_at(pointer_to(call.self)).id == 0)
    return false;
  const auto ends_the_whole = [&](const HiddenCall& outer) {
    const Type* whole = outer.function->subject;
    return whole != nullptr && is_traceable(*whole) && call.self >= outer.subject &&
           has_base_at(*whole, call.self - outer.subject, base);
  };
  const Call* caller = this_thread().innermost();
  return (caller != nullptr && ends_the_whole({caller->function, caller->self})) ||
         std::ranges::any_of(this_thread().hidden_calls(), ends_the_whole);
}

Object* source_of(const Call& call) {
  const auto offset = call.function->source_offset;
  if (!offset) return nullptr;
  const Address source = load(call.frame.address() + static_cast<Address>(*offset));
  Object* object = find_object(source, *call.function->subject, Need::used);
  if (object != nullptr) object->thread = this_thread().number;
  return object;
}

/// Whether it is the result of the running function, made straight in the storage of a caller.
bool is_elided(const Object& object, const Reason& reason) {
  const Call* call = this_thread().innermost();
  return call != nullptr && call->function->result == object.type && reason.via.empty() &&
         reason.cause != Cause::library && object.owner == nullptr &&
         object.storage == Storage::stack && object.call != call->serial &&
         object.origin != Origin::placed;
}

/// The compiler gives the line of the declaration to the loop that destroys an array, and in some
/// versions to the end of a temporary that a reference has kept.
record::Where site_of(const Call& call, Cause cause) {
  const Call* caller = this_thread().innermost();
  if (caller == nullptr) return {};
  const record::Where where = caller->frame.where();
  if (cause == Cause::reference_end && !is_closing_brace(caller->position)) {
    const Local* keeper = variable_that_keeps(*caller, call.object->root());
    if (keeper != nullptr && end_of_scope(*keeper).is_known()) return end_of_scope(*keeper);
  }
  const Local* local = call.object->local;
  if (cause != Cause::scope_exit || local == nullptr || local->type->kind != Type::Kind::array ||
      where.line != local->where.line) {
    return where;
  }
  const Position before = debug_info().position_before(caller->frame.code());
  return before.where.line > where.line && is_closing_brace(before) ? before.where : where;
}

void record_begin(LifeStep step, Call& call, const Reason& reason, const Object* source) {
  const Function& function = *call.function;
  call.cause = reason.cause;
  call.closing_event = "end";
  call.object->thread = this_thread().number;
  Event event = Event::late("begin");
  event.text("step", name_of(step)).number("id", call.object->id);
  event.text("class", function.subject->name);
  if (reason.cause != Cause::unknown) event.text("cause", name_of(reason.cause));
  if (!reason.via.empty()) event.text("via", reason.via);
  if (function.form != Form::none) event.text("form", name_of(function.form));
  if (function.is_implicit) event.flag("implicit");
  if (function.is_defaulted) event.flag("defaulted");
  if (source != nullptr) event.number("source", source->id);
  if (step == LifeStep::constructor && call.is_whole && is_elided(*call.object, reason)) {
    event.flag("elided");
  }
  event.at(site_of(call, reason.cause)).write();
}

/// Value-initialisation and static storage put zeros there that a constructor may rely on.
Contents contents_for(const Call& call) {
  const Object& object = *call.object;
  const bool is_fresh = (object.storage == Storage::stack || object.storage == Storage::heap ||
                         object.storage == Storage::exception) &&
                        object.origin != Origin::member && object.origin != Origin::placed &&
                        (object.local == nullptr || object.local->type == object.type);
  const bool is_zeroed = call.function->is_implicit && call.function->form == Form::by_default;
  return is_fresh && !is_zeroed && object.origin != Origin::element ? Contents::leftovers
                                                                    : Contents::leftovers_or_zeros;
}

void begin_constructor(Call& call) {
  const Type& type = *call.function->subject;
  const Object* source = source_of(call);
  if (const Call* outer = enclosing_step(call);
      outer != nullptr && outer->function->role == Role::constructor) {
    Object& object = *(call.object = outer->object);
    const bool is_new_part = !object.is_a(call.self, type);
    if (is_new_part) object.virtual_bases.push_back({"", call.self - object.extent.start, &type});
    const bool delegated = outer->function->subject == &type;
    record_begin(LifeStep::constructor, call, {delegated ? Cause::delegation : Cause::inherited},
                 source);
    if (is_new_part) watch_members(object, type, call.self, Contents::leftovers_or_zeros);
    return;
  }
  Object& object = *(call.object = &object_to_construct(call.self, type));
  if (object.type != &type) {
    record_begin(LifeStep::constructor, call, {Cause::inherited}, source);
    return;
  }
  call.is_whole = true;
  object.state = State::building;
  object.was_constructed = true;
  record_begin(LifeStep::constructor, call, reason_to_construct(object, source), source);
  watch_members(object, type, call.self, contents_for(call));
}

bool begin_destructor(Call& call) {
  if (const Call* outer = enclosing_step(call);
      outer != nullptr && outer->function->role != Role::assignment) {
    call.object = outer->object;
    const bool is_orderly = outer->function->role == Role::destructor;
    if (is_orderly || outer->is_unwinding()) {
      record_begin(LifeStep::destructor, call,
                   {is_orderly ? Cause::inherited : Cause::failed_construction}, nullptr);
      return true;
    }
  }
  call.object = find_object(call.self, *call.function->subject, Need::destroyed);
  if (call.object == nullptr) return false;
  Object& object = *call.object;
  if (object.is_live()) settle_members(object);
  compare_counts(object, {this_thread().where()});
  call.is_whole = object.type == call.function->subject && object.is_live();
  record_begin(LifeStep::destructor, call, reason_to_destroy(object), nullptr);
  if (object.is_live()) object.state = State::destroying;
  return true;
}

bool begin_assignment(Call& call) {
  const Object* source = source_of(call);
  const Call* outer = enclosing_step(call);
  const bool is_for_base = outer != nullptr && outer->function->role == Role::assignment &&
                           outer->function->subject != call.function->subject;
  call.object =
      is_for_base ? outer->object : find_object(call.self, *call.function->subject, Need::used);
  if (call.object == nullptr) return false;
  record_begin(LifeStep::assign, call,
               is_for_base ? Reason{Cause::inherited} : reason_to_assign(*call.object), source);
  return true;
}

}  // namespace

bool begin_life_step(Call& call) {
  const Role role = call.function->role;
  if (role != Role::constructor && role != Role::destructor && role != Role::assignment)
    return false;
  if (is_value_of_record(call) || is_base_of_record_value(call) || is_base_of_instance(call))
    return false;
  if (role == Role::destructor) return begin_destructor(call);
  if (role == Role::assignment) return begin_assignment(call);
  begin_constructor(call);
  return true;
}

void end_life_step(Call& call) {
  if (!call.is_whole || !call.object->is_live()) return;
  if (call.function->role == Role::destructor) {
    bury(*call.object, call.cause);
  } else if (call.is_unwinding()) {
    bury(*call.object, Cause::failed_construction);
  } else {
    call.object->state = State::alive;
    const Extent extent = call.object->extent;
    set_state_unless_forbidden(
        {extent.start, std::min(data_size(*call.object->type), kLongestMarking)},
        ByteState::watched);
  }
}

}  // namespace lifeline::probe
