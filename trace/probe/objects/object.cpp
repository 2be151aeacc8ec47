#include "probe/objects/object.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <ranges>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/objects/copies.hpp"
#include "probe/objects/reachability.hpp"
#include "probe/objects/stack_limit.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/blocks.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;
using record::Event;
using State = Object::State;

struct Objects {
  std::deque<Object> all;
  Nest outermost;
  std::map<record::ObjectId, Object*> live;
};

Objects& objects() { return record::immortal<Objects>(); }

/// Objects of one nest share bytes only with empty ones, so a search need not go far back.
std::vector<Object*> overlapping(const Nest& nest, Extent extent) {
  constexpr int kMostSharing = 4;
  auto first = nest.lower_bound(extent.start);
  for (int i = 0; i < kMostSharing && first != nest.begin(); ++i) --first;
  std::vector<Object*> found;
  for (; first != nest.end() && first->first < extent.end(); ++first) {
    if (first->second->extent.overlaps(extent)) found.push_back(first->second);
  }
  return found;
}

void remove_from(Nest& nest, const Object& object) {
  const auto [first, last] = nest.equal_range(object.extent.start);
  const auto found =
      std::find_if(first, last, [&](const auto& entry) { return entry.second == &object; });
  if (found != last) nest.erase(found);
}

bool lies_in(const Object& inner, const ObjectLocation& outer) {
  return inner.type != nullptr && outer.type != nullptr &&
         inner.extent.start >= outer.extent.start &&
         part_towards(*outer.type, inner.extent.start - outer.extent.start, *inner.type);
}

bool can_share_bytes(const ObjectLocation& one, const ObjectLocation& other) {
  if (one.type == nullptr || other.type == nullptr || one.type == other.type) return false;
  const Extent data{one.extent.start, data_size(*one.type)};
  const Extent others{other.extent.start, data_size(*other.type)};
  return data.size == 0 || others.size == 0 || !data.overlaps(others);
}

void add_description(Event& event, const Object& object) {
  const std::string_view name = object.name;
  event.number("id", object.id)
      .text("type", object.type != nullptr ? object.type->name : "storage");
  event.text("name", name.starts_with('.') ? name.substr(1) : name);
  event.text("origin", name_of(object.origin));
  event.number("size", object.extent.size);
  if (object.type == nullptr || !needs_destructor(*object.type)) event.flag("trivial");
}

void record_object(const Object& object) {
  constexpr std::array<std::string_view, 6> kStorages = {"",       "stack",  "heap",
                                                         "static", "thread", "exception"};
  Event event = Event::late("object");
  add_description(event, object);
  if (object.storage == Storage::store) {
    record::add_slot(event, pointer_to(object.extent.start));
  } else if (object.storage != Storage::unknown) {
    event.text("storage", kStorages.at(static_cast<std::size_t>(object.storage)));
  }
  if (object.owner != nullptr || object.outer != 0) {
    event.number("owner", object.owner != nullptr ? object.owner->id : object.outer);
  }
  if (object.holder != nullptr) event.number("holder", object.holder->id);
  event.write();
}

Object& add_object(const ObjectLocation& location, bool takes_in_parts) {
  Nest& nest = location.owner != nullptr ? location.owner->parts : objects().outermost;
  Nest parts;
  bool has_predecessor = false;
  for (Object* other : overlapping(nest, location.extent)) {
    if (other->is_live() && can_share_bytes(*other, location) && !lies_in(*other, location))
      continue;
    remove_from(nest, *other);
    has_predecessor |= location.local != nullptr && other->local == location.local;
    if (takes_in_parts && other->is_live() && lies_in(*other, location)) {
      parts.emplace(other->extent.start, other);
    } else {
      expire(*other, Cause::overwritten, this_thread().where());
    }
  }
  Object& object = objects().all.emplace_back(Object{location, record::next_object_id()});
  object.parts = std::move(parts);
  object.has_predecessor = has_predecessor;
  object.thread = this_thread().number;
  nest.emplace(location.extent.start, &object);
  objects().live.emplace(object.id, &object);
  this_thread().take_in(object);
  if (auto block = block_around(location.extent.start); block && !block->is_watched) {
    block->is_watched = true;
    update_block(*block);
  }
  record_object(object);
  return object;
}

void mark_dead(Object& object, Cause cause) {
  object.state = State::dead;
  object.end = cause;
  object.counts = 0;
  objects().live.erase(object.id);
}

/// An object made by aggregate initialisation may have been abandoned half way, and owes no call.
bool owes_destructor(const Object& object) {
  return object.was_constructed && object.type != nullptr && needs_destructor(*object.type);
}

void expire_parts(Object& object, Cause cause, record::Where where) {
  for (Object* part : object.parts | std::views::values | std::views::reverse) {
    if (!part->is_live()) continue;
    if (owes_destructor(*part)) {
      expire(*part, cause, where);
      continue;
    }
    expire_parts(*part, cause, where);
    mark_dead(*part, Cause::owner);
    Event::late("expire").number("id", part->id).text("cause", name_of(Cause::owner)).write();
  }
}

}  // namespace

