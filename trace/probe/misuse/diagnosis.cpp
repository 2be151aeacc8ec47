#include "probe/misuse/diagnosis.hpp"

#include <algorithm>
#include <limits>
#include <ranges>

#include "probe/debug_info/source_text.hpp"
#include "probe/library/layouts.hpp"
#include "probe/misuse/null_pointers.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/misuse/unbuilt.hpp"
#include "probe/misuse/variable_used.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/stack_limit.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/blocks.hpp"
#include "probe/storage/capacity.hpp"
#include "probe/storage/globals.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;
using record::MisuseKind;

constexpr std::uint64_t kAnyCall = std::numeric_limits<std::uint64_t>::max();

Misuse use_of_dead(Address address, Extent dead) {
  return {MisuseKind::dead, address, name_storage(address), variable_leading_to(dead)};
}

Misuse use_of_ended(Address address, Extent dead, const Ending& ending) {
  Misuse misuse = use_of_dead(address, dead);
  tell_ending(ending, misuse);
  return misuse;
}

std::size_t element_size_of(const Type* type) {
  if (type == nullptr) return 0;
  if (type->kind == Type::Kind::string) return 1;
  return type->element != nullptr && type->kind != Type::Kind::reference ? type->element->size : 0;
}

Misuse out_of(Extent allowed, Address address) {
  Misuse misuse{MisuseKind::bounds, address, name_storage(allowed.start),
                variable_leading_to(allowed)};
  if (!misuse.through) misuse.through = variable_leading_to({address, 0});
  misuse.storage.member.clear();
  const Type* whole = misuse.storage.whole.type;
  const Typed through = misuse.through ? misuse.through->variable : Typed{};
  misuse.bounds = {allowed, whole != nullptr && whole->kind == Type::Kind::array
                                ? whole->element->size
                                : element_size_of(through.type)};
  if (through.type != nullptr && through.type->is_container()) {
    misuse.storage = name_container(through, kAnyCall).value_or(misuse.storage);
  }
  // The end of a map or a list is a node with no element, which lies in the container itself.
  if (whole != nullptr && address >= allowed.end()) {
    const Type& last = *path_to(*whole, whole->size - 1).type;
    misuse.is_end = last.family == Type::Family::map || last.family == Type::Family::list ||
                    last.name.starts_with("std::set<") || last.name.starts_with("std::multiset<");
  }
  return misuse;
}

std::optional<Misuse> use_of_remains(const Access& access, const Remains& remains,
                                     Address address) {
  // What contains the dead object may be copied as bytes.
  if (access.extent.start < remains.extent.start ||
      access.extent.end() >
          remains.extent.start +
              std::max(remains.extent.size, remains.type != nullptr ? remains.type->size : 0)) {
    return std::nullopt;
  }
  const bool writes = access.kind == record::Access::write;
  if (writes && remains.proof == Remains::Proof::untouched) return std::nullopt;
  Misuse misuse = use_of_ended(address, remains.extent, remains.ending);
  // The bytes that a destructor has left may be read as raw storage, from outside the object.
  const Type* used = misuse.through ? misuse.through->variable.type : nullptr;
  const bool is_of_class = used != nullptr && used->element != nullptr && used->element->is_users;
  const bool is_raw = !misuse.through || (access.extent.size == 1 && !is_of_class);
  if (remains.proof == Remains::Proof::untouched && misuse.cause == Cause::explicit_call &&
      is_raw && access.method == nullptr && access.entrance == nullptr) {
    return std::nullopt;
  }
  // A constructor of a new optional in the same place writes its value before it says so.
  const bool may_be_construction =
      remains.proof == Remains::Proof::optional && writes &&
      (!misuse.through ||
       (access.entrance != nullptr && access.entrance->action == Function::Action::constructs));
  return may_be_construction ? std::nullopt : std::optional(misuse);
}

Misuse use_of_dead_slot(const SlotArea& area, const Slot& slot, Address address) {
  const Extent extent = area.extent_of(slot);
  Misuse misuse = use_of_dead(address, extent);
  const Address code = code_that_ended(extent);
  const Position position = debug_info().position_at(code);
  const bool is_temporary = slot.local == nullptr && code != 0 && !is_closing_brace(position);
  const bool is_of_inner_block = slot.local != nullptr && !slot.local->scope.empty() && code != 0;
  misuse.cause = is_temporary ? Cause::statement_end : Cause::scope_exit;
  misuse.ended = is_temporary || !area.left_at.is_known() ? position.where : area.left_at;
  if (is_of_inner_block) misuse.ended = end_of_scope(*slot.local);
  if (area.thread == nullptr && !is_temporary && !is_of_inner_block) {
    misuse.returned = area.function->qualified_name;
  }
  return misuse;
}

std::optional<Misuse> diagnose_in_slots(const SlotArea& area, Address address) {
  if (area.function == nullptr || area.function->slots.empty()) return std::nullopt;
  const auto is_dead = [&](const Slot& slot) {
    return area.thread == nullptr || code_that_ended(area.extent_of(slot)) != 0;
  };
  const Slot* inside = area.slot_around(address);
  if (inside != nullptr && !is_dead(*inside)) return std::nullopt;
  // An index can carry an access past a gap, and into another slot.
  const Slot* nearest = inside;
  if (inside == nullptr || !variable_leading_to(area.extent_of(*inside))) {
    for (const Slot& slot : area.function->slots) {
      if (inside == nullptr && (nearest == nullptr || area.extent_of(slot).start <= address))
        nearest = &slot;
    }
    for (const Slot& slot : area.function->slots) {
      const bool is_array = slot.local != nullptr && slot.local->type->kind == Type::Kind::array;
      if (is_array && !is_dead(slot) &&
          (nearest == inside || !variable_leading_to(area.extent_of(*nearest))) &&
          variable_leading_to(area.extent_of(slot))) {
        nearest = &slot;
      }
    }
  }
  if (!is_dead(*nearest)) return out_of(area.extent_of(*nearest), address);
  return use_of_dead_slot(area, *nearest,
                          nearest == inside ? address : area.extent_of(*nearest).start);
}

