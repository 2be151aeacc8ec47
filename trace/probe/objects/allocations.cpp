#include "probe/objects/allocations.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "lifeline/record/event.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/cause.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/copies.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;
using record::Event;
using record::LifeStep;
using State = Object::State;

Event begin(LifeStep step, const Object& object, Cause cause) {
  Event event = Event::late("begin");
  event.text("step", name_of(step)).number("id", object.id).text("cause", name_of(cause));
  return event;
}

Object& announce(Block block, const ObjectLocation& location, record::Where where,
                 std::string_view via = {}) {
  Object& object = introduce(location);
  object.allocated_at = where;
  block.object = &object;
  block.is_watched = true;
  update_block(block);
  Event event = begin(LifeStep::new_instance, object, Cause::create);
  event.number("size", block.extent.size);
  if (!via.empty()) event.text("via", via);
  if (block.allocator != nullptr) event.text("allocator", block.allocator);
  event.at(where).write();
  Event::late("end").write();
  return object;
}

ObjectLocation location_of_allocation(const Block& block, Extent extent, const Type* type) {
  std::string name = block.allocator != nullptr ? block.allocator : "new";
  name += " " + (type != nullptr ? type->name : "storage");
  if (type != nullptr && type->is_coroutine_frame) name = "frame";
  return {extent, type, name, Storage::heap, Origin::allocation};
}

/// What fills `block` if its first object is a `type` at `first`.
std::optional<ObjectLocation> filling(const Block& block, Address first, const Type& type) {
  const std::size_t gap = first - block.extent.start;
  const Extent rest{first, block.extent.size - gap};
  if (type.size == 0) return std::nullopt;
  const bool is_from_malloc = block.kind == Block::Kind::malloc;
  if (block.kind == Block::Kind::single || (is_from_malloc && rest.size == type.size)) {
    if (gap != 0 || rest.size != type.size) return std::nullopt;
    return location_of_allocation(block, rest, &type);
  }
  // Ahead of elements that need destroying, new[] keeps their count.
  const std::size_t count = rest.size / type.size;
  const bool counted = gap >= sizeof count && load<std::size_t>(first - sizeof count) == count;
  if (rest.size % type.size != 0 ||
      (gap == 0 ? needs_destructor(type) : !counted || is_from_malloc)) {
    return std::nullopt;
  }
  return location_of_allocation(block, rest, &debug_info().array_of(type, count));
}

void identify(Object& object, const ObjectLocation& location) {
  move_object(object, location.extent);
  object.type = location.type;
  object.name = location.name;
  describe(object);
  for (Object* part : object.parts | std::views::values) {
    const auto member =
        part_towards(*location.type, part->extent.start - location.extent.start, *part->type);
    if (!member || member->type != part->type) continue;
    part->name = member->name;
    part->origin = Origin::member;
    describe(*part);
  }
}

/// The type of the frame, if the innermost call is that of a coroutine which has just allocated it.
const Type* coroutine_frame_in(const Block& block) {
  const Call* call = this_thread().innermost();
  if (call == nullptr) return nullptr;
  for (const Local& local : call->function->locals) {
    const Type* type = local.type->element;
    if (type != nullptr && type->is_coroutine_frame && type->size == block.extent.size) return type;
  }
  return nullptr;
}

/// What the line's only new-expression names, if that is a built-in type, or an aggregate that
/// starts with a `member`.
const Type* spelled_type(const Block& block, record::Where where, const Type* member) {
  const auto spelled = block.allocator == nullptr ? type_after_new(where) : std::nullopt;
  if (!spelled) return nullptr;
  if (const Type* built_in = debug_info().built_in_type(spelled->name, spelled->stars))
    return built_in;
  if (block.kind != Block::Kind::single || spelled->stars != 0) return nullptr;
  for (const Type* type : debug_info().aggregates_of_size(block.extent.size)) {
    if (type->name == spelled->name && member != nullptr && part_towards(*type, 0, *member))
      return type;
  }
  return nullptr;
}

}  // namespace

void announce_allocation() {
  Thread& thread = this_thread();
  if (thread.unannounced == 0) return;
  const auto block = block_around(std::exchange(thread.unannounced, 0));
  if (!block || block->is_freed) return;
  const Type* frame = coroutine_frame_in(*block);
  // GCC gives the allocation of a frame the coroutine's closing brace.
  if (frame != nullptr)
    thread.allocated_at = debug_info().position_at(thread.innermost()->function->code.start).where;
  const Type* built_in = spelled_type(*block, thread.allocated_at, nullptr);
  auto location =
      built_in != nullptr ? filling(*block, block->extent.start, *built_in) : std::nullopt;
  if (!location) location = location_of_allocation(*block, block->extent, frame);
  Object& object = announce(*block, *location, thread.allocated_at);
  if (object.type != nullptr) complete(object);
}

Object* announce_for_factory(const ObjectLocation& location) {
  const auto block = block_around(location.extent.start);
  if (!block || block->object != nullptr || location.owner != nullptr || location.outer != 0)
    return nullptr;
  const auto hidden = this_thread().hidden_calls();
  for (const HiddenCall& call : hidden | std::views::reverse) {
    const Type* made = call.function->result;
    if (call.function->role != Function::Role::library || made == nullptr ||
        made->element != location.type || call.function->name == "lock") {
      continue;
    }
    const std::string_view via = call.function->qualified_name;
    if (block->kind == Block::Kind::array) {
      const auto array = filling(*block, location.extent.start, *location.type);
      if (array) complete(announce(*block, *array, this_thread().where(), via));
      return nullptr;
    }
    // A second object in the block means an array from std::make_shared.
    if (block->is_watched) return nullptr;
    return &announce(*block, location_of_allocation(*block, location.extent, location.type),
                     this_thread().where(), via);
  }
  return nullptr;
}

