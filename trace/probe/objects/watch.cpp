#include "probe/objects/watch.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "lifeline/record/event.hpp"
#include "probe/library/layouts.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/object.hpp"
#include "probe/objects/touches.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using Kind = Type::Kind;
using record::Event;
using record::Link;

constexpr std::size_t kMostItems = 64;

/// Whether its value lies partly outside its own bytes.
bool is_from_library(const Type& type) {
  return type.kind == Kind::string || type.kind == Kind::vector || type.is_smart_pointer();
}

bool is_awaited(const Type& type) {
  return is_plain(type) && !is_empty(type) && !type.is_record_value && can_appear_unseen(type) &&
         type.size <= kLongestMarking;
}

/// Says once why changes have no line.
void note_if_unplaced(const Look& look) {
  static bool has_said_so = false;
  if (look.changed_at.is_known() || !has_missed_lines() || std::exchange(has_said_so, true)) {
    return;
  }
  const std::string text = "A line has run more than " + std::to_string(kMostLooksAtOneLine) +
                           " times. From then on its changes have no line, and several may show as "
                           "one. Its accesses are still checked.";
  Event::late("note").text("text", text).write();
}

Event& add_value(Event& event, const Value& value) {
  return value.id != 0 ? event.number("target", value.id) : event.text("value", value.text);
}

Event& add_link(Event& event, const Type& type) {
  return link_of(type) != Link::none ? event.text("link", name_of(link_of(type))) : event;
}

/// Most values are a word or half of one, and calling memcmp for them would be most of a look.
[[gnu::always_inline]] inline bool has_same_bytes(const Watch& watch) {
  const std::size_t size = watch.type->size;
  if (size != watch.bytes.size()) return false;
  const Address seen = address_of(watch.bytes.data());
  if (size == 4) return load<std::uint32_t>(watch.address) == load<std::uint32_t>(seen);
  if (size == 8) return load<std::uint64_t>(watch.address) == load<std::uint64_t>(seen);
  return bytes_of(watch.extent()) == watch.bytes;
}

[[gnu::always_inline]] inline bool is_unchanged(const Watch& watch) {
  const Object* target = watch.shown.target;
  return watch.is_settled && has_same_bytes(watch) && (target == nullptr || target->is_live());
}

/// Whether a smart pointer whose bytes are as they were still has its value, and has nothing new
/// to tell about its object's counts.
bool still_points_there(const Watch& watch) {
  Object* target = watch.shown.target;
  return watch.type->is_smart_pointer() && target != nullptr && target->type != nullptr &&
         target->state == Object::State::alive &&
         (watch.type->kind == Kind::unique || target->root().counts != 0) &&
         !is_destroyed(watch.address, *watch.type);
}

/// Brings `watch.shown` up to date, and returns whether it changed.
bool refresh(Watch& watch, const Look& look) {
  if (is_unchanged(watch)) return false;
  const Type& type = *watch.type;
  const Object* target = watch.shown.target;
  const bool same_bytes = has_same_bytes(watch);
  if (same_bytes && still_points_there(watch)) return false;
  const auto value = value_at(watch.address, type, look);
  if (!value) return false;
  watch.bytes = bytes_of(watch.extent());
  const bool may_find_more =
      value->target != nullptr
          ? value->target->type == nullptr
          : value->text != "null" && type.element != nullptr && is_plain(*type.element);
  const bool is_short_text = type.kind == Kind::string && is_short_string(watch.address);
  watch.is_settled = is_short_text || (!is_from_library(type) && !may_find_more);
  // A pointer that has outlived its object still leads to that one, until another takes its place.
  const bool dangles = same_bytes && target != nullptr && value->id == 0;
  // One that was set before is not led to an object by that object's end.
  const bool finds_dead =
      same_bytes && watch.shown != Value{} && value->target != nullptr && !value->target->is_live();
  if (finds_dead || (dangles && value->text != kDestroyedText) || *value == watch.shown)
    return false;
  watch.was_not_null |=
      watch.shown.text != "null" && watch.shown.text != kUnsetText && watch.shown != Value{};
  watch.shown = *value;
  watch.changed_at = look.changed_at;
  return true;
}

void await_object(Watch& watch, const Look& look) {
  const std::string_view bytes = bytes_of(watch.extent());
  if (bytes == watch.bytes || watch.extent().overlaps(look.spared)) return;
  // While an object is there, and as it ends, a change is that object's own.
  const bool was_occupied = watch.is_settled;
  watch.is_settled = live_object_at(watch.address, *watch.type) != nullptr;
  if (!watch.is_settled && !was_occupied && !has_been_occupied(watch.address, *watch.type)) {
    watch.is_settled = find_object(watch.address, *watch.type, Need::written) != nullptr;
  }
  watch.bytes = bytes;
}

