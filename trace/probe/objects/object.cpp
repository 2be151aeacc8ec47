#include "probe/objects/object.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <ranges>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/objects/blocks.hpp"
#include "probe/objects/thread.hpp"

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
  return is_empty(*one.type) || is_empty(*other.type);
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

/// Ends an object whose bytes the one at `location` is about to take.
void make_way(Object& old, const ObjectLocation& location) {
  const record::Where where = this_thread().where();
  // A loop has come round to the same declaration or expression, past an end that made no call.
  const bool is_same = old.type == location.type && old.call == location.call && old.call != 0 &&
                       !needs_destructor(*old.type);
  if (is_same && location.origin == Origin::temporary) {
    expire(old, Cause::statement_end, {});
  } else if (is_same && location.origin == Origin::variable && location.local->line == where.line) {
    expire(old, Cause::scope_exit, {});
  } else {
    expire(old, Cause::overwritten, where);
  }
}

Object& add_object(const ObjectLocation& location, bool takes_in_parts) {
  Nest& nest = location.owner != nullptr ? location.owner->parts : objects().outermost;
  Nest parts;
  for (Object* other : overlapping(nest, location.extent)) {
    if (other->is_live() && can_share_bytes(*other, location) && !lies_in(*other, location))
      continue;
    remove_from(nest, *other);
    if (takes_in_parts && other->is_live() && lies_in(*other, location)) {
      parts.emplace(other->extent.start, other);
    } else {
      make_way(*other, location);
    }
  }
  Object& object = objects().all.emplace_back(Object{location, record::next_object_id()});
  object.parts = std::move(parts);
  object.thread = this_thread().number;
  nest.emplace(location.extent.start, &object);
  objects().live.emplace(object.id, &object);
  this_thread().take_in(object);
  if (auto block = block_around(location.extent.start); block && !block->is_watched) {
    block->is_watched = true;
    put_block(*block);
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

Object& adopt(const ObjectLocation& location, record::Where where) {
  Object& object = add_object(location, true);
  object.state = State::alive;
  Event::late("appear").number("id", object.id).at(where).write();
  watch_members(object, *location.type, location.extent.start, Contents::made);
  return object;
}

void describe(const Object& object) {
  Event event = Event::late("describe");
  add_description(event, object);
  if (object.state == State::alive) event.flag("alive");
  event.write();
}

std::vector<Object*> objects_around(Address address) {
  std::vector<Object*> found = overlapping(objects().outermost, {address, 1});
  for (std::size_t i = 0; i < found.size(); ++i) {
    const auto parts = overlapping(found[i]->parts, {address, 1});
    found.insert(found.end(), parts.begin(), parts.end());
  }
  return found;
}

std::vector<Object*> objects_within(Extent extent) {
  std::vector<Object*> found = overlapping(objects().outermost, extent);
  std::erase_if(found, [&](const Object* object) { return object->extent.start < extent.start; });
  return found;
}

std::vector<Object*> newest_objects() {
  constexpr std::size_t kLargeProgram = 1024;
  const std::size_t count = objects().live.size() > kLargeProgram ? 32 : 256;
  std::vector<Object*> found;
  found.reserve(std::min(count, objects().live.size()));
  for (Object* object :
       objects().live | std::views::values | std::views::reverse | std::views::take(count)) {
    found.push_back(object);
  }
  std::ranges::reverse(found);
  return found;
}

void expire(Object& object, Cause cause, record::Where where) {
  if (!object.is_live()) return;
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
  object.remains = std::hash<std::string_view>()(bytes_of(object.extent));
  expire_parts(object, Cause::storage_end, this_thread().where());
  object.watches = {};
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