bool Object::is_a(Address address, const Type& wanted) const {
  if (type == nullptr || !extent.contains(address)) return false;
  const std::size_t offset = address - extent.start;
  const auto is_there = [&](const Member& base) {
    return base.offset <= offset && has_base_at(*base.type, offset - base.offset, wanted);
  };
  return has_base_at(*type, offset, wanted) || std::ranges::any_of(virtual_bases, is_there);
}

Object& introduce(const ObjectLocation& location) { return add_object(location, false); }

Object& adopt(const ObjectLocation& location, record::Where where, bool is_late) {
  const Object* source = is_late ? nullptr : source_of_copy(location);
  Object& object = add_object(location, true);
  object.state = State::alive;
  record_appearance(object, source, where, is_late);
  watch_members(object, *location.type, location.extent.start, Contents::made);
  return object;
}

void record_appearance(const Object& object, const Object* source, record::Where where,
                       bool is_late) {
  Event event = Event::late("appear");
  event.number("id", object.id);
  if (source != nullptr) event.number("source", source->id).text("class", object.type->name);
  if (is_late) event.flag("late");
  event.at(where).write();
}

void describe(const Object& object) {
  Event event = Event::late("describe");
  add_description(event, object);
  if (object.state == State::alive) event.flag("alive");
  event.write();
}

std::vector<Object*> objects_around(Address address) { return objects_overlapping({address, 1}); }

std::vector<Object*> objects_overlapping(Extent extent) {
  std::vector<Object*> found = overlapping(objects().outermost, extent);
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (found[i]->parts.empty()) continue;
    const auto parts = overlapping(found[i]->parts, extent);
    found.insert(found.end(), parts.begin(), parts.end());
  }
  return found;
}

std::vector<Object*> objects_within(Extent extent) {
  std::vector<Object*> found = overlapping(objects().outermost, extent);
  std::erase_if(found, [&](const Object* object) { return object->extent.start < extent.start; });
  return found;
}

std::vector<Object*> newest_objects(std::size_t count) {
  std::vector<Object*> found;
  found.reserve(std::min(count, objects().live.size()));
  for (Object* object :
       objects().live | std::views::values | std::views::reverse | std::views::take(count)) {
    found.push_back(object);
  }
  std::ranges::reverse(found);
  return found;
}

void waive_destructors(Object& object) {
  object.was_constructed = false;
  for (Object* part : object.parts | std::views::values) waive_destructors(*part);
}

void waive_destructors_within(Extent extent) {
  for (Object* object : objects_overlapping(extent)) {
    if (extent.start <= object->extent.start && object->extent.end() <= extent.end()) {
      waive_destructors(*object);
    }
  }
}

void leave_remains_of(const Object& object, Cause cause) {
  Thread& thread = this_thread();
  const Address start = object.extent.start;
  const std::size_t size = data_size(*object.type);
  const Extent data{start, size == 0 && object.owner == nullptr ? 1 : size};
  // Elsewhere the end of its storage follows at once, or nothing tells when that is used again.
  const bool goes_on = cause == Cause::explicit_call || cause == Cause::program_end ||
                       cause == Cause::last_owner || cause == Cause::owner ||
                       (cause == Cause::library && object.origin != Origin::element);
  if (!goes_on || (thread.stack.contains(start) && thread.slots_around(start) == nullptr)) {
    if (any_is(data, ByteState::vacant)) clear_remains(data);
    set_state_unless_forbidden(data, ByteState::watched);
    return;
  }
  const Call* call = thread.innermost();
  // The innermost call is the object's own destructor, if it has one.
  if (call != nullptr && call->object == &object) {
    call = thread.calls.size() > 1 ? std::prev(call) : nullptr;
  }
  const Site site =
      call != nullptr ? thread.written_site({call->function, call->frame.code()}) : Site{};
  const bool is_variable = object.origin == Origin::variable && object.owner == nullptr;
  leave_remains({data,
                 object.type,
                 {site, {{}, cause}},
                 is_variable ? Remains::Proof::unchanged : Remains::Proof::untouched});
}

void expire(Object& object, Cause cause, record::Where where) {
  if (!object.is_live()) return;
  if (owes_destructor(object) &&
      (has_own_stacks() || debug_info().has_unprobed_destructor(*object.type))) {
    waive_destructors(object);
  }
  if (owes_destructor(object)) excuse_container_storage();
  Event event = Event::late("expire");
  event.number("id", object.id).text("cause", name_of(cause));
  if (owes_destructor(object)) event.flag("skipped");
  event.at(where).write();
  mark_dead(object, cause);
  expire_parts(object, cause, where);
}

void expire_within(Extent extent, Cause cause, record::Where where) {
  for (Object* object : objects_within(extent)) expire(*object, cause, where);
}

void bury(Object& object, Cause cause) {
  mark_dead(object, cause);
  expire_parts(object, Cause::storage_end, this_thread().where());
  object.watches = {};
  leave_remains_of(object, cause);
}

void forget_within(Extent extent) {
  for (const Object* object : objects_within(extent)) remove_from(objects().outermost, *object);
}

void move_object(Object& object, Extent extent) {
  remove_from(objects().outermost, object);
  object.extent = extent;
  objects().outermost.emplace(extent.start, &object);
}

}  // namespace lifeline::probe