void record_field(Object& object, Watch& watch) {
  watch.number = ++object.fields;
  Event event = Event::late("field");
  event.number("id", object.id).number("field", watch.number - 1).text("name", watch.name);
  add_value(add_link(event, *watch.type), watch.shown).write();
}

void record_set(const Object& object, const Watch& watch, const Look& look) {
  note_if_unplaced(look);
  Event event = Event::late("set");
  event.number("id", object.id).number("field", watch.number - 1);
  add_value(event, watch.shown).at(look.changed_at).write();
}

/// Points the items at the vector's present elements, and returns how many of them there are.
std::size_t follow_items(Watch& watch) {
  const Type* item = watch.type->kind == Kind::vector ? watch.type->element : nullptr;
  if (item == nullptr || !item->is_smart_pointer() || !holds_plain(*item)) return 0;
  const Extent elements = elements_of(watch.address, *watch.type);
  const std::size_t count = std::min(elements.size / item->size, kMostItems);
  for (std::size_t i = 0; i < count; ++i) {
    if (i == watch.items.size()) {
      watch.items.push_back({watch.name + "[" + std::to_string(i) + "]", 0, item});
    }
    watch.items[i].address = elements.start + i * item->size;
  }
  return count;
}

void add_watches(std::vector<Watch>& watches, const Type& part, Address address) {
  if (part.is_union || !part.is_users) return;
  for (const Member& base : part.bases) add_watches(watches, *base.type, address + base.offset);
  for (const Member& member : part.members) {
    const bool is_shown = has_value(*member.type) && member.name != "temporary";
    if (is_shown || is_awaited(*member.type)) {
      watches.push_back({member.name, address + member.offset, member.type});
    }
  }
}

/// Has the access hooks note what touches a new object, in place of whatever was there.
void mark_watched(const Object& object, const Type& part, Address address) {
  const Extent data{address, std::clamp<std::size_t>(data_size(part), 1, kLongestMarking)};
  if (!is_empty(part) || object.owner == nullptr) {
    if (first_unusable(data)) clear_remains(data);
    if (is_plain(part)) set_state_unless_forbidden(data, ByteState::watched);
  }
}

/// Has a read of a member reported until something has been written to it.
void mark_unbuilt(const Type& part, Address address) {
  if (part.is_union || !part.is_users) return;
  for (const Member& base : part.bases) mark_unbuilt(*base.type, address + base.offset);
  for (const Member& member : part.members) {
    const Type& type = *member.type;
    const Extent extent{address + member.offset, data_size(type)};
    // A single byte that a compiled library has written may happen to look unset.
    const bool is_checked = has_value(type) ? type.size > 1 || type.kind == Kind::boolean
                                            : type.has_constructor || needs_destructor(type);
    if (is_checked && extent.size <= kLongestMarking && is_unset(extent)) {
      set_state_unless_forbidden(extent, ByteState::vacant);
    }
  }
}

/// Whether a variable that is not shown yet has come to hold something worth showing.
bool is_telling(const Watch& watch) {
  const Type& type = *watch.type;
  if (watch.shown.target != nullptr) return true;
  if (watch.shown.id != 0 && type.kind == Kind::pointer) return true;  // An instance, by its base.
  // A smart pointer is null for a while as it is being made.
  if (holds_plain(type)) return watch.shown.text != "null" && watch.shown.text != "empty";
  return watch.shown.text == "null" && type.element != nullptr && is_plain(*type.element);
}

void record_variable(Watch& watch, const Look& look) {
  const bool is_new = watch.number == 0;
  if (is_new) watch.number = next_variable_number();
  note_if_unplaced(look);
  Event event = Event::late("variable");
  event.number("variable", watch.number).text("name", watch.name).flag("plain");
  add_value(add_link(event, *watch.type), watch.shown);
  if (is_new && watch.local != nullptr && watch.local->is_parameter) event.flag("parameter");
  event.at(look.changed_at).write();
}

}  // namespace

bool has_value(const Type& type) {
  if (type.kind == Kind::other || type.kind == Kind::array || type.kind == Kind::structure) {
    return false;
  }
  return is_from_library(type) || type.kind == Kind::mutex ||
         (type.size > 0 && type.size <= sizeof(std::uint64_t));
}

bool is_worth_watching(const Type& type) {
  if (type.kind == Kind::pointer) return type.element == nullptr || !is_traceable(*type.element);
  if (type.kind == Kind::reference) return type.element != nullptr && is_plain(*type.element);
  return holds_plain(type) || is_awaited(type);
}

