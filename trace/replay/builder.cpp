#include "replay/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "replay/limits.hpp"
#include "replay/text_file.hpp"

namespace lifeline::replay {

void Builder::add(const Event& event) {
  static const std::unordered_map<std::string_view, void (Builder::*)(const Event&)> kHandlers = {
      {"source", &Builder::on_source},   {"language", &Builder::on_language},
      {"unmade", &Builder::on_unmade},   {"gone", &Builder::on_gone},
      {"held", &Builder::on_held},       {"searched", &Builder::on_searched},
      {"class", &Builder::on_class},     {"object", &Builder::on_object},
      {"storage", &Builder::on_storage}, {"begin", &Builder::on_begin},
      {"call", &Builder::on_call},       {"body", &Builder::on_body},
      {"end", &Builder::on_end},         {"return", &Builder::on_return},
      {"field", &Builder::on_field},     {"set", &Builder::on_set},
      {"release", &Builder::on_release}, {"variable", &Builder::on_variable},
      {"forget", &Builder::on_forget},   {"free", &Builder::on_free},
      {"throw", &Builder::on_throw},     {"catch", &Builder::on_catch},
      {"replace", &Builder::on_replace}, {"terminate", &Builder::on_terminate},
      {"output", &Builder::on_output},   {"describe", &Builder::on_describe},
      {"appear", &Builder::on_appear},   {"expire", &Builder::on_expire},
      {"count", &Builder::on_count},     {"note", &Builder::on_note},
      {"point", &Builder::on_point},     {"escape", &Builder::on_escape},
      {"part", &Builder::on_part},       {"padded", &Builder::on_padded},
      {"store", &Builder::on_store},     {"memory", &Builder::on_memory},
      {"holder", &Builder::on_holder},   {"holder-end", &Builder::on_holder_end},
      {"hold", &Builder::on_hold},       {"misuse", &Builder::on_misuse},
      {"repeats", &Builder::on_repeats}, {"dropped", &Builder::on_dropped},
      {"lost", &Builder::on_lost},       {"link", &Builder::on_link},
      {"signal", &Builder::on_signal},   {"exit", &Builder::on_exit}};
  const std::string_view kind = event.text("event");
  if (kind.empty() && event.number("lifeline")) throw Damage("a second trace starts here");
  const auto handler = kHandlers.find(kind);
  if (handler == kHandlers.end()) return;
  const std::uint64_t thread = event.number("thread").value_or(0);
  thread_ = &threads_.try_emplace(thread, Thread{static_cast<std::uint32_t>(thread)}).first->second;
  (this->*handler->second)(event);
}

void Builder::make_room(std::size_t times) {
  const auto reserve = [times](auto&... tables) { (tables.reserve(tables.size() * times), ...); };
  reserve(trace_.steps, trace_.spans, trace_.objects, trace_.variables, trace_.holds,
          trace_.outputs, trace_.moves, objects_);
}

Trace Builder::finish() && {
  thread_ = &threads_[0];
  add_step(StepKind::exit, trace_.ending.kind == Ending::Kind::signal ? signal_place_ : Place{});
  for (Span& span : trace_.spans) {
    if (!span.finished) span.last = trace_.last();
  }
  add_members();
  name_objects();
  end_trivial_objects();
  objects_ = decltype(objects_)();
  trace_.index = index_of(trace_);
  return std::move(trace_);
}

void Builder::on_source(const Event& event) {
  const Index source = source_numbered(event.number("file").value_or(0));
  std::string_view text = event.text("text");
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  trace_.sources[source] = {std::string(event.text("name")), split_lines(text)};
}

void Builder::on_language(const Event& event) {
  if (event.text("name") == "pascal") trace_.language = Language::pascal;
}

// Its new-instance has returned another object, or none.
void Builder::on_unmade(const Event& event) {
  trace_.objects[required_object(event)].phases.set(trace_.last() + 1, Phase::never_made);
}

// Its free-instance has given the storage back without a cleanup.
void Builder::on_gone(const Event& event) {
  trace_.objects[required_object(event)].phases.set(trace_.last() + 1, Phase::gone);
}

void Builder::on_class(const Event& event) {
  lives_.add_class(
      keep(event.text("name")),
      {keep(event.text("parent")), event.number("size").value_or(0), event.flag("destructor")});
}

void Builder::on_object(const Event& event) {
  const Index owner = object_of(event, "owner");
  const Index holder = object_of(event, "holder");
  const std::uint64_t id = event.required_number("id");
  if (!objects_.try_emplace(id, next_index(trace_.objects)).second) {
    throw Damage(fmt::format("a second object has the id {}", id));
  }
  const std::size_t owners = owner != kNone ? owner_counts_[owner] + 1U : 0;
  if (owners > kMostOwners) {
    throw Damage(
        fmt::format("objects lie inside each other deeper than the limit of {}", kMostOwners));
  }
  owner_counts_.push_back(static_cast<std::uint16_t>(owners));
  Object object{.name = {},
                .type = {},
                .dialect = keep(event.text("dialect")),
                .storage = keep(event.text("storage")),
                .owner = owner,
                .holder = holder};
  if (event.text("kind") == "instance") object.kind = ObjectKind::instance;
  if (event.text("kind") == "record") object.kind = ObjectKind::record;
  object.placing = named<Placing>(record::kPlacingNames, event.text("placing"));
  trace_.objects.push_back(std::move(object));
  read_description(event, next_index(trace_.objects) - 1);
  settle(event, next_index(trace_.objects) - 1);
}

void Builder::on_field(const Event& event) {
  std::vector<Field>& fields = trace_.objects[required_object(event)].fields;
  if (event.required_number("field") != fields.size()) {
    throw Damage(fmt::format("the next field of this object must be number {}", fields.size()));
  }
  fields.push_back({keep(event.text("name")), event.flag("managed"), trace_.last()});
  fields.back().link = named<Link>(record::kLinkNames, event.text("link"));
  fields.back().offset = event.small_number("offset");
  fields.back().size = event.small_number("size");
  fields.back().values.set(trace_.last(), value_of(event));
}

void Builder::on_set(const Event& event) {
  Field& field = add_field_step(StepKind::set, event);
  field.values.set(trace_.last(), value_of(event));
  lives_.give_value(trace_.steps.back().object);
  if (event.number("count") || event.number("below")) set_pascal_count(event);
}

void Builder::on_release(const Event& event) {
  Field& field = add_field_step(StepKind::release, event);
  field.released = trace_.last();
}

void Builder::on_variable(const Event& event) {
  const Value value = value_of(event);
  const auto [entry, is_new] =
      variables_.try_emplace(event.required_number("variable"), next_index(trace_.variables));
  if (!event.flag("parameter")) {
    Place place = place_of(event);
    // An assignment is noticed after the fact, unless its value has only just been made.
    if (const Index made = thread_->just_made;
        !place && made != kNone && trace_.spans[made].object == value.target) {
      place = trace_.spans[made].site;
    }
    Step& step = add_step(StepKind::variable, place);
    step.detail = entry->second;
    step.object = value.target;
  }
  if (is_new) {
    trace_.variables.push_back({.name = keep(event.text("name")),
                                .first = trace_.last(),
                                .link = named<Link>(record::kLinkNames, event.text("link")),
                                .is_cpp = event.flag("plain")});
    if (Link& link = trace_.variables.back().link;
        link == Link::counted_interface && event.flag("parameter")) {
      link = Link::reference;  // Until its routine is seen to count it.
    }
  }
  trace_.variables[entry->second].values.set(trace_.last(), value);
}

void Builder::on_forget(const Event& event) {
  if (const auto entry = variables_.extract(event.required_number("variable"))) {
    trace_.variables[entry.mapped()].gone = trace_.last() + 1;
    trace_.variables[entry.mapped()].end = place_of(event);
  }
}

void Builder::on_free(const Event& event) {
  add_step(StepKind::idle_free, place_of(event)).object = object_of(event, "id");
}

void Builder::on_output(const Event& event) {
  const bool is_error = event.text("stream") == "stderr";
  const Place place = place_of(event);
  // `cout << a << b` arrives in pieces and is one step.
  if (Output* last = trace_.outputs.empty() ? nullptr : &trace_.outputs.back();
      last != nullptr && last->step == trace_.last() && last->is_error == is_error &&
      !last->text.ends_with('\n') && trace_.steps.back().span == innermost_span() &&
      trace_.steps.back().thread == thread_->number) {
    last->text += event.text("text");
    return;
  }
  add_step(StepKind::output, place).detail = next_index(trace_.outputs);
  trace_.outputs.push_back({trace_.last(), is_error, std::string(event.text("text"))});
}

void Builder::on_note(const Event& event) {
  const std::string_view text = trace_.notes.emplace_back(keep(event.text("text")));
  // Older recorders say it in words only.
  if (event.flag("unprobed") ||
      text.starts_with("This program replaces operator new or delete, so its calls") ||
      text.starts_with("Recorded without the probe")) {
    trace_.is_unprobed = true;
  } else if (event.flag("unchecked")) {
    trace_.unchecked_notes.push_back(text);
  }
}

void Builder::on_signal(const Event& event) { signal_place_ = place_of(event); }

void Builder::on_exit(const Event& event) {
  const auto code = [](std::uint64_t number) { return static_cast<int>(number & 0x7FFF'FFFFU); };
  if (const std::string_view limit = event.text("limit"); !limit.empty()) {
    trace_.ending = {};
    if (limit == "time") trace_.ending.kind = Ending::Kind::timeout;
    if (limit == "memory") trace_.ending.kind = Ending::Kind::out_of_memory;
    if (limit == "events") trace_.ending.kind = Ending::Kind::too_many_events;
    if (limit == "file") trace_.ending.kind = Ending::Kind::file_full;
  } else if (const auto signal = event.number("signal")) {
    trace_.ending = {Ending::Kind::signal, code(*signal)};
  } else {
    const auto status = event.number("status");
    trace_.ending = {has_escaped_ ? Ending::Kind::escaped : Ending::Kind::exit,
                     status ? code(*status) : -1};
  }
}

Step& Builder::add_step(StepKind kind, Place place) {
  if (place && !thread_->open.empty()) thread_->open.back().running = place;
  thread_->just_made = kNone;
  return trace_.steps.emplace_back(Step{.kind = kind,
                                        .thread = thread_->number,
                                        .place = place,
                                        .span = innermost_span(),
                                        .exception = thread_->exception});
}

Field& Builder::add_field_step(StepKind kind, const Event& event) {
  const Index object = required_object(event);
  const std::uint64_t field = event.required_number("field");
  if (field >= trace_.objects[object].fields.size()) {
    throw Damage(fmt::format(R"(no "field" event has introduced field {})", field));
  }
  Step& step = add_step(kind, kind == StepKind::release ? running_place() : place_of(event));
  step.object = object;
  step.detail = static_cast<Index>(field);
  return trace_.objects[object].fields[field];
}

Index Builder::source_numbered(std::uint64_t number) {
  const auto [entry, is_new] = sources_.try_emplace(number, next_index(trace_.sources));
  if (is_new) trace_.sources.emplace_back();
  return entry->second;
}

Place Builder::place_of(const Event& event, std::string_view line_key, std::string_view file_key) {
  const std::uint64_t line = event.number(line_key).value_or(0);
  if (line == 0) return {};
  if (line >= kNone) throw Damage(fmt::format("no source has a line {}", line));
  return {source_numbered(event.number(file_key).value_or(0)), static_cast<std::uint32_t>(line)};
}

Value Builder::value_of(const Event& event) {
  return {keep(event.text("value")), object_of(event, "target"), keep(event.text("bytes"))};
}

Place Builder::running_place() const {
  return thread_->open.empty() ? Place{} : thread_->open.back().running;
}

Index Builder::innermost_span() const {
  return thread_->open.empty() ? kNone : thread_->open.back().span;
}

Index Builder::object_of(const Event& event, std::string_view key) const {
  const auto id = event.number(key);
  if (!id) return kNone;
  const auto found = objects_.find(*id);
  if (found == objects_.end()) {
    throw Damage(fmt::format(R"(no "object" event has introduced the id {})", *id));
  }
  return found->second;
}

Index Builder::required_object(const Event& event) const {
  std::ignore = event.required_number("id");
  return object_of(event, "id");
}

}  // namespace lifeline::replay
