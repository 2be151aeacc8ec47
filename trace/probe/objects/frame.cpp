#include "probe/objects/frame.hpp"

#include "lifeline/record/event.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/objects/watch.hpp"

namespace lifeline::probe {

using record::Event;

Frame::Frame(const Function& function, Address address, Address first_slot)
    : function_(&function), address_(address), first_slot_(first_slot) {
  for (const Local& local : function.locals) {
    if (!local.refers_to_object || local.name == "this") continue;
    if (!local.is_parameter) mark_unset({slot_of(local), sizeof(Address)});
    watches_.push_back({&local});
  }
}

void Frame::move_to(Address code, record::Where where) {
  code_ = code;
  where_ = where;
}

void Frame::record_variables(record::Where assigned_at) {
  for (Watch& watch : watches_) {
    const Local& local = *watch.local;
    const void* value = read(local);
    // On its own line, a variable in a loop still has the value of the round before.
    const bool declared = local.is_parameter || where_.line > local.where.line;
    if (!declared || !local.in_scope_at(code_) || is_unset({slot_of(local), sizeof value})) {
      forget(watch);
      continue;
    }
    const bool is_new = watch.number == 0;
    if (!is_new && value == watch.value) continue;
    if (is_new) watch.number = next_variable_number();
    watch.value = value;

    Event event = Event::late("variable");
    event.number("variable", watch.number).text("name", local.name);
    if (const record::ObjectId target = record::resident_at(value).id; target != 0) {
      event.number("target", target);
    } else {
      event.text("value", value == nullptr ? "null" : "not null");
    }
    if (is_new && local.is_parameter) event.flag("parameter");
    event.at(is_new ? local.where : assigned_at).write();
  }
}

void Frame::forget_variables() {
  for (Watch& watch : watches_) forget(watch);
}

record::ObjectId Frame::self() const {
  for (const Local& local : function_->locals) {
    if (local.name == "this" && local.refers_to_object) return record::resident_at(read(local)).id;
  }
  return 0;
}

std::string_view Frame::local_at(Address address) const {
  for (const Local& local : function_->locals) {
    if (local.is_hidden || local.is_elsewhere) continue;
    if (slot_of(local) == address && local.in_scope_at(code_)) return local.name;
  }
  return {};
}

const void* Frame::read(const Local& local) const { return load<const void*>(slot_of(local)); }

void Frame::forget(Watch& watch) {
  if (watch.number != 0) Event::late("forget").number("variable", watch.number).write();
  watch.number = 0;
}

}  // namespace lifeline::probe
