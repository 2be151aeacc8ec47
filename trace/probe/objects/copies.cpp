#include "probe/objects/copies.hpp"

#include <algorithm>

#include "lifeline/record/event.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/debug_info/type_name.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/touches.hpp"

namespace lifeline::probe {
namespace {

bool have_same_data(Address one, Address other, const Type& type) {
  const std::size_t size = data_size(type);
  return one != other && size != 0 && bytes_of({one, size}) == bytes_of({other, size});
}

/// An access to the only member of a class looks like one to all of it.
bool is_of_whole(const Touch& touch, const Type& type, record::Where line) {
  if (touch.extent.size != type.size && touch.extent.size != data_size(type)) return false;
  const Member* member = only_member(type);
  return member == nullptr || !has_word(code_on_line(line), member->name);
}

Object* variable_named(const Call& call, std::string_view name, const Type& type) {
  for (const Local& local : call.function->locals) {
    if (local.name != name || local.is_elsewhere) continue;
    if (Object* object = live_object_at(call.frame.slot_of(local), type)) return object;
  }
  return nullptr;
}

/// The only variable with the same bytes that the line of the innermost call's caller passes.
Object* argument_copied_to(const ObjectLocation& parameter, record::Where line) {
  const std::vector<Call>& calls = this_thread().calls;
  if (calls.size() < 2) return nullptr;
  const Call& caller = calls[calls.size() - 2];
  if (!has_word(code_on_line(line), without_template_arguments(calls.back().function->name)))
    return nullptr;
  Object* found = nullptr;
  for (const Local& local : caller.function->locals) {
    Object* source = has_argument(line, local.name) && !local.is_elsewhere
                         ? live_object_at(caller.frame.slot_of(local), *parameter.type)
                         : nullptr;
    if (source == nullptr ||
        !have_same_data(parameter.extent.start, source->extent.start, *parameter.type))
      continue;
    if (found != nullptr) return nullptr;
    found = source;
  }
  return found;
}

void record_assignment(Object& target, const Object& source, const Look& look) {
  record::Event event = record::Event::late("begin");
  event.text("step", name_of(record::LifeStep::assign)).number("id", target.id);
  event.text("class", target.type->name).text("form", name_of(record::Form::copy));
  event.flag("implicit").flag("trivial").number("source", source.id).at(look.changed_at).write();
  compare_members(target, look);
  for (const auto& [start, part] : target.parts) {
    if (part->is_live()) compare_members(*part, look);
  }
  record::Event::late("end").write();
}

Object* whole_object_at(Extent extent) {
  for (Object* object : objects_around(extent.start)) {
    if (object->state == Object::State::alive && object->type != nullptr &&
        object->extent.start == extent.start && is_plain(*object->type) &&
        data_size(*object->type) <= extent.size && extent.size <= object->extent.size) {
      return object;
    }
  }
  return nullptr;
}

}  // namespace

Object* source_of_copy(const ObjectLocation& target) {
  const Type& type = *target.type;
  const Address start = target.extent.start;
  const record::Where line = this_thread().running_line();
  if (!line.is_known() || !is_plain(type)) return nullptr;
  Object* found = nullptr;
  for (auto number = touches.kept_from(touches.line_start); number < touches.count; ++number) {
    const Touch& touch = touches.at(number);
    if (touch.is_write || !is_of_whole(touch, type, line)) continue;
    Object* source = live_object_at(touch.extent.start, type);
    if (source == nullptr || !have_same_data(start, touch.extent.start, type)) continue;
    if (found != nullptr && found != source) return nullptr;
    found = source;
  }
  const Call* call = this_thread().innermost();
  if (found != nullptr || target.local == nullptr || target.type != target.local->type)
    return found;
  if (target.origin == Origin::parameter) return argument_copied_to(target, line);
  found = variable_named(*call, source_copied_to(line, target.local->name), type);
  return found != nullptr && have_same_data(start, found->extent.start, type) ? found : nullptr;
}

void record_trivial_assignments(const Look& look) {
  // The two hooks of one copy are only a few instructions apart.
  constexpr Address kMostCodeBetween = 48;
  Call* call = this_thread().innermost();
  if (call == nullptr || !look.changed_at.is_known()) return;
  for (auto number = touches.kept_from(touches.compared); number + 1 < touches.count; ++number) {
    const Touch write = touches.at(number);
    const Touch read = touches.at(number + 1);
    if (!write.is_write || read.is_write || write.extent.size != read.extent.size ||
        read.code - write.code > kMostCodeBetween || !call->function->code.contains(write.code)) {
      continue;
    }
    Object* target = whole_object_at(write.extent);
    if (target == nullptr || !is_of_whole(write, *target->type, look.changed_at)) continue;
    const Object* source = live_object_at(read.extent.start, *target->type);
    if (source != nullptr && have_same_data(write.extent.start, read.extent.start, *target->type)) {
      record_assignment(*target, *source, look);
      call->has_had_steps = true;
    }
  }
}

void record_assignment_on_line(Call& call, const Look& look) {
  std::string_view line = code_on_line(look.changed_at);
  line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
  const std::string_view name(line.begin(), std::ranges::find_if_not(line, is_word_letter));
  if (call.has_had_steps || name.empty() || line.find('=') == std::string_view::npos) return;
  for (const Local& local : call.function->locals) {
    if (local.name != name || !is_plain(*local.type) || local.where == look.changed_at) continue;
    Object* target = variable_named(call, name, *local.type);
    const Object* source =
        variable_named(call, source_copied_to(look.changed_at, name), *local.type);
    if (target != nullptr && source != nullptr &&
        have_same_data(target->extent.start, source->extent.start, *local.type)) {
      record_assignment(*target, *source, look);
      return;
    }
  }
}

}  // namespace lifeline::probe
