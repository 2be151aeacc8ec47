#include "probe/objects/location.hpp"

#include <algorithm>
#include <optional>
#include <ranges>

#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/elements.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/blocks.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

/// Narrows the location of something that contains a `wanted` at `address` to the outermost plain
/// object on the way there.
std::optional<ObjectLocation> narrow(ObjectLocation location, Address address, const Type& wanted) {
  if (!location.extent.contains(address)) return std::nullopt;
  const std::size_t offset = address - location.extent.start;
  if (has_base_at(*location.type, offset, wanted)) return location;
  const auto part = part_towards(*location.type, offset, wanted);
  if (!part) return std::nullopt;
  if (is_plain(*location.type) && !location.type->is_record_value) return location;
  location.extent = {location.extent.start + part->offset, part->type->size};
  location.type = part->type;
  location.name += part->name;
  if (part->name.ends_with(')')) location.origin = Origin::placed;
  return location;
}

std::optional<ObjectLocation> location_in(Object& owner, Address address, const Type& wanted) {
  ObjectLocation location{{address, wanted.size}, &wanted, "(" + wanted.name + ")", owner.storage};
  location.owner = &owner;
  if (owner.type == nullptr) return location;
  std::vector<Member> parts = owner.virtual_bases;
  parts.push_back({"", 0, owner.type});
  for (const Member& whole : parts) {
    const Address start = owner.extent.start + whole.offset;
    const auto part =
        address >= start ? part_towards(*whole.type, address - start, wanted) : std::nullopt;
    if (!part) continue;
    location.extent = {start + part->offset, part->type->size};
    location.type = part->type;
    location.name = part->name;
    location.origin = part->name.ends_with(')') ? Origin::placed : Origin::member;
    return location;
  }
  return std::nullopt;
}

std::optional<ObjectLocation> location_in_object(Address address, const Type& wanted) {
  const auto around = objects_around(address);
  for (Object* object : around | std::views::reverse) {
    if (!object->is_live()) continue;
    if (auto location = location_in(*object, address, wanted)) return location;
  }
  return std::nullopt;
}

std::optional<ObjectLocation> location_in_variable(Address address, const Type& wanted) {
  if (Call* call = this_thread().call_around(address)) {
    for (const Local& local : call->function->locals) {
      if (local.is_elsewhere || local.is_hidden) continue;
      ObjectLocation location{{call->frame.slot_of(local), local.type->size},
                              local.type,
                              local.name,
                              Storage::stack,
                              local.is_parameter ? Origin::parameter : Origin::variable};
      location.local = &local;
      location.call = call->serial;
      if (auto found = narrow(location, address, wanted)) return found;
    }
    return std::nullopt;
  }
  for (const Static& variable : debug_info().statics()) {
    const Extent extent{variable.address(), variable.type->size};
    if (!extent.contains(address)) continue;
    return narrow(
        {extent, variable.type, variable.name,
         variable.is_per_thread ? Storage::thread : Storage::whole_program, Origin::variable},
        address, wanted);
  }
  return std::nullopt;
}

/// The aggregate or the lambda that a temporary is, if the user's code is making a `member` in it
/// and only one of the program's types fits.
const Type* aggregate_around(Address address, const Type& member) {
  Thread& thread = this_thread();
  const SlotArea* area = thread.slots_around(address);
  const Slot* slot = area != nullptr ? area->slot_around(address) : nullptr;
  if (slot == nullptr || slot->local != nullptr || !thread.hidden_calls().empty()) return nullptr;
  const std::string_view line = code_on_line(thread.where());
  const Type* found = nullptr;
  for (const Type* type : debug_info().aggregates_of_size(slot->size)) {
    if (!part_towards(*type, address - area->extent_of(*slot).start, member)) continue;
    // It may as well be the member's type itself, or a list of such, unless the line says so.
    const bool is_spelled = type->is_closure
                                ? type->where == thread.where()
                                : has_word(line, type->name) && slot->size > member.size;
    const bool may_be_other = slot->size == member.size ||
                              (slot->size % member.size == 0 && debug_info().has_list_of(member));
    if (!is_spelled && (may_be_other || type->is_closure)) continue;
    if (found != nullptr) return nullptr;
    found = type;
  }
  return found;
}

