#include "probe/objects/holders.hpp"

#include <algorithm>
#include <optional>
#include <ranges>
#include <string>

#include "lifeline/object/tracing.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/objects/thread.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/blocks.hpp"

namespace lifeline::probe {
namespace {

using record::HolderHome;

// As for the comparing of variables, this keeps large programs linear.
constexpr std::size_t kSearchedCalls = 16;

std::string index_text(std::size_t index) { return "[" + std::to_string(index) + "]"; }

/// The way from `outer` to a holder, or to a vector, that starts at `address`: ".pets[1]".
std::optional<std::string> path_to_holder(Typed outer, Address address) {
  if (!outer.contains(address)) return std::nullopt;
  const Type& type = *outer.type;
  if (is_library_holder(type) || type.kind == Type::Kind::vector) {
    return outer.address == address ? std::optional<std::string>("") : std::nullopt;
  }
  if (type.kind == Type::Kind::array) {
    const std::size_t index = (address - outer.address) / type.element->size;
    const auto rest =
        path_to_holder({outer.address + index * type.element->size, type.element}, address);
    return rest ? std::optional(index_text(index) + *rest) : std::nullopt;
  }
  for (const auto* parts : {&type.members, &type.bases}) {
    for (const Member& part : *parts) {
      const auto rest = path_to_holder({outer.address + part.offset, part.type}, address);
      if (!rest) continue;
      const bool is_named = type.is_users || part.name == "first" || part.name == "second";
      return is_named && !part.name.empty() ? "." + part.name + *rest : *rest;
    }
  }
  return std::nullopt;
}

/// The instance of a traceable class that `address` is in. It has no type if there is none.
Typed instance_around(Address address) {
  const record::Resident resident = record::resident_at(pointer_to(address));
  if (resident.id == 0 || resident.dead) return {};
  return {address_of(resident.start), debug_info().class_named(resident.type)};
}

/// The parameters and variables that have begun, those of the innermost call first.
template <class Visit>
bool any_local(Visit visit) {
  for (const Call& call :
       this_thread().calls | std::views::reverse | std::views::take(kSearchedCalls)) {
    for (const Local& local : call.function->locals) {
      if (local.is_hidden || !local.in_scope_at(call.frame.code())) continue;
      const Address slot = call.frame.slot_of(local);
      if (visit(local, Typed{local.is_elsewhere ? load(slot) : slot, local.type})) return true;
    }
  }
  return false;
}

HolderHome member_home(record::ObjectId owner, const std::string& path) {
  return {.owner = owner, .name = path.starts_with('.') ? path.substr(1) : path};
}

/// For a holder or a vector that lies in an object or in a variable.
std::optional<HolderHome> declared_home(Address address) {
  if (const auto field = detail::field_at(pointer_to(address)); field && field->is_vector) {
    return HolderHome{.owner = field->owner, .name = field->name};
  }
  const std::vector<Object*> objects = objects_around(address);
  for (const Object* object : objects | std::views::reverse) {
    const auto path = path_to_holder({object->extent.start, object->type}, address);
    if (path && !path->empty() && object->is_live()) return member_home(object->id, *path);
  }
  if (const auto path = path_to_holder(instance_around(address), address)) {
    return member_home(record::resident_at(pointer_to(address)).id, *path);
  }
  std::optional<HolderHome> home;
  any_local([&](const Local& local, Typed typed) {
    const auto path = path_to_holder(typed, address);
    // A result is made in the caller's storage, and an aggregate is noticed after its members.
    const bool may_change = local.is_elsewhere || is_plain(*local.type);
    if (path) home = {.name = local.name + *path, .may_change = may_change};
    return path.has_value();
  });
  for (const Static& variable : debug_info().statics()) {
    if (const auto path = path_to_holder({variable.address(), variable.type}, address)) {
      home = {.name = variable.name + *path};
    }
  }
  return home;
}

/// The vector in `outer` that has an element at `address`. Looks into the instances that `outer`
/// points to as well, if `follows_pointers`.
std::optional<Typed> vector_with(Typed outer, Address address, bool follows_pointers) {
  if (outer.type == nullptr) return std::nullopt;
  const Type& type = *outer.type;
  if (type.kind == Type::Kind::vector) {
    return elements_of(outer.address, type).contains(address) ? std::optional(outer) : std::nullopt;
  }
  if (type.kind == Type::Kind::pointer && follows_pointers) {
    return vector_with(instance_around(load(outer.address)), address, false);
  }
  for (const auto* parts : {&type.members, &type.bases}) {
    for (const Member& part : *parts) {
      const Typed inner{outer.address + part.offset, part.type};
      if (const auto found = vector_with(inner, address, follows_pointers)) return found;
    }
  }
  return std::nullopt;
}

std::optional<Typed> vector_around(Address address, bool is_new) {
  std::optional<Typed> found;
  const auto search = [&](Typed typed) {
    found = vector_with(typed, address, true);
    return found.has_value();
  };
  // A vector that has been destroyed still has its pointers, so the one at work is asked first.
  for (const HiddenCall& call : is_new ? this_thread().hidden_calls() : std::vector<HiddenCall>()) {
    const Type* subject = call.function->subject;
    if (subject != nullptr && subject->kind == Type::Kind::vector)
      return Typed{call.subject, subject};
  }
  if (any_local([&](const Local& /*local*/, Typed typed) { return search(typed); })) return found;
  for (const Static& variable : debug_info().statics()) {
    if (search({variable.address(), variable.type})) return found;
  }
  for (const Object* object : newest_objects(kMostCompared)) {
    const bool is_readable =
        object->thread == this_thread().number && object->storage != Storage::unknown;
    if (is_readable && search({object->extent.start, object->type})) return found;
  }
  return std::nullopt;
}

std::optional<HolderHome> element_home(Address address, bool is_new) {
  const auto block = block_around(address);
  const auto vector = block ? vector_around(address, is_new) : std::nullopt;
  if (!block || !vector || vector->type->element->size == 0) return std::nullopt;
  const Type& element = *vector->type->element;
  const std::size_t index = (address - block->extent.start) / element.size;
  const auto path = path_to_holder({block->extent.start + index * element.size, &element}, address);
  if (!path) return std::nullopt;
  auto home = declared_home(vector->address);
  if (!home) home = element_home(vector->address, false);
  if (!home) return HolderHome{.may_change = true};
  home->name += index_text(index) + *path;
  home->may_change = true;  // The vector may be moved as a whole.
  return home;
}

}  // namespace

HolderHome find_holder(Address address, bool is_new) {
  if (auto home = declared_home(address)) return std::move(*home);
  if (this_thread().is_on_stack(address)) return {.is_temporary = true, .may_change = true};
  return element_home(address, is_new).value_or(HolderHome{});
}

}  // namespace lifeline::probe
