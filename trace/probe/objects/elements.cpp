#include "probe/objects/elements.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <ranges>
#include <span>

#include "lifeline/record/immortal.hpp"
#include "probe/library/layouts.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/thread.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using Family = Type::Family;

constexpr std::size_t kMostElementPointers = 64;

struct ElementPointer {
  Watch watch;
  Object* holder;  // Null if the container is a variable.
  std::uint64_t thread;
};

std::map<Address, ElementPointer>& element_pointers() {
  return record::immortal<std::map<Address, ElementPointer>>();
}

bool works_on_library_class(const HiddenCall& call) {
  const Type* type = call.function->subject;
  return type != nullptr && !type->is_users && !type->is_smart_pointer();
}

/// The key of the pair that is being made around `address`.
std::optional<std::string> key_of(Address address, std::span<const HiddenCall> hidden) {
  for (const HiddenCall& call : hidden) {
    const Type* pair = call.function->subject;
    if (pair == nullptr || !pair->name.starts_with("std::pair<") || pair->members.size() != 2 ||
        call.subject + pair->members[1].offset != address) {
      continue;
    }
    const Type& key = *pair->members[0].type;
    if (!has_value(key) || link_of(key) != record::Link::none) break;
    if (const auto value = value_at(call.subject, key, {})) return value->text;
  }
  return std::nullopt;
}

/// Where the element that a list or a deque is making goes, if that is at one of its ends.
std::optional<std::string> position_of(const Type& element, std::span<const HiddenCall> hidden) {
  for (const HiddenCall& call : hidden) {
    const Type* container = call.function->subject;
    if (container == nullptr || !container->is_container()) continue;
    const std::string_view function = call.function->name;
    if (function.starts_with("push_front") || function.starts_with("emplace_front")) return "0";
    const bool is_plain_layout =
        container->name.starts_with("std::list<") || container->name.starts_with("std::deque<");
    if (is_plain_layout && container->bases.size() == 1 &&
        (function.starts_with("push_back") || function.starts_with("emplace_back"))) {
      return std::to_string(length_of(call.subject, *container, element.size));
    }
  }
  return std::nullopt;
}

/// The name of a `type` at `address` that a map, a list or a deque is making in its `block`.
std::optional<Label> label_of_new_element(Address address, const Type& type, const Block& block,
                                          std::span<const HiddenCall> hidden) {
  const Family family = block.user != nullptr ? block.user->family : Family::none;
  const auto container = std::ranges::find(
      hidden, block.user, [](const HiddenCall& call) { return call.function->subject; });
  if (container == hidden.end()) return std::nullopt;
  // A list is filled through the constructors of what contains the element, like a pair.
  const bool is_part = std::any_of(hidden.begin(), container, [&](const HiddenCall& call) {
    return call.function->subject != nullptr && call.function->subject->size > type.size &&
           Typed{call.subject, call.function->subject}.contains(address);
  });
  std::optional<std::string> index;
  if (family == Family::map) index = key_of(address, hidden);
  if ((family == Family::list || family == Family::deque) && !is_part) {
    index = position_of(type, hidden);
  }
  // A stack or a queue has its deque at its own address.
  for (const HiddenCall& call : hidden | std::views::reverse) {
    if (!index || !works_on_library_class(call) || call.subject != container->subject) continue;
    if (auto label = label_of(call.subject, *call.function->subject)) {
      return Label{label->name + "[" + *index + "]", label->holder};
    }
  }
  return std::nullopt;
}

std::optional<Label> label_in_vector(const ObjectLocation& location, const Block& block,
                                     std::span<const HiddenCall> hidden) {
  for (const HiddenCall& call : hidden) {
    const Type* vector = call.function->subject;
    if (vector == nullptr || vector->kind != Type::Kind::vector || vector->element != location.type)
      continue;
    const Label label = label_of(call.subject, *vector).value_or(Label{"vector"});
    const std::size_t index = (location.extent.start - block.extent.start) / location.type->size;
    return Label{label.name + "[" + std::to_string(index) + "]", label.holder};
  }
  return std::nullopt;
}

std::optional<Label> label_in_any_container(const Type& type, std::span<const HiddenCall> hidden) {
  for (const HiddenCall& call : hidden | std::views::reverse) {
    const Function& function = *call.function;
    if (function.result != nullptr && function.result->is_smart_pointer()) break;
    if (const auto label = works_on_library_class(call) ? label_of(call.subject, *function.subject)
                                                        : std::nullopt) {
      return Label{label->name + "(" + type.name + ")", label->holder};
    }
  }
  return std::nullopt;
}

void compare_element_pointer(ElementPointer& pointer, const Look& look) {
  if (pointer.holder == nullptr) {
    compare_variable(pointer.watch, look);
  } else if (pointer.holder->is_live()) {
    compare_member(*pointer.holder, pointer.watch, look);
  }
}

}  // namespace

void name_element(ObjectLocation& location, const Block& block) {
  const auto hidden = this_thread().hidden_calls();
  auto label = label_in_vector(location, block, hidden);
  if (!label) label = label_of_new_element(location.extent.start, *location.type, block, hidden);
  if (!label) label = label_in_any_container(*location.type, hidden);
  location.origin = Origin::element;
  location.name = label ? label->name : "element";
  location.holder = label ? label->holder : nullptr;
}

void watch_element_pointer(Address address, const Type& type) {
  const auto block = block_around(address);
  if (!block || element_pointers().size() >= kMostElementPointers || is_element_pointer(address))
    return;
  const auto label = label_of_new_element(address, type, *block, this_thread().hidden_calls());
  if (!label) return;
  // As a member, its name follows that of its holder.
  const std::string name = label->name.substr(label->name.starts_with('.') ? 1 : 0);
  element_pointers().emplace(
      address, ElementPointer{{name, address, &type}, label->holder, this_thread().number});
}

void end_element_pointer(Address address, const Look& look) {
  if (auto entry = element_pointers().extract(address)) {
    compare_element_pointer(entry.mapped(), look);
  }
}

bool is_element_pointer(Address address) { return element_pointers().contains(address); }

void compare_element_pointers(const Look& look) {
  std::erase_if(element_pointers(), [](const auto& entry) {
    return state_at(entry.first) == ByteState::forbidden;  // It has ended out of sight.
  });
  for (ElementPointer& pointer : element_pointers() | std::views::values) {
    if (pointer.thread == this_thread().number) compare_element_pointer(pointer, look);
  }
}

}  // namespace lifeline::probe
