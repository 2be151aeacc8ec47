#include "probe/objects/value.hpp"

#include <link.h>

#include <algorithm>
#include <span>
#include <unordered_map>

#include "lifeline/object/tracing.hpp"
#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/blocks.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/object.hpp"

namespace lifeline::probe {
namespace {

using Kind = Type::Kind;

// The layouts read here are those of libstdc++'s ABI.
constexpr std::size_t kWord = sizeof(Address);
constexpr std::size_t kLongestText = 201;

struct Destroyed {
  std::unordered_map<Address, Address> pointers;  // What each holder pointed to at its end.
};

Address pointer_in(Address address, const Type& type) {
  return load(type.kind == Kind::unique ? address + type.size - kWord : address);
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

/// The string literal at `address`, if that is in the program's read-only data.
std::optional<std::string_view> literal_at(Address address) {
  struct SegmentSearch {
    Address address;
    Extent rest;
  } search{address, {}};
  dl_iterate_phdr(
      [](dl_phdr_info* program, std::size_t /*size*/, void* argument) {
        auto& [wanted, rest] = *static_cast<SegmentSearch*>(argument);
        for (const auto& header : std::span(program->dlpi_phdr, program->dlpi_phnum)) {
          const Extent segment{program->dlpi_addr + header.p_vaddr, header.p_filesz};
          if (header.p_type == PT_LOAD && (header.p_flags & PF_W) == 0 &&
              segment.contains(wanted)) {
            rest = {wanted, std::min(segment.end() - wanted, kLongestText)};
          }
        }
        return 1;
      },
      &search);
  if (search.rest.size == 0) return std::nullopt;
  const std::string_view text = bytes_of(search.rest);
  return text.substr(0, text.find('\0'));
}

std::optional<Value> string_at(Address address) {
  const Extent text{load(address), std::min(load(address + kWord), kLongestText)};
  if (text.start == address + 2 * kWord && text.size < 2 * kWord) {
    return Value{detail::quoted(bytes_of(text))};
  }
  const auto copy = read_from_heap(text);
  return copy ? std::optional(Value{detail::quoted(*copy)}) : std::nullopt;
}

std::optional<Value> vector_at(Address address, const Type& type) {
  const Extent elements = elements_of(address);
  if (elements.start != load(address) || type.element->size == 0) return std::nullopt;
  const std::size_t count = elements.size / type.element->size;
  const std::size_t room = (load(address + 2 * kWord) - elements.start) / type.element->size;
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
      whole.counts = load(address + kWord);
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
    if (const auto text = literal_at(pointer)) return {detail::quoted(*text)};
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
    default: break;
  }
  if (link_of(type) != record::Link::none) return pointer_at(address, type, look);
  return Value{number_at(address, type)};
}

Extent elements_of(Address address) {
  const Address first = load(address);
  const Address last = load(address + kWord);
  const auto block = block_around(first);
  const bool is_sound = block && !block->is_freed && first <= last && last <= block->extent.end();
  return is_sound ? Extent{first, last - first} : Extent{};
}

record::Link link_of(const Type& type) {
  switch (type.kind) {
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
  const auto bytes = read_from_heap({object.counts + kWord, 2 * sizeof(std::uint32_t)});
  if (!bytes) return;
  const auto strong = load<std::uint32_t>(address_of(bytes->data()));
  // The shared_ptrs together hold one weak count, until the object has been destroyed.
  const auto weak =
      std::max(load<std::uint32_t>(address_of(bytes->data()) + sizeof strong), 1U) - 1;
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
  }
}

}  // namespace lifeline::probe
