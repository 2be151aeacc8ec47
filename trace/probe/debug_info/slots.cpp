#include "probe/debug_info/slots.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <vector>

namespace lifeline::probe {
namespace {

struct NamedSlot {
  Slot slot;
  std::string_view name;
  std::size_t line = 0;
};
using NamedSlots = std::vector<NamedSlot>;

std::size_t take_number(std::string_view& text) {
  std::size_t number = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  text.remove_prefix(std::min(static_cast<std::size_t>(end - text.data()) + 1, text.size()));
  return number;
}

/// "2 48 4 4 t:14 64 8 9 <unknown>": the count, and each one's offset, size, and name and line with
/// their length.
NamedSlots parse_slots(std::string_view text) {
  NamedSlots slots(take_number(text));
  for (NamedSlot& named : slots) {
    named.slot.offset = take_number(text);
    named.slot.size = take_number(text);
    const std::size_t length = take_number(text);
    std::string_view label = text.substr(0, length);
    named.name = label.substr(0, label.find(':'));
    label.remove_prefix(std::min(named.name.size() + 1, label.size()));
    named.line = take_number(label);
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return slots;
}

/// Null unless exactly one slot has the local's name and line.
const NamedSlot* slot_named(const NamedSlots& slots, const Local& local) {
  const auto is_its = [&](const NamedSlot& named) {
    return named.name == local.name && static_cast<int>(named.line) == local.where.line &&
           named.slot.size == local.type->size;
  };
  return std::ranges::count_if(slots, is_its) == 1 ? &*std::ranges::find_if(slots, is_its)
                                                   : nullptr;
}

const NamedSlot* slot_at(const NamedSlots& slots, const Local& local, std::ptrdiff_t shift) {
  const auto found = std::ranges::find_if(slots, [&](const NamedSlot& named) {
    return static_cast<std::ptrdiff_t>(named.slot.offset) == local.frame_offset + shift &&
           named.slot.size == local.type->size &&
           (named.name == local.name || named.name == "<unknown>");
  });
  return found != slots.end() ? &*found : nullptr;
}

/// DWARF's register points just past the slots, after a gap of 32 bytes or more. Returns its
/// distance from their start: the least by which each local that has such a place matches a slot.
std::optional<std::ptrdiff_t> shift_of(const NamedSlots& slots, const std::vector<Local>& locals) {
  constexpr std::ptrdiff_t kStep = 32;
  constexpr std::ptrdiff_t kWidestGap = 512;
  if (slots.empty()) return std::nullopt;
  const auto end = static_cast<std::ptrdiff_t>(slots.back().slot.offset + slots.back().slot.size);
  for (std::ptrdiff_t shift = end / kStep * kStep + kStep; shift <= end + kWidestGap;
       shift += kStep) {
    const auto matches = [&](const Local& local) {
      return local.place != Local::Place::by_register || slot_at(slots, local, shift) != nullptr;
    };
    if (std::ranges::all_of(locals, matches)) return shift;
  }
  return std::nullopt;
}

}  // namespace

void read_slots(std::string_view text, Function& function) {
  const NamedSlots slots = parse_slots(text);
  const auto shift = shift_of(slots, function.locals);
  for (Local& local : function.locals) {
    if (local.place == Local::Place::in_frame) continue;
    const bool is_by_register = local.place == Local::Place::by_register;
    const NamedSlot* named =
        is_by_register && shift ? slot_at(slots, local, *shift) : slot_named(slots, local);
    local.place = named != nullptr ? Local::Place::in_slot : Local::Place::unknown;
    if (named != nullptr) local.frame_offset = static_cast<std::ptrdiff_t>(named->slot.offset);
    // In a frame that is realigned, every place is given by a register.
    function.has_lost_locals |= is_by_register && named == nullptr;
  }
  std::erase_if(function.locals,
                [](const Local& local) { return local.place == Local::Place::unknown; });
  for (const NamedSlot& named : slots) {
    const auto local = std::ranges::find_if(function.locals, [&](const Local& one) {
      return one.place == Local::Place::in_slot &&
             static_cast<std::size_t>(one.frame_offset) == named.slot.offset;
    });
    function.slots.push_back(
        {named.slot.offset, named.slot.size, local != function.locals.end() ? &*local : nullptr});
  }
}

}  // namespace lifeline::probe
