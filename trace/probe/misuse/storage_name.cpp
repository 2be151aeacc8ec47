#include "probe/misuse/storage_name.hpp"

#include <ranges>

#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/blocks.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;

std::string full_name_of(const Object& object) {
  const Object* outer = object.owner != nullptr ? object.owner : object.holder;
  return outer != nullptr ? full_name_of(*outer) + object.name : object.name;
}

std::optional<StorageName> name_in_slot(Address address) {
  const SlotArea* area = this_thread().slots_around(address);
  const Slot* slot = area != nullptr ? area->slot_around(address) : nullptr;
  if (slot == nullptr) return std::nullopt;
  StorageName name{.origin = Origin::temporary, .storage = "stack"};
  name.whole.address = area->extent_of(*slot).start;
  if (const Local* local = slot->local; local != nullptr && !local->is_hidden) {
    name.name = local->name;
    name.origin = local->is_parameter ? Origin::parameter : Origin::variable;
    name.made = local->where;
    name.whole.type = local->type;
  } else if (const auto objects = objects_around(address);
             !objects.empty() && objects.front()->extent.size == slot->size) {
    name.whole.type = objects.front()->type;
    name.origin = objects.front()->origin;
    if (name.origin == Origin::parameter) name.name = objects.front()->name;
  }
  return name;
}

std::optional<StorageName> name_in_static(Address address) {
  for (const Static& variable : debug_info().statics()) {
    const Typed whole{variable.address(), variable.type};
    if (!whole.contains(address)) continue;
    return StorageName{.name = variable.name,
                       .origin = Origin::variable,
                       .storage = variable.is_per_thread ? "thread" : "static",
                       .made = variable.where,
                       .whole = whole};
  }
  return std::nullopt;
}

StorageName name_elsewhere(Address address) {
  StorageName name;
  // A store's chunk was not made for what lies in it now.
  if (const auto block = block_around(address); block && !record::slot_at(pointer_to(address))) {
    name.storage = block->kind == Block::Kind::exception ? "exception" : "heap";
    name.origin = block->kind == Block::Kind::exception ? Origin::exception : Origin::allocation;
    name.made = block->object != nullptr ? block->object->allocated_at : line_of(block->site);
    if (const Type* user = block->user; user != nullptr && user->is_smart_pointer()) {
      name.name = "new " + (name.type = user->element->name);
    } else if (user != nullptr) {
      name.type = user->name;
      name.origin = Origin::unknown;
      name.is_contents = true;
    }
  }
  if (const auto instance = record::resident_at(pointer_to(address)); instance.id != 0) {
    name.type = instance.type;
    name.whole = {address_of(instance.start), debug_info().class_named(instance.type)};
  } else if (const auto objects = objects_around(address); !objects.empty()) {
    const Object& object = *objects.front();
    name.name = full_name_of(object);
    name.origin = object.origin;
    name.whole = {object.extent.start, object.type};
    name.is_contents = false;
  }
  return name;
}

/// Why a container that is being destroyed ends.
Cause end_of_container(const StorageName& container, bool is_part) {
  if (container.origin == Origin::temporary) return Cause::statement_end;
  if (container.origin == Origin::element) return Cause::library;
  if (container.origin == Origin::allocation) return Cause::free;
  if (container.storage == "static") return Cause::program_end;
  if (container.storage == "thread") return Cause::thread_end;
  if (container.origin == Origin::unknown) return is_part ? Cause::owner : Cause::unknown;
  return Cause::scope_exit;
}

}  // namespace

StorageName name_storage(Address address) {
  auto found = name_in_slot(address);
  if (!found) found = name_in_static(address);
  StorageName name = found ? *std::move(found) : name_elsewhere(address);
  if (const Type* type = name.whole.type) {
    name.type = type->name;
    name.member = path_to(*type, address - name.whole.address).name;
    if (name.member.starts_with('.')) name.member.erase(0, 1);
  }
  return name;
}

std::optional<StorageName> name_container(Typed container, std::uint64_t calls_before) {
  if (container.type == nullptr) return std::nullopt;
  const SlotArea* area = this_thread().slots_around(container.address);
  if (area != nullptr && area->call > calls_before) return std::nullopt;  // It has been reused.
  StorageName name = name_storage(container.address);
  if (name.origin == Origin::unknown || (name.whole.type == nullptr && area == nullptr)) {
    return std::nullopt;
  }
  const Type* whole = name.whole.type;
  if (whole != nullptr && !name.name.empty()) {
    name.name += path_to(*whole, container.address - name.whole.address, container.type).name;
  }
  name.type = container.type->name;
  name.member.clear();
  name.is_contents = true;
  return name;
}

void tell_ending(const Ending& ending, Misuse& misuse) {
  misuse.ended = line_of(ending.site);
  misuse.ended_via =
      ending.function != nullptr ? ending.function : public_name_of(ending.site.entrance);
  misuse.cause = ending.inner.cause;
  const Type* inner = ending.inner.object.type;
  if (inner == nullptr || !inner->is_container()) return;
  std::optional<StorageName> name = name_container(ending.inner.object, ending.calls_before);
  if (!name && ending.outer.object.address != ending.inner.object.address) {
    misuse.cause = ending.outer.cause;
    const Type* outer = ending.outer.object.type;
    if (outer != nullptr && outer->is_container()) {
      name = name_container(ending.outer.object, ending.calls_before);
    }
  }
  const std::string member = misuse.storage.member;
  misuse.storage =
      name.value_or(StorageName{.type = inner->name, .storage = "heap", .is_contents = true});
  misuse.storage.member = member;
  if (misuse.cause == Cause::scope_exit) {
    misuse.cause = end_of_container(misuse.storage, ending.site.entrance == nullptr);
  }
}

std::string_view public_name_of(const Function* function) {
  if (function == nullptr || function->is_lifelines) return {};
  const std::string_view name = function->qualified_name;
  return name.starts_with('_') || name.find("::_") != std::string_view::npos ? "" : name;
}

}  // namespace lifeline::probe
