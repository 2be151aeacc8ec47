#include "probe/debug_info/slots.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

namespace lifeline::probe {
namespace {

struct NamedSlot {
  Slot slot;
  std::string_view name;
};

std::size_t take_number(std::string_view& text) {
  std::size_t number = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  text.remove_prefix(std::min(static_cast<std::size_t>(end - text.data()) + 1, text.size()));
  return number;
}

/// "2 48 4 4 t:14 64 8 9 <unknown>": the count, and each one's offset, size, and name with its
/// length.
std::vector<NamedSlot> parse_slots(std::string_view text) {
  std::vector<NamedSlot> slots(take_number(text));
  for (NamedSlot& named : slots) {
    named.slot.offset = take_number(text);
    named.slot.size = take_number(text);
    const std::size_t length = take_number(text);
    named.name = text.substr(0, std::min(length, text.find(':')));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return slots;
}

const NamedSlot* slot_at(const std::vector<NamedSlot>& slots, const Local& local,
                         std::ptrdiff_t shift) {
  const auto found = std::ranges::find_if(slots, [&](const NamedSlot& named) {
    return static_cast<std::ptrdiff_t>(named.slot.offset) == local.frame_offset + shift &&
           (named.name == local.name || named.name == "<unknown>") &&
           (named.slot.size == local.type->size || named.name == local.name);
  });
  return found != slots.end() ? &*found : nullptr;
}

/// The register points just past the slots. Returns its distance from their start: the one by which
/// the most locals match their slots.
std::ptrdiff_t shift_of(const std::vector<NamedSlot>& slots, const std::vector<Local>& locals) {
  const auto moved = std::ranges::count_if(locals, &Local::is_in_slot);
  std::ptrdiff_t best = 0;
  std::ptrdiff_t most = 0;
  for (const Local& local : locals) {
    for (const NamedSlot& named : slots) {
      const auto shift = static_cast<std::ptrdiff_t>(named.slot.offset) - local.frame_offset;
      if (!local.is_in_slot || slot_at(slots, local, shift) != &named) continue;
      const auto matched = std::ranges::count_if(locals, [&](const Local& other) {
        return other.is_in_slot && slot_at(slots, other, shift) != nullptr;
      });
      if (matched > most || (matched == most && named.name == local.name)) best = shift;
      most = std::max(most, matched);
      if (most == moved && named.name == local.name) return best;
    }
  }
  return best;
}

}  // namespace

void read_slots(std::string_view text, Function& function) {
  const std::vector<NamedSlot> slots = parse_slots(text);
  const std::ptrdiff_t shift = shift_of(slots, function.locals);
  const auto is_lost = [&](const Local& local) {
    return local.is_in_slot && slot_at(slots, local, shift) == nullptr;
  };
  function.has_lost_locals |= std::erase_if(function.locals, is_lost) > 0;
  for (const NamedSlot& named : slots) function.slots.push_back(named.slot);
  for (Local& local : function.locals) {
    if (!local.is_in_slot) continue;
    const auto index = static_cast<std::size_t>(slot_at(slots, local, shift) - slots.data());
    function.slots[index].local = &local;
    local.frame_offset += shift;
  }
}

}  // namespace lifeline::probe