/// With no variable to go by, the hidden calls may show that it is part of something larger.
ObjectLocation unnamed_location(Address address, const Type& wanted) {
  ObjectLocation location{{address, wanted.size}, &wanted, wanted.name};
  const auto block = block_around(address);
  for (const HiddenCall& call : this_thread().hidden_calls()) {
    const Type* type = call.function->subject;
    Address start = call.subject;
    if (const Type* made = call.function->result; block && made != nullptr &&
                                                  made->kind == Type::Kind::unique &&
                                                  call.function->subject == nullptr) {
      type = made->element;
      start = block->extent.start;
    }
    if (type == nullptr || !type->is_users) continue;
    const auto larger = narrow({{start, type->size}, type, ""}, address, wanted);
    if (!larger) continue;
    location.extent = larger->extent;
    location.type = larger->type;
    if (is_traceable(*type)) {
      location.outer = record::resident_at(pointer_to(address)).id;
      location.name = larger->name;
      location.origin = Origin::member;
      return location;
    }
  }

  if (this_thread().is_on_stack(address)) {
    const Call* call = this_thread().call_around(address);
    location.call = call != nullptr ? call->serial : 0;
    location.storage = Storage::stack;
    if (call != nullptr && call->function->has_lost_locals) {
      location.name = location.type->name;
      return location;
    }
    location.origin = Origin::temporary;
    location.name = "temporary";
    if (const Type* whole = aggregate_around(address, wanted)) {
      const SlotArea& area = *this_thread().slots_around(address);
      location.extent = area.extent_of(*area.slot_around(address));
      location.type = whole;
    }
  } else if (block && block->kind == Block::Kind::exception) {
    location.storage = Storage::exception;
    location.origin = Origin::exception;
    location.name = "exception";
  } else if (block) {
    location.storage = Storage::heap;
    name_element(location, *block);
  } else if (const auto slot = record::slot_at(pointer_to(address));
             slot && slot->is_taken && slot->store != record::StoreKind::factory) {
    location.storage = Storage::store;
  }
  return location;
}

/// The location of the outermost object that the trace lacks on the way to a `wanted` at `address`.
ObjectLocation next_location(Address address, const Type& wanted) {
  if (auto location = location_in_object(address, wanted)) return *location;
  if (auto location = location_in_variable(address, wanted)) return *location;
  return unnamed_location(address, wanted);
}

record::Where line_of_birth(const ObjectLocation& location) {
  if (location.origin == Origin::placed) return this_thread().running_line();
  if (location.local != nullptr) return location.local->where;
  if (location.origin == Origin::temporary && location.type->where.is_known())
    return location.type->where;
  const bool is_made_here =
      location.origin == Origin::temporary || location.origin == Origin::element;
  return is_made_here ? this_thread().where() : this_thread().running_line();
}

Object& make_unconstructed(const ObjectLocation& location, bool is_late) {
  Object* allocated = announce_for_factory(location);
  if (allocated == nullptr) {
    return adopt(location, is_late ? this_thread().where() : line_of_birth(location), is_late);
  }
  complete(*allocated);
  return *allocated;
}

Object* dead_object_at(Address address, const Type& type) {
  const auto around = objects_around(address);
  for (Object* object : around | std::views::reverse) {
    if (!object->is_live() && object->is_a(address, type)) return object;
  }
  return nullptr;
}

/// Whether the bytes are still those of something dead.
bool is_dead_storage(Address address) {
  const ByteState state = state_at(address);
  if (state < ByteState::vacant) return false;
  const auto block = block_around(address);
  if (is_in_slot_area(address) && state == ByteState::forbidden) return true;
  return (block && block->is_freed) || remains_around(address) ||
         state_at(address) == ByteState::forbidden;
}

/// Whether what the program uses is certainly the dead object, and no unseen successor.
bool is_still_meant(Object& dead, Need need) {
  if (is_dead_storage(dead.extent.start)) return true;
  // Its destructor has run as the first half of a `delete`, and a second owner still points there.
  if (need == Need::owned && dead.root().origin == Origin::allocation && !dead.root().is_live() &&
      (dead.root().end == record::Cause::free || dead.root().end == record::Cause::unique_owner)) {
    return true;
  }
  const bool is_in_library_frame =
      this_thread().stack.contains(dead.extent.start) && need == Need::pointed_to;
  return dead.was_constructed && !can_appear_unseen(*dead.type) && !is_in_library_frame;
}

/// Whether an object that has only been used should enter the trace: its end must be visible.
bool is_worth_adopting(const ObjectLocation& location, const Type& type) {
  if (is_empty(type) && !needs_destructor(type)) return false;
  if (location.local != nullptr) {
    const Call* call = this_thread().call_around(location.extent.start);
    return call != nullptr && location.local->in_scope_at(call->frame.code());
  }
  if (location.origin == Origin::temporary) {
    if (is_whole_temporary(location.extent.start, *location.type)) return true;
    // The constructors of its members have shown that it is there, and its destructor will follow.
    return needs_destructor(type) &&
           std::ranges::any_of(objects_within(location.extent), [&](const Object* part) {
             return part->state == Object::State::alive && part->was_constructed &&
                    part_towards(*location.type, part->extent.start - location.extent.start,
                                 *part->type);
           });
  }
  return location.origin == Origin::variable || location.origin == Origin::member;
}