std::optional<Misuse> diagnose_in_capacity(const Block& block, Address address) {
  const auto spare = spare_byte_at(block.extent, address);
  if (!spare) return std::nullopt;
  if (spare->ending) return use_of_ended(address, block.extent, *spare->ending);
  Misuse misuse = out_of(block.extent, address);
  misuse.bounds = {spare->elements, element_size_of(block.user), true};
  return misuse;
}

Misuse out_of_block(const Block& block, Address address) {
  Misuse misuse = out_of(block.extent, address);
  Bounds bounds = misuse.bounds.value_or(Bounds{block.extent});
  if (const auto spare = spare_byte_at(block.extent, block.extent.end() - 1)) {
    bounds.allowed = spare->elements;
  }
  if (block.user != nullptr && block.user->is_container()) {
    bounds.element_size = element_size_of(block.user);
    if (misuse.through && misuse.through->variable.type != nullptr &&
        misuse.through->variable.type->kind == Type::Kind::string) {
      bounds.allowed = characters_of(misuse.through->variable.address);
    }
    misuse.storage.is_contents = true;
    if (misuse.storage.origin == Origin::element) {
      misuse.storage = {.type = block.user->name, .storage = "heap", .is_contents = true};
    }
  }
  misuse.bounds = bounds;
  return misuse;
}

std::optional<Misuse> diagnose_on_heap(Address address) {
  std::optional<Block> block = block_below(address);
  if (block && !block->is_freed && block->extent.contains(address)) {
    return diagnose_in_capacity(*block, address);
  }
  if (!block || !is_near(*block, address)) block = block_above(address);
  if (!block || !is_near(*block, address)) return std::nullopt;
  // An index can carry an access past the margin, and into the next block or its margin.
  if (const auto before = block_below(block->extent.start - 1);
      before && !before->is_freed && !variable_leading_to(block->extent) &&
      (address < block->extent.start ? is_near(*before, block->extent.start - block->margin - 16)
                                     : variable_leading_to(before->extent).has_value())) {
    block = before;
  }
  if (!block->is_freed) return out_of_block(*block, address);
  return use_of_ended(block->extent.contains(address) ? address : block->extent.start,
                      block->extent, ending_of_block(block->extent.start));
}

std::optional<Misuse> diagnose_forbidden(const Access& access, Address address) {
  Thread& thread = this_thread();
  if (const SlotArea* area = thread.slots_around(address)) {
    // A function may still fetch its result after the hook that says that it is over.
    const bool is_returning = area == thread.last_slots && area->thread == nullptr &&
                              area->function->code.contains(access.code);
    return is_returning || has_own_stacks() ? std::nullopt : diagnose_in_slots(*area, address);
  }
  if (const Call* call = thread.call_around(address)) {
    constexpr std::size_t kGap = 64;
    for (const Extent array : call->arrays) {
      if (Extent{array.start - kGap, array.size + 2 * kGap}.contains(address)) {
        return out_of(array, address);
      }
    }
    return std::nullopt;
  }
  if (const GlobalDescription* global = global_near(address)) {
    if (global->extent.contains(address)) return diagnose_waiting_static(access, address);
    Misuse misuse = out_of(global->extent, address);
    misuse.storage.storage = "static";
    return misuse;
  }
  return diagnose_on_heap(address);
}

/// The remains that the byte belongs to, unless their storage has ended since.
std::optional<Remains> remains_at(Address address) {
  const auto block = block_around(address);
  const SlotArea* area = this_thread().slots_around(address);
  const Slot* slot = area != nullptr ? area->slot_around(address) : nullptr;
  const bool has_ended = (block && (block->is_freed || spare_byte_at(block->extent, address))) ||
                         (area != nullptr && (slot == nullptr || area->thread == nullptr ||
                                              code_that_ended(area->extent_of(*slot)) != 0));
  return has_ended ? std::nullopt : remains_around(address);
}

}  // namespace

std::optional<Misuse> diagnose(const Access& access) {
  if (access.extent.start < kNullPageSize || !is_possible(access.extent.start)) {
    return diagnose_bad_pointer(access);
  }
  Address next = access.extent.start;
  for (ByteState least = ByteState::vacant; next < access.extent.end();) {
    const auto address = first_unusable({next, access.extent.end() - next}, least);
    if (!address) break;
    next = *address + 1;
    if (const auto remains = remains_at(*address)) {
      if (auto misuse = use_of_remains(access, *remains, *address)) return misuse;
      next = remains->extent.end();
    } else if (state_at(*address) == ByteState::vacant) {
      if (auto misuse = diagnose_unbuilt_member(access, *address)) return misuse;
      least = ByteState::forbidden;
    } else if (state_at(*address) == ByteState::forbidden) {
      return diagnose_forbidden(access, *address);
    }
  }
  return std::nullopt;
}

Misuse diagnose_free(Address address) {
  const auto block = block_around(address);
  Misuse misuse{MisuseKind::not_allocated, address, name_storage(address),
                variable_leading_to({address, 0})};
  if (!block || block->extent.start != address) return misuse;
  misuse.kind = block->is_freed ? MisuseKind::freed_twice : MisuseKind::wrong_deallocator;
  if (block->is_freed) tell_ending(ending_of_block(address), misuse);
  return misuse;
}

}  // namespace lifeline::probe
