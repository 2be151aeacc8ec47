#include "probe/home.hpp"

#include <algorithm>
#include <optional>
#include <ranges>

#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/blocks.hpp"
#include "probe/heap.hpp"
#include "probe/thread.hpp"

namespace lifeline::probe {
namespace {

/// Narrows the home of something that contains a `wanted` at `address` to the outermost plain
/// object on the way there.
std::optional<Home> narrow(Home home, Address address, const Type& wanted) {
  if (!home.extent.contains(address)) return std::nullopt;
  const std::size_t offset = address - home.extent.start;
  if (has_base_at(*home.type, offset, wanted)) return home;
  const auto part = part_towards(*home.type, offset, wanted);
  if (!part) return std::nullopt;
  if (is_plain(*home.type) && !home.type->is_record_value) return home;
  home.extent = {home.extent.start + part->offset, part->type->size};
  home.type = part->type;
  home.name += part->name;
  if (part->name.ends_with(')')) home.origin = Origin::placed;
  return home;
}

std::optional<Home> home_in(Object& owner, Address address, const Type& wanted) {
  Home home{{address, wanted.size}, &wanted, "(" + wanted.name + ")", owner.storage};
  home.owner = &owner;
  if (owner.type == nullptr) return home;
  std::vector<Member> parts = owner.virtual_bases;
  parts.push_back({"", 0, owner.type});
  for (const Member& whole : parts) {
    const Address start = owner.extent.start + whole.offset;
    const auto part =
        address >= start ? part_towards(*whole.type, address - start, wanted) : std::nullopt;
    if (!part) continue;
    home.extent = {start + part->offset, part->type->size};
    home.type = part->type;
    home.name = part->name;
    home.origin = part->name.ends_with(')') ? Origin::placed : Origin::member;
    return home;
  }
  return std::nullopt;
}

std::optional<Home> home_in_object(Address address, const Type& wanted) {
  const auto around = objects_around(address);
  for (Object* object : around | std::views::reverse) {
    if (!object->is_live()) continue;
    if (auto home = home_in(*object, address, wanted)) return home;
  }
  return std::nullopt;
}

std::optional<Home> home_in_variable(Address address, const Type& wanted) {
  if (Call* call = this_thread().call_around(address)) {
    for (const Local& local : call->function->locals) {
      if (local.is_elsewhere || local.is_hidden) continue;
      Home home{{call->frame.slot_of(local), local.type->size},
                local.type,
                local.name,
                Storage::stack,
                local.is_parameter ? Origin::parameter : Origin::variable};
      home.local = &local;
      home.call = call->serial;
      if (auto found = narrow(home, address, wanted)) return found;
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

struct Label {
  std::string name;
  Object* holder = nullptr;
};

/// What the source calls one of the library's containers.
std::optional<Label> label_of(Address address, const Type& container) {
  auto home = home_in_object(address, container);
  if (!home) home = home_in_variable(address, container);
  if (!home || (home->owner != nullptr && home->owner->type == nullptr)) return std::nullopt;
  if (home->type != &container) {
    const auto part = part_towards(*home->type, address - home->extent.start, container);
    if (!part || part->type != &container) return std::nullopt;
    home->name += part->name;
  }
  return Label{home->name, home->owner};
}

/// For an object in storage that the standard library has allocated.
void name_in_library(Home& home, const Block& block) {
  home.origin = Origin::element;
  home.name = "element";
  const auto hidden = this_thread().hidden_calls();
  const auto is_container = [](const HiddenCall& call) {
    const Type* type = call.function->subject;
    return type != nullptr && !type->is_users && !type->is_smart_pointer();
  };
  const auto is_its_vector = [&](const HiddenCall& call) {
    return is_container(call) && call.function->subject->kind == Type::Kind::vector &&
           call.function->subject->element == home.type;
  };
  if (const auto vector = std::ranges::find_if(hidden, is_its_vector); vector != hidden.end()) {
    const Label label =
        label_of(vector->subject, *vector->function->subject).value_or(Label{"vector"});
    const std::size_t index = (home.extent.start - block.extent.start) / home.type->size;
    home.name = label.name + "[" + std::to_string(index) + "]";
    home.holder = label.holder;
    return;
  }
  for (const HiddenCall& call : hidden | std::views::reverse) {
    const Function& function = *call.function;
    if (function.result != nullptr && function.result->is_smart_pointer()) break;
    if (const auto label =
            is_container(call) ? label_of(call.subject, *function.subject) : std::nullopt) {
      home.name = label->name + "(" + home.type->name + ")";
      home.holder = label->holder;
      return;
    }
  }
}

/// With no variable to go by, the hidden calls may show that it is part of something larger.
Home unnamed_home(Address address, const Type& wanted) {
  Home home{{address, wanted.size}, &wanted, wanted.name};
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
    home.extent = larger->extent;
    home.type = larger->type;
    if (is_traceable(*type)) {
      home.outer = record::resident_at(pointer_to(address)).id;
      home.name = larger->name;
      home.origin = Origin::member;
      return home;
    }
  }

  if (this_thread().stack.contains(address)) {
    const Call* call = this_thread().call_around(address);
    home.call = call != nullptr ? call->serial : 0;
    home.storage = Storage::stack;
    if (call != nullptr && call->function->has_lost_locals) {
      home.name = home.type->name;
      return home;
    }
    home.origin = Origin::temporary;
    home.name = "temporary";
  } else if (block && block->kind == Block::Kind::exception) {
    home.storage = Storage::exception;
    home.origin = Origin::exception;
    home.name = "exception";
  } else if (block) {
    home.storage = Storage::heap;
    name_in_library(home, *block);
  } else if (const auto slot = record::slot_at(pointer_to(address));
             slot && slot->is_taken && slot->store != record::StoreKind::factory) {
    home.storage = Storage::store;
  }
  return home;
}

/// The home of the outermost object that the trace lacks on the way to a `wanted` at `address`.
Home next_home(Address address, const Type& wanted) {
  if (auto home = home_in_object(address, wanted)) return *home;
  if (auto home = home_in_variable(address, wanted)) return *home;
  return unnamed_home(address, wanted);
}

record::Where line_of(const Home& home) {
  const Call* call = this_thread().call_around(home.extent.start);
  if (home.origin == Origin::temporary) return this_thread().where();
  if (call == nullptr || home.local == nullptr) return {};
  return {call->frame.where().file, home.local->line};
}

Object& make_unconstructed(const Home& home) {
  Object* allocated = announce_for_factory(home);
  if (allocated == nullptr) return adopt(home, line_of(home));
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

bool is_untouched(const Object& dead) {
  return dead.remains == std::hash<std::string_view>()(bytes_of(dead.extent));
}

/// Whether its destructor ran as the first half of a `delete`, whose second may be still to come.
bool was_deleted(Object& dead) {
  using enum record::Cause;
  const Object& whole = dead.root();
  return whole.origin == Origin::allocation && !whole.is_live() &&
         (whole.end == free || whole.end == unique_owner || whole.end == last_owner);
}

/// Whether what the program uses is certainly the dead object, and no unseen successor.
bool is_still_meant(Object& dead, Need need) {
  const Address address = dead.extent.start;
  if (const auto block = block_around(address); block && block->is_freed) return true;
  Thread& thread = this_thread();
  const Call* call = thread.call_around(address);
  if (dead.storage == Storage::stack && (call == nullptr || call->serial != dead.root().call)) {
    // Its function has returned.
    if (call == nullptr || home_in_variable(address, *dead.type)) return false;
    if (need == Need::pointed_to && call == thread.innermost() && address < call->floor)
      return true;
    return dead.was_constructed && !can_appear_unseen(*dead.type);
  }
  // A second owner of it still points there.
  if (need == Need::owned && was_deleted(dead) &&
      (!needs_destructor(*dead.type) || is_untouched(dead))) {
    return true;
  }
  if (!dead.was_constructed) return false;
  if (!can_appear_unseen(*dead.type)) return true;
  // A copy of bytes may refill a container's slot, but a variable is made the same way each time.
  if (dead.root().storage != Storage::stack && dead.root().origin != Origin::variable) return false;
  if (dead.origin == Origin::placed || dead.root().origin == Origin::parameter) return false;
  if (need == Need::destroyed && dead.end != record::Cause::explicit_call) return false;
  return is_untouched(dead);
}

/// Whether an object that has only been used should enter the trace: its end must be visible.
bool is_worth_adopting(const Home& home, const Type& type) {
  if (is_empty(type) && !needs_destructor(type)) return false;
  if (home.local != nullptr) {
    const Call* call = this_thread().call_around(home.extent.start);
    return call != nullptr && home.local->in_scope_at(call->frame.code());
  }
  if (home.origin == Origin::temporary) {
    // The constructors of its members have shown that it is there, and its destructor will follow.
    return needs_destructor(type) &&
           std::ranges::any_of(objects_within(home.extent), [&](const Object* part) {
             return part->state == Object::State::alive && part->was_constructed &&
                    part_towards(*home.type, part->extent.start - home.extent.start, *part->type);
           });
  }
  return home.origin == Origin::variable || home.origin == Origin::member;
}

/// Whether a RecordPool says that it has made such a struct there, which may have taken no call.
bool is_pooled_record(Address address, const Type& type) {
  if (!can_appear_unseen(type) || is_empty(type)) return false;
  const auto slot = record::slot_at(pointer_to(address));
  return slot && slot->start == pointer_to(address) && slot->record_size == type.size &&
         std::ranges::none_of(objects_around(address), &Object::is_live);
}

}  // namespace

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
  const Call* call = this_thread().call_around(address);
  return dead != nullptr && dead->was_constructed &&
         (dead->owner != nullptr || (call != nullptr && call->serial == dead->call));
}

Object* find_object(Address address, const Type& type, Need need) {
  if (Object* live = live_object_at(address, type)) return live;
  if (instance_with_base(address, type) != 0) return nullptr;
  Object* dead = need != Need::written ? dead_object_at(address, type) : nullptr;
  if (dead != nullptr && is_still_meant(*dead, need)) return dead;
  if (type.is_record_value || address == 0) return nullptr;
  if (need == Need::pointed_to && !is_pooled_record(address, type)) return nullptr;
  if (const auto block = block_around(address)) {
    if (block->is_freed) return nullptr;
    if (block->object != nullptr) identify_from_pointer(*block, address, type);
    if (Object* live = live_object_at(address, type)) return live;
  }
  // Only a constructor, which the probe would have seen, can make it known that it is complete.
  if (need == Need::owned && !can_appear_unseen(type)) return nullptr;
  while (true) {
    Home home = next_home(address, type);
    if (need == Need::used && !is_worth_adopting(home, type)) return nullptr;
    if (need == Need::owned && home.origin == Origin::element) {
      home.name = "new " + home.type->name;
      home.origin = Origin::allocation;
    }
    if (Object& object = make_unconstructed(home); object.is_a(address, type)) return &object;
  }
}

Object& object_to_construct(Address address, const Type& type) {
  if (Object* allocated = identify_from_constructor(address, type)) return *allocated;
  if (Object* whole = live_object_at(address, type);
      whole != nullptr && whole->type != &type && !whole->was_constructed) {
    return *whole;
  }
  while (true) {
    const Home home = next_home(address, type);
    if (home.type == &type) {
      Object* allocated = announce_for_factory(home);
      return allocated != nullptr ? *allocated : introduce(home);
    }
    if (Object& object = make_unconstructed(home); object.is_a(address, type)) return object;
  }
}

}  // namespace lifeline::probe
