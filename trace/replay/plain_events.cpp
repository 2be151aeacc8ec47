// The Builder's handling of what only the probe of plain C++ records.
#include <string>

#include "replay/builder.hpp"

namespace lifeline::replay {
namespace {

/// A long path loses its middle, or the names down a deep tree would take the square of its depth.
void append_shortened(std::string& name, std::string_view path) {
  constexpr std::size_t kEnd = 80;
  const auto letter_from = [path](std::size_t at) {
    while ((static_cast<unsigned char>(path[at]) & 0xC0U) == 0x80U) --at;
    return at;
  };
  if (path.size() <= 3 * kEnd) {
    name += path;
  } else {
    name.append(path, 0, letter_from(kEnd))
        .append("…")
        .append(path, letter_from(path.size() - kEnd));
  }
}

}  // namespace

Cause Builder::cause_of(const Event& event) {
  return record::find_named<Cause>(record::kCauseNames, event.text("cause"))
      .value_or(Cause::unknown);
}

void Builder::read_description(const Event& event, Index index) {
  Object& object = trace_.objects[index];
  object.type = keep(event.text("type").empty() ? "object" : event.text("type"));
  object.name = event.text("name").empty() ? object.type : keep(event.text("name"));
  object.size = event.number("size").value_or(lives_.size_of(object.type));
  object.origin = record::find_named<Origin>(record::kOriginNames, event.text("origin"))
                      .value_or(Origin::unknown);
  object.is_trivial = event.flag("trivial");
}

void Builder::on_describe(const Event& event) {
  const Index index = required_object(event);
  read_description(event, index);
  History<Phase>& phases = trace_.objects[index].phases;
  if (event.flag("alive") && phases.at(kNever) == Phase::allocating) {
    phases.set(trace_.last() + 1, Phase::alive);
  }
}

void Builder::on_appear(const Event& event) {
  const Index index = required_object(event);
  const Appearance appearance{object_of(event, "source"), keep(event.text("class")),
                              event.flag("late")};
  Step& step = add_step(StepKind::appear, place_of(event));
  step.object = index;
  if (appearance.source != kNone || appearance.is_late) {
    step.detail = next_index(trace_.appearances);
    trace_.appearances.push_back(appearance);
  }
  Object& object = trace_.objects[index];
  object.first = std::min(object.first, trace_.last());
  object.phases.set(trace_.last(),
                    object.placing == Placing::fast ? Phase::allocating : Phase::alive);
  lives_.pass_over(index, LifeStep::new_instance, LifeStep::init);
}

void Builder::on_expire(const Event& event) {
  const Index index = required_object(event);
  Object& object = trace_.objects[index];
  object.end = cause_of(event);
  object.skipped_destructor = event.flag("skipped");
  // The step that ends its owner, or frees it, says all there is to say.
  const Index span = innermost_span();
  const bool is_being_freed = span != kNone && trace_.spans[span].is(LifeStep::free_instance) &&
                              trace_.spans[span].object == index;
  if (object.skipped_destructor || (object.end != Cause::owner && !is_being_freed)) {
    add_step(StepKind::expire, place_of(event)).object = index;
    object.phases.set(trace_.last(), Phase::gone);
    lives_.pass_over(index, LifeStep::before_destruction, LifeStep::free_instance);
    return;
  }
  const bool follows_owner =
      !is_being_freed && !trace_.steps.empty() && trace_.steps.back().kind == StepKind::expire;
  object.phases.set(trace_.last() + (follows_owner ? 0 : 1), Phase::gone);
}

void Builder::on_count(const Event& event) {
  const Index index = required_object(event);
  add_step(StepKind::count, place_of(event)).object = index;
  trace_.objects[index].counts.set(
      trace_.last(), {event.number("strong").value_or(0), event.number("weak").value_or(0)});
}

void Builder::name_objects() {
  std::string name;
  for (Object& object : trace_.objects) {
    name.clear();
    if (const Index outer = object.owner != kNone ? object.owner : object.holder; outer != kNone) {
      append_shortened(name, trace_.objects[outer].name);
      if (!object.name.starts_with('[') && !object.name.starts_with('(')) name += '.';
    }
    object.name = trace_.texts->keep_unique(name.append(object.name));
  }
}

void Builder::end_trivial_objects() {
  if (trace_.ending.kind != Ending::Kind::exit) return;
  for (Object& object : trace_.objects) {
    const bool stays =
        object.origin == Origin::allocation ||
        (object.owner != kNone && trace_.objects[object.owner].exists_at(trace_.last()));
    if (object.is_trivial && !stays && object.exists_at(trace_.last())) {
      object.end = Cause::program_end;
      object.phases.set(trace_.last(), Phase::gone);
    }
  }
}

}  // namespace lifeline::replay