Object* identify_from_constructor(Address address, const Type& type) {
  Thread& thread = this_thread();
  const auto block = block_around(address);
  if (!block || block->is_freed) return nullptr;
  const bool is_unannounced = thread.unannounced == block->extent.start;
  Object* object = block->object;
  if (object == nullptr && block->kind == Block::Kind::array && !is_unannounced) {
    announce_for_factory({{address, type.size}, &type, ""});
  }
  if (!is_unannounced && (object == nullptr || object->type != nullptr || !object->parts.empty())) {
    return nullptr;
  }
  // An aggregate may be exactly as large as its first member.
  const Type* spelled =
      spelled_type(*block, is_unannounced ? thread.allocated_at : object->allocated_at, &type);
  const bool is_member = spelled != nullptr && spelled->is_users && address == block->extent.start;
  const auto location = filling(*block, address, is_member ? *spelled : type);
  if (!location) {
    announce_allocation();
    return nullptr;
  }
  if (is_unannounced) {
    thread.unannounced = 0;
    object = &announce(*block, *location, thread.allocated_at);
  } else {
    identify(*object, *location);
  }
  if (object->type == &type) return object;
  complete(*object);
  return nullptr;
}

void identify_from_pointer(const Block& block, Address pointer, const Type& type) {
  Object& object = *block.object;
  if (object.type != nullptr || block.is_freed || !can_appear_unseen(type)) return;
  // Bytes that nothing has written may be raw storage, still waiting for its object.
  const bool is_made = block.kind == Block::Kind::malloc
                           ? !needs_destructor(type) && !type.has_constructor
                           : !is_unset(block.extent) || says_new(object.allocated_at, type.name);
  if (type.kind == Type::Kind::structure && (!is_plain(type) || !is_made)) return;
  const auto is_member = [&](const Object* part) {
    return type.size > 0 && part->extent.start >= pointer &&
           part_towards(type, (part->extent.start - pointer) % type.size, *part->type);
  };
  if (!std::ranges::all_of(object.parts | std::views::values, is_member)) return;
  if (const auto location = filling(block, pointer, type)) {
    identify(object, *location);
    complete(object);
  }
}

void complete(Object& object) {
  object.state = State::alive;
  describe(object);
  if (const Object* source = source_of_copy(object)) {
    record_appearance(object, source, this_thread().running_line(), false);
  }
  watch_members(object, *object.type, object.extent.start, Contents::made);
}

void record_free(const Block& block, Deallocation how) {
  const auto residents = objects_within(block.extent);
  for (Object* resident : how.is_probed ? std::vector<Object*>() : residents)
    waive_destructors(*resident);
  if (block.object == nullptr && this_thread().unannounced != block.extent.start &&
      std::ranges::none_of(residents, &Object::is_live)) {
    return;
  }
  detect_changes({});
  const record::Where where = this_thread().where();
  Object* object = block_around(block.extent.start).value_or(block).object;
  if (object == nullptr) {
    const bool is_exception = block.kind == Block::Kind::exception;
    expire_within(block.extent, is_exception ? Cause::handled : Cause::storage_end, where);
    return;
  }
  if (block.is_freed) {
    Event event = Event::late("free");
    if (how.allocator != nullptr) event.text("allocator", how.allocator);
    event.number("id", object->id).at(where).write();
    return;
  }
  const Reason reason = reason_to_free(*object);
  Event event = begin(LifeStep::free_instance, *object, reason.cause);
  if (!reason.via.empty()) event.text("via", reason.via);
  if (how.allocator != nullptr) event.text("allocator", how.allocator);
  if (how.kind != block.kind) event.flag("mismatched");
  event.at(where).write();
  expire_within(block.extent, Cause::free, where);
  Event::late("end").write();
}

bool may_drop_pointers(const Type& type) {
  if (type.kind == Type::Kind::array) {
    return type.element->kind == Type::Kind::pointer || may_drop_pointers(*type.element);
  }
  return type.is_container() && type.name.find('*') != std::string::npos;
}

void record_dropped_pointers(Extent extent, const Type& type, std::string_view name,
                             std::string_view via, record::Where where) {
  if (!may_drop_pointers(type)) return;
  for (Address at = extent.start; at + sizeof at <= extent.end(); at += sizeof at) {
    const Address pointer = load(at);
    // A block starts just after forbidden bytes, which rules out most words at once.
    if (state_at(pointer - 1) != ByteState::forbidden || state_at(pointer) == ByteState::forbidden)
      continue;
    const auto block = block_around(pointer);
    if (!block || block->object == nullptr || !block->object->is_live()) continue;
    Event event = Event::late("dropped");
    event.number("id", block->object->id).text("type", type.name);
    if (!name.empty()) event.text("name", name);
    if (!via.empty()) event.text("via", via);
    event.at(where).write();
  }
}

bool record_invalid_free(Address address) {
  const auto around = objects_around(address);
  if (around.empty()) return false;
  detect_changes({});
  Event event = Event::late("free");
  event.number("id", around.front()->id).flag("invalid").at(this_thread().where()).write();
  return true;
}

}  // namespace lifeline::probe
