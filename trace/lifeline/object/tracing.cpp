#include "lifeline/object/tracing.hpp"

#include <array>
#include <charconv>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <utility>

#include "lifeline/object/dialect.hpp"
#include "lifeline/record/event.hpp"
#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/json_text.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/registry.hpp"
#include "lifeline/record/store_trace.hpp"

namespace lifeline::detail {
namespace {

using record::Event;
using record::ObjectId;

struct Classes {
  std::mutex mutex;
  std::set<const ClassInfo*> recorded;
  std::set<const ClassInfo*> laid_out;
};

struct Fields {
  using Key = std::pair<std::uintptr_t, std::string_view>;
  static Key key(FieldKey field) {
    return {reinterpret_cast<std::uintptr_t>(field.address), field.type};
  }

  std::mutex mutex;
  std::map<Key, KnownField> known;
};

void trace_classes(const ClassInfo& type) {
  auto& classes = record::immortal<Classes>();
  const std::lock_guard lock(classes.mutex);
  for (const ClassInfo* level = &type; level->parent != nullptr; level = level->parent) {
    if (!classes.recorded.insert(level).second) return;
    Event event = Event::late("class");
    event.text("name", level->name).text("parent", level->parent->name);
    event.number("size", level->instance_size);
    if (level->levels.destructor == level->name) event.flag("destructor");
    event.write();
  }
}

/// Adds where `address` lies, as far as that is known. Returns whether it is.
bool add_storage(Event& event, const void* address) {
  if (record::add_slot(event, address)) return true;
  if (record::attached_probe == nullptr) return false;
  const std::string_view storage = record::attached_probe->home_of(address).storage;
  if (!storage.empty()) event.text("storage", storage);
  return !storage.empty();
}

ObjectId trace_object(const ClassInfo& type, record::Placing placing = record::Placing::none) {
  trace_classes(type);
  const ObjectId id = record::next_object_id();
  Event event("object");
  event.number("id", id).text("type", type.name).text("name", record::name_for_type(type.name));
  if (placing != record::Placing::none) event.text("placing", name_of(placing));
  event.text("kind", "instance").text("dialect", name_of(dialect())).write();
  return id;
}

/// Starts an event about a field, unless it is a stray one that belongs to no object or record.
std::optional<Event> field_event(std::string_view kind, FieldKey field) {
  auto& fields = record::immortal<Fields>();
  std::unique_lock lock(fields.mutex);
  const auto entry = fields.known.find(Fields::key(field));
  if (entry == fields.known.end()) return std::nullopt;
  const ObjectId owner = entry->second.owner;
  const std::size_t index = entry->second.index;
  lock.unlock();
  Event event(kind);
  event.number("id", owner).number("field", index);
  return event;
}

Event& add_value(Event& event, const Shown& value) {
  const ObjectId target = value.object != nullptr ? record::resident_at(value.object).id : 0;
  if (!value.bytes.empty()) event.text("bytes", value.bytes);
  return target != 0 ? event.number("target", target) : event.text("value", value.text);
}

std::string decimal(auto value) {
  std::array<char, 64> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace

void Expected::announce(const ClassInfo& type, record::Placing placing, record::Where where) {
  id_ = trace_object(type, placing);
  where_ = where;
  type_ = &type;
  outer_ = std::exchange(innermost_, this);
}

ObjectId Expected::innermost() { return innermost_ != nullptr ? innermost_->id_ : 0; }

record::Where Expected::asked_at() {
  return innermost_ != nullptr ? innermost_->where_ : record::Where{};
}

ObjectId Expected::settle(const ClassInfo& type, const void* storage) {
  Expected* expected = innermost_;
  const bool matches = expected != nullptr && expected->type_ == &type && !expected->settled_;
  if (matches) expected->settled_ = true;
  const ObjectId id = matches ? expected->id_ : trace_object(type);
  const bool has_work = type.needs_cleanup || type.levels.destructor != "Object" ||
                        type.levels.before_destruction != "Object";
  record::move_in({.id = id, .start = storage, .type = type.name, .has_work_at_its_end = has_work},
                  type.instance_size);
  if (Event event = Event::late("storage"); add_storage(event.number("id", id), storage))
    event.write();
  return id;
}

void trace_heap_storage(const ClassInfo& type) {
  if (const ObjectId id = Expected::innermost(); id != 0) {
    Event event("storage");
    event.number("id", id).text("storage", "heap");
    event.number("size", type.with_hidden_field.size).write();
  }
}

void trace_layout(const ClassInfo& type, const void* zeroed) {
  if (record::attached_probe == nullptr) return;
  auto& classes = record::immortal<Classes>();
  std::unique_lock lock(classes.mutex);
  if (!classes.laid_out.insert(&type).second) return;
  lock.unlock();
  record::attached_probe->record_layout(type.name,
                                        reinterpret_cast<const void*>(type.init_instance), zeroed);
}

void trace_foreign_storage(const void* storage) {
  if (record::attached_probe == nullptr) return;
  const std::string_view kind = record::attached_probe->give_back(storage);
  if (const ObjectId id = kind.empty() ? 0 : record::resident_at(storage).id; id != 0) {
    Event("storage").number("id", id).text("storage", kind).write();
  }
}

void trace_idle_free(ObjectId id, record::Where where) {
  Event event("free");
  if (id != 0) event.number("id", id);
  event.here(where).write();
}

bool trace_if_freed_early(const void* object, record::Where where) {
  const record::Resident resident = record::resident_at(object);
  if (!resident.dead) return false;
  Event("call")
      .text("function", "after_construction")
      .number("id", resident.id)
      .here(where)
      .write();
  Event("return").write();
  return true;
}

void trace_variables() {
  if (record::attached_probe != nullptr) record::attached_probe->catch_up();
}

void trace_nil() {
  if (record::attached_probe != nullptr) record::attached_probe->variable_assigned();
}

std::string quoted(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  if (text.size() <= kLongest) return '"' + std::string(text) + '"';
  text = text.substr(0, kLongest);
  return '"' + std::string(text.substr(0, record::whole_characters(text))) + "\"...";
}

std::string hexadecimal(Extent extent) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string digits;
  for (const unsigned byte :
       std::span(static_cast<const unsigned char*>(extent.start), extent.size)) {
    digits += {kDigits[byte / 16], kDigits[byte % 16]};
  }
  return digits;
}

std::string shortest_decimal(float value) { return decimal(value); }
std::string shortest_decimal(double value) { return decimal(value); }
std::string shortest_decimal(long double value) { return decimal(value); }

void trace_field(const FieldScope& scope, FieldKey field, std::size_t size, const char* name,
                 bool managed, const Shown& value) {
  const std::size_t index = scope.fields() - 1;
  const KnownField known{scope.id(), index,
                         *name != '\0' ? name : "field " + std::to_string(index + 1),
                         value.link != record::Link::none,
                         field.type.substr(0, field.type.find('<')).ends_with("::vector")};
  {
    auto& fields = record::immortal<Fields>();
    const std::lock_guard lock(fields.mutex);
    fields.known.insert_or_assign(Fields::key(field), known);
  }
  Event event("field");
  event.number("id", scope.id()).number("field", index);
  event.text("name", known.name);
  event.text("class", scope.level());
  event.number("offset", scope.extent().offset_of(field.address)).number("size", size);
  if (managed) event.flag("managed");
  if (known.is_holder) event.text("link", name_of(value.link));
  add_value(event, value).write();
}

void trace_set(FieldKey field, const Shown& value, record::Where where) {
  if (auto event = field_event("set", field)) add_value(*event, value).here(where).write();
}

void trace_release(FieldKey field) {
  if (auto event = field_event("release", field)) event->write();
}

void forget_fields(Extent extent, ObjectId owner) {
  auto& fields = record::immortal<Fields>();
  const std::lock_guard lock(fields.mutex);
  const Fields::Key first = Fields::key({extent.start, {}});
  for (auto entry = fields.known.lower_bound(first);
       entry != fields.known.end() && entry->first.first < first.first + extent.size;) {
    entry = entry->second.owner == owner ? fields.known.erase(entry) : std::next(entry);
  }
}

std::optional<KnownField> field_at(const void* address) {
  auto& fields = record::immortal<Fields>();
  const std::lock_guard lock(fields.mutex);
  const Fields::Key first = Fields::key({address, ""});
  for (auto entry = fields.known.lower_bound(first);
       entry != fields.known.end() && entry->first.first == first.first; ++entry) {
    if (entry->second.is_holder || entry->second.is_vector) return entry->second;
  }
  return std::nullopt;
}

RecordIdentity trace_record(Extent extent, std::string_view type) {
  RecordIdentity identity{.id = record::next_object_id(),
                          .exceptions_at_start = record::exceptions_in_flight()};
  Event event("object");
  event.number("id", identity.id).text("type", type).text("kind", "record");
  std::string_view name;
  if (const FieldScope* owner = FieldScope::around(const_cast<void*>(extent.start))) {
    identity.usual_end = record::Cause::owner;
    event.number("owner", owner->id());
    if (owner->open_field() != nullptr) name = owner->open_field();
  } else {
    add_storage(event, extent.start);
    if (record::attached_probe != nullptr)
      name = record::attached_probe->home_of(extent.start).variable;
    if (!name.empty()) identity.usual_end = record::Cause::scope_exit;
  }
  event.text("name", name.empty() ? record::name_for_type(type) : std::string(name)).write();
  return identity;
}

}  // namespace lifeline::detail