/// Whether a RecordPool says that it has made such a struct there, which may have taken no call.
bool is_pooled_record(Address address, const Type& type) {
  if (!can_appear_unseen(type) || is_empty(type)) return false;
  const auto slot = record::slot_at(pointer_to(address));
  return slot && slot->start == pointer_to(address) && slot->record_size == type.size &&
         std::ranges::none_of(objects_around(address), &Object::is_live);
}

/// Adopts each object on the way to a `type` at `address`, from the outermost in.
Object* adopt_towards(Address address, const Type& type, Need need) {
  while (true) {
    ObjectLocation location = next_location(address, type);
    if (need == Need::used && !is_worth_adopting(location, type)) return nullptr;
    if (need == Need::owned && location.origin == Origin::element) {
      location.name = "new " + location.type->name;
      location.origin = Origin::allocation;
    }
    // A temporary or a variable is looked for as soon as it can be there, and so is what is owned.
    const bool is_late = (need == Need::used || need == Need::destroyed) &&
                         (location.origin != Origin::temporary || need == Need::destroyed) &&
                         (location.local == nullptr || location.local->type != location.type) &&
                         location.origin != Origin::member;
    if (Object& object = make_unconstructed(location, is_late); object.is_a(address, type))
      return &object;
  }
}

}  // namespace

std::optional<Label> label_of(Address address, const Type& container) {
  auto location = location_in_object(address, container);
  if (!location) location = location_in_variable(address, container);
  if (!location || (location->owner != nullptr && location->owner->type == nullptr))
    return std::nullopt;
  if (location->type != &container) {
    const auto part = part_towards(*location->type, address - location->extent.start, container);
    if (!part || part->type != &container) return std::nullopt;
    location->name += part->name;
  }
  return Label{location->name, location->owner};
}

bool is_whole_temporary(Address address, const Type& type) {
  const SlotArea* area = this_thread().slots_around(address);
  const Slot* slot = area != nullptr ? area->slot_around(address) : nullptr;
  return slot != nullptr && slot->local == nullptr && area->thread == &this_thread() &&
         area->extent_of(*slot).start == address && slot->size == type.size &&
         state_at(address) < ByteState::vacant;
}

Object* live_object_at(Address address, const Type& type) {
  const auto around = objects_around(address);
  for (Object* object : around | std::views::reverse) {
    if (object->is_live() && object->is_a(address, type)) return object;
  }
  return nullptr;
}

record::ObjectId instance_with_base(Address address, const Type& type) {
  const record::Resident resident = record::resident_at(pointer_to(address));
  if (resident.id == 0 || resident.dead) return 0;
  const Type* whole = debug_info().class_named(resident.type);
  const std::size_t offset = address - address_of(resident.start);
  return whole != nullptr && has_base_at(*whole, offset, type) ? resident.id : 0;
}

bool has_been_occupied(Address address, const Type& type) {
  Object* dead = dead_object_at(address, type);
  return dead != nullptr && dead->was_constructed &&
         (dead->owner != nullptr || state_at(address) == ByteState::watched);
}

Object* find_object(Address address, const Type& type, Need need) {
  if (Object* live = live_object_at(address, type)) return live;
  if (instance_with_base(address, type) != 0) return nullptr;
  Object* dead = need != Need::written ? dead_object_at(address, type) : nullptr;
  if (dead != nullptr && is_still_meant(*dead, need)) return dead;
  if (type.is_record_value || address == 0 || !is_possible(address)) return nullptr;
  if (need != Need::written && !is_empty(type) && is_dead_storage(address)) return nullptr;
  if (need == Need::pointed_to && !is_pooled_record(address, type)) return nullptr;
  if (const auto block = block_around(address)) {
    if (block->is_freed) return nullptr;
    if (block->object != nullptr) identify_from_pointer(*block, address, type);
    if (Object* live = live_object_at(address, type)) return live;
  }
  // Only a constructor, which the probe would have seen, can make it known that it is complete.
  if (need == Need::owned && !can_appear_unseen(type)) return nullptr;
  return adopt_towards(address, type, need);
}

Object& object_to_construct(Address address, const Type& type) {
  if (Object* allocated = identify_from_constructor(address, type)) return *allocated;
  if (Object* whole = live_object_at(address, type);
      whole != nullptr && whole->type != &type && !whole->was_constructed) {
    return *whole;
  }
  while (true) {
    const ObjectLocation location = next_location(address, type);
    if (location.type == &type) {
      Object* allocated = announce_for_factory(location);
      return allocated != nullptr ? *allocated : introduce(location);
    }
    if (Object& object = make_unconstructed(location, false); object.is_a(address, type))
      return object;
  }
}

}  // namespace lifeline::probe