void watch_members(Object& object, const Type& part, Address address, Contents contents) {
  std::vector<Watch> watches;
  add_watches(watches, part, address);
  mark_watched(object, part, address);
  for (Watch& watch : watches) {
    const Type& type = *watch.type;
    const bool is_zero = bytes_of(watch.extent()).find_first_not_of('\0') == std::string_view::npos;
    const bool is_kept =
        contents == Contents::leftovers_or_zeros &&
        (is_zero || object.storage == Storage::unknown || object.storage == Storage::store) &&
        !is_from_library(type);
    if (contents != Contents::made && !is_kept && type.kind != Kind::mutex)
      mark_unset(watch.extent());
    if (contents != Contents::made && holds_plain(type)) set_destroyed(watch.address, type, false);
    if (has_value(type)) {
      watch.shown = {std::string(kUnsetText)};
      // What a lambda refers to is a step of its own, as is what it copies.
      const bool is_link = part.is_closure && contents == Contents::made &&
                           (type.kind == Kind::reference || type.kind == Kind::pointer) &&
                           type.element != nullptr && is_plain(*type.element);
      if (!is_link) refresh(watch, {});
      record_field(object, watch);
      if (is_link) compare_member(object, watch, {part.where});
    } else if (contents == Contents::made && !type.has_constructor && !needs_destructor(type)) {
      watch.bytes.assign(type.size, kUnsetByte);
    } else {
      watch.bytes = bytes_of(watch.extent());
    }
    object.watches.push_back(std::move(watch));
  }
  if (contents != Contents::made) mark_unbuilt(part, address);
}

void compare_member(Object& object, Watch& watch, const Look& look) {
  if (watch.number == 0) {
    watch.shown = {std::string(kUnsetText)};
    record_field(object, watch);
  }
  const bool had_target = watch.shown.id != 0;
  if (refresh(watch, look) && (had_target || watch.shown.text != kDestroyedText)) {
    record_set(object, watch, look);
  }
  const std::size_t count = follow_items(watch);
  for (std::size_t i = 0; i < watch.items.size(); ++i) {
    Watch& item = watch.items[i];
    if (i < count) {
      compare_member(object, item, look);
    } else if (item.shown.text != kDestroyedText) {
      item.shown = {std::string(kDestroyedText)};
      record_set(object, item, look);
    }
  }
}

void compare_members(Object& object, const Look& look) {
  const bool is_ending = object.state == Object::State::destroying;
  for (Watch& watch : object.watches) {
    if (is_unchanged(watch) && watch.items.empty()) continue;
    const Type& type = *watch.type;
    // Value-initialisation writes its zeros just ahead of the constructor that they belong to.
    if (object.state == Object::State::building && watch.extent().overlaps(look.spared)) continue;
    if (!has_value(type)) {
      if (!is_ending) await_object(watch, look);
    } else if (!is_ending || !is_from_library(type) || holds_plain(type)) {
      // The ends of the library's other members go unseen.
      compare_member(object, watch, look);
    }
  }
}

void settle_members(Object& object) {
  if (object.was_constructed || std::exchange(object.is_settled, true)) return;
  for (Watch& watch : object.watches) {
    if (has_value(*watch.type) || watch.is_settled) continue;
    watch.bytes.assign(watch.type->size, kUnsetByte);
    await_object(watch, {});
    if (Object* member = live_object_at(watch.address, *watch.type)) settle_members(*member);
  }
}

void compare_variable(Watch& watch, const Look& look) {
  const bool had_target = watch.shown.id != 0;
  if (refresh(watch, look)) {
    const Value& value = watch.shown;
    const bool is_gone = value.text == kDestroyedText || value.text == kUnsetText;
    if (is_gone ? had_target : watch.number != 0 || is_telling(watch)) record_variable(watch, look);
    if (is_gone && watch.number != 0) {
      Event event = Event::late("forget");
      event.number("variable", std::exchange(watch.number, 0)).at(look.changed_at).write();
    }
  }
  const std::size_t count = follow_items(watch);
  for (std::size_t i = 0; i < watch.items.size(); ++i) {
    if (i < count) {
      compare_variable(watch.items[i], look);
    } else {
      forget_variable(watch.items[i], look.changed_at);
    }
  }
}

void forget_variable(Watch& watch, record::Where where) {
  for (Watch& item : watch.items) forget_variable(item, where);
  if (watch.number == 0) return;
  Event::late("forget").number("variable", std::exchange(watch.number, 0)).at(where).write();
  watch.shown = {};
  watch.is_settled = watch.was_not_null = false;
  watch.was_forgotten = true;
}

std::uint64_t next_variable_number() {
  static std::atomic<std::uint64_t> next = 1;
  return next++;
}

}  // namespace lifeline::probe
