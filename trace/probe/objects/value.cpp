#include "probe/objects/value.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <unordered_map>

#include "lifeline/object/tracing.hpp"
#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/library/layouts.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/blocks.hpp"
#include "probe/storage/process_memory.hpp"

namespace lifeline::probe {
namespace {

using Kind = Type::Kind;

constexpr std::size_t kLongestText = 201;

struct Destroyed {
  std::unordered_map<Address, Address> pointers;  // What each holder pointed to at its end.
};

std::map<record::ObjectId, Object*>& counted_objects() {
  struct Counted : std::map<record::ObjectId, Object*> {};
  return record::immortal<Counted>();
}

std::uint64_t unsigned_at(Address address, std::size_t size) {
  switch (size) {
    case 1: return load<std::uint8_t>(address);
    case 2: return load<std::uint16_t>(address);
    case 4: return load<std::uint32_t>(address);
    default: return load<std::uint64_t>(address);
  }
}

std::int64_t signed_at(Address address, std::size_t size) {
  const std::size_t unused = 64 - 8 * size;
  return static_cast<std::int64_t>(unsigned_at(address, size) << unused) >> unused;
}

std::string number_at(Address address, const Type& type) {
  const std::uint64_t bits = unsigned_at(address, type.size);
  const std::int64_t number = signed_at(address, type.size);
  switch (type.kind) {
    case Kind::boolean: return bits != 0 ? "true" : "false";
    case Kind::unsigned_number: return std::to_string(bits);
    case Kind::real:
      return detail::shortest_decimal(type.size == sizeof(float) ? load<float>(address)
                                                                 : load<double>(address));
    case Kind::character:
      if (bits >= ' ' && bits <= '~') return {'\'', static_cast<char>(bits), '\''};
      break;
    default:
      for (const Enumerator& enumerator : type.enumerators) {
        if (enumerator.value == bits || enumerator.value == static_cast<std::uint64_t>(number)) {
          return enumerator.name;
        }
      }
  }
  return std::to_string(number);
}

std::optional<Value> string_at(Address address) {
  Extent text = characters_of(address);
  text.size = std::min(text.size, kLongestText);
  if (is_short_string(address)) return Value{detail::quoted(bytes_of(text))};
  const auto copy = read_from_heap(text);
  return copy ? std::optional(Value{detail::quoted(*copy)}) : std::nullopt;
}

std::optional<Value> vector_at(Address address, const Type& type) {
  const VectorPointers pointers = vector_pointers(address, type);
  const Extent elements = elements_of(address, type);
  if (elements.start != pointers.first || type.element->size == 0) return std::nullopt;
  const std::size_t count = elements.size / type.element->size;
  const std::size_t room = (pointers.end_of_room - elements.start) / type.element->size;
  if (room == 0) return Value{"empty"};
  return Value{std::to_string(count) + (count == 1 ? " element" : " elements") + ", room for " +
               std::to_string(room)};
}

Object* target_of(Address pointer, const Type& type, const Look& look) {
  const auto block = block_around(pointer);
  if (block && block->object != nullptr) {
    Object* allocated = block->object;
    if (type.element != nullptr && !block->extent.overlaps(look.spared)) {
      identify_from_pointer(*block, pointer, *type.element);
    }
    const bool is_whole = allocated->type == nullptr || !is_plain(*allocated->type);
    if (is_whole && allocated->extent.start == pointer) return allocated;
  }
  if (type.element == nullptr || !is_plain(*type.element)) return nullptr;
  const bool owns = type.kind == Kind::unique || type.kind == Kind::shared;
  return find_object(pointer, *type.element, owns && block ? Need::owned : Need::pointed_to);
}

Value pointer_at(Address address, const Type& type, const Look& look) {
  const Address pointer = pointer_in(address, type);
  if (pointer == 0) return {"null"};
  if (Object* target = target_of(pointer, type, look)) {
    const bool is_counted = type.kind == Kind::shared || type.kind == Kind::weak;
    // A shared_ptr to a member counts for the whole.
    if (Object& whole = target->root(); is_counted && whole.storage == Storage::heap &&
                                        whole.state == Object::State::alive && whole.counts == 0) {
      whole.counts = counts_in(address);
      counted_objects().emplace(whole.id, &whole);
    }
    return {"", target, target->id};
  }
  if (type.element != nullptr && is_traceable(*type.element)) {
    if (const auto id = record::resident_at(pointer_to(pointer)).id; id != 0)
      return {"", nullptr, id};
  }
  if (type.element != nullptr && is_plain(*type.element)) {
    if (const auto id = instance_with_base(pointer, *type.element); id != 0)
      return {"", nullptr, id};
  }
  if (type.kind == Kind::pointer && type.element != nullptr &&
      type.element->kind == Kind::character) {
    if (const auto text = literal_at(pointer, kLongestText)) return {detail::quoted(*text)};
  }
  return {type.kind == Kind::reference ? "bound" : "not null"};
}

}  // namespace

std::optional<Value> value_at(Address address, const Type& type, const Look& look) {
  if (is_unset({address, type.size})) return Value{std::string(kUnsetText)};
  if (holds_plain(type) && is_destroyed(address, type)) return Value{std::string(kDestroyedText)};
  switch (type.kind) {
    case Kind::string: return string_at(address);
    case Kind::vector: return vector_at(address, type);
    case Kind::mutex: return Value{is_locked(address) ? "locked" : "unlocked"};
    default: break;
  }
  if (link_of(type) != record::Link::none) return pointer_at(address, type, look);
  return Value{number_at(address, type)};
}

Extent elements_of(Address address, const Type& type) {
  const auto [first, last, end_of_room] = vector_pointers(address, type);
  const auto block = block_around(first);
  const bool is_sound = block && !block->is_freed && first <= last && last <= block->extent.end();
  return is_sound ? Extent{first, last - first} : Extent{};
}

record::Link link_of(Kind kind) {
  switch (kind) {
    case Kind::pointer: return record::Link::pointer;
    case Kind::reference: return record::Link::reference;
    case Kind::unique: return record::Link::unique;
    case Kind::shared: return record::Link::shared;
    case Kind::weak: return record::Link::weak;
    default: return record::Link::none;
  }
}

bool is_destroyed(Address address, const Type& type) {
  const auto& pointers = record::immortal<Destroyed>().pointers;
  const auto found = pointers.find(address);
  const Address pointer = pointer_in(address, type);
  return found != pointers.end() && (pointer == 0 || pointer == found->second);
}

void set_destroyed(Address holder, const Type& type, bool destroyed) {
  auto& pointers = record::immortal<Destroyed>().pointers;
  if (destroyed) {
    pointers[holder] = pointer_in(holder, type);
  } else {
    pointers.erase(holder);
  }
}

void compare_counts(Object& object, const Look& look) {
  if (object.counts == 0) return;
  const auto bytes = read_from_heap(extent_of_counts(object.counts));
  if (!bytes) return;
  const auto [strong, weak] = read_counts(*bytes);
  if (strong == object.strong && weak == object.weak) return;
  object.strong = strong;
  object.weak = weak;
  record::Event event = record::Event::late("count");
  event.number("id", object.id).number("strong", strong).number("weak", weak);
  event.at(look.changed_at).write();
  if (strong != 0) return;
  object.counts = 0;
  if (object.type != nullptr && !needs_destructor(*object.type)) {
    expire(object, record::Cause::last_owner, look.changed_at);
    leave_remains_of(object, record::Cause::last_owner);
  }
}

void compare_all_counts(const Look& look) {
  auto& counted = counted_objects();
  auto entry = counted.end();
  const std::size_t most = counted.size() > 4 * kMostCompared ? kMostCompared / 8 : kMostCompared;
  for (std::size_t i = 0; i < most && entry != counted.begin(); ++i) --entry;
  while (entry != counted.end()) {
    Object& object = *entry->second;
    if (object.thread == this_thread().number) compare_counts(object, look);
    entry = object.counts == 0 ? counted.erase(entry) : std::next(entry);
  }
}

}  // namespace lifeline::probe
