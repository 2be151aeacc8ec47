// The Builder's handling of the library's holders: AutoFree, Shared, Weak, interface references and
// the items of an object list. Each becomes a variable or a field, like any other that leads to an
// object.
#include <fmt/format.h>

#include <algorithm>

#include "replay/builder.hpp"

namespace lifeline::replay {
namespace {

constexpr std::string_view kNullText = "null";

/// Until the trace is finished, a member's index counts among the Builder's own, from here up.
constexpr Index kFirstMember = Index{1} << 31U;

}  // namespace

Builder::KnownHolder& Builder::holder_numbered(std::uint64_t number) {
  const auto found = holders_.find(number);
  if (found == holders_.end()) {
    throw Damage(fmt::format(R"(no "holder" event has introduced the holder {})", number));
  }
  return found->second;
}

void Builder::on_holder(const Event& event) {
  KnownHolder& holder = holders_[event.required_number("holder")];
  holder.name = keep(event.text("name"));
  holder.is_temporary = event.flag("temporary");
  if (holder.place.index != kNone) {  // A temporary has turned out to be a parameter.
    if (holder.place.object == kNone && !holder.name.empty()) {
      trace_.variables[holder.place.index].name = holder.name;
    }
    return;
  }
  holder.link = record::find_named<Link>(record::kLinkNames, event.text("link")).value_or(Link{});
  holder.place.object = object_of(event, "id");
  if (const auto field = event.number("field"); field && holder.place.object != kNone) {
    if (*field >= trace_.objects[holder.place.object].fields.size()) {
      throw Damage(fmt::format(R"(no "field" event has introduced field {})", *field));
    }
    holder.place.index = static_cast<Index>(*field);
  }
}

Holder Builder::show_holder(KnownHolder& holder) {
  Holder& place = holder.place;
  if (place.index != kNone) return place;
  if (place.object == kNone) {
    place.index = static_cast<Index>(trace_.variables.size());
    std::string_view name = holder.name;
    if (name.empty()) {
      name = keep(holder.is_temporary ? "temporary" : fmt::format("holder#{}", place.index + 1));
    }
    trace_.variables.push_back({.name = name, .first = trace_.last(), .link = holder.link});
    return place;
  }
  // The element of a vector comes and goes, and is one member all along.
  const auto [entry, is_new] =
      member_numbers_.try_emplace({place.object, holder.name}, static_cast<Index>(members_.size()));
  if (is_new) {
    members_.emplace_back(place.object,
                          Field{.name = holder.name, .first = trace_.last(), .link = holder.link});
  }
  place.index = kFirstMember + entry->second;
  return place;
}

History<Value>& Builder::values_of(Holder holder) {
  if (holder.object == kNone) return trace_.variables[holder.index].values;
  if (holder.index >= kFirstMember) return members_[holder.index - kFirstMember].second.values;
  return trace_.objects[holder.object].fields[holder.index].values;
}

bool Builder::takes_over_last_step(KnownHolder& holder, KnownHolder& source, Place place) {
  if (!source.name.empty() || source.place.object != kNone || trace_.steps.empty()) return false;
  Step& last = trace_.steps.back();
  if (last.kind != StepKind::hold || last.span != innermost_span() ||
      last.thread != thread_->number || &holder == &source) {
    return false;
  }
  Hold& hold = trace_.holds[last.detail];
  if (hold.holder != source.place || source.place.index + 1 != trace_.variables.size() ||
      trace_.variables.back().first != trace_.last()) {
    return false;
  }
  trace_.variables.pop_back();
  source.place = {};
  hold.holder = show_holder(holder);
  values_of(hold.holder).set(trace_.last(), {{}, last.object});
  if (!last.place) last.place = place;
  return true;
}

Step& Builder::add_hold_step(const Hold& hold, Holder holder, Place place) {
  // Cleanup has just come to the field, and this is what releasing it means.
  if (!trace_.steps.empty() && hold.is_ended) {
    Step& last = trace_.steps.back();
    if (last.kind == StepKind::release && Holder{last.object, last.detail} == holder) {
      last.kind = StepKind::hold;
      return last;
    }
  }
  return add_step(StepKind::hold, place);
}

void Builder::on_hold(const Event& event) {
  const auto action =
      record::find_named<HoldAction>(record::kHoldActionNames, event.text("action"));
  if (!action) return;
  const Index target = required_object(event);
  const auto holder_in = [&](std::string_view key) {
    const auto number = event.number(key);
    return number ? &holder_numbered(*number) : nullptr;
  };
  KnownHolder* holder = holder_in("holder");
  KnownHolder* source = holder_in("from");
  const Place place = place_of(event);
  if (*action == HoldAction::move) {
    if (holder == nullptr || source == nullptr) throw Damage(R"(a move needs "holder" and "from")");
    if (takes_over_last_step(*holder, *source, place)) return;
  }

  Hold hold{.action = *action,
            .link = holder != nullptr ? holder->link : Link::counted_interface,
            .is_counted = event.number("count") || event.number("below"),
            .is_ended = event.flag("ended"),
            .is_replaced = event.flag("replaced"),
            .is_dangling = event.flag("dangling"),
            .is_allocated = event.flag("allocated")};
  Step& step = add_hold_step(hold, holder != nullptr ? holder->place : Holder{}, place);
  step.object = target;
  step.detail = static_cast<Index>(trace_.holds.size());
  if (source != nullptr) hold.source = show_holder(*source);
  if (holder != nullptr) hold.holder = show_holder(*holder);
  trace_.holds.push_back(hold);
  apply_hold(hold, target, event);
}

void Builder::apply_hold(const Hold& hold, Index target, const Event& event) {
  const StepNumber now = trace_.last();
  const bool retains = hold.action == HoldAction::retain;
  const bool releases = hold.action == HoldAction::release;
  if (hold.action == HoldAction::move) values_of(hold.source).set(now, {kNullText});
  if (hold.holder && hold.action != HoldAction::miss && !hold.is_replaced) {
    const Value nothing{hold.is_ended ? record::kDestroyedText : kNullText};
    values_of(hold.holder).set(now, releases ? nothing : Value{{}, target});
  }

  History<Counts>& history = trace_.objects[target].counts;
  Counts counts = history.at(now);
  if (hold.is_counted) {
    counts.strong = event.number("count").value_or(0);
    counts.below_zero = event.number("below").value_or(0);
    counts.link = hold.link;
    if (event.number("offset")) trace_.objects[target].count_offset = event.small_number("offset");
  } else if (hold.link == Link::weak && (retains || (releases && counts.weak > 0))) {
    counts.weak = retains ? counts.weak + 1 : counts.weak - 1;
  } else {
    return;
  }
  history.set(now, counts);
}

void Builder::on_holder_end(const Event& event) {
  const auto entry = holders_.extract(event.required_number("holder"));
  if (!entry || !entry.mapped().place) return;
  const Holder holder = entry.mapped().place;
  if (holder.object == kNone) {
    trace_.variables[holder.index].gone = trace_.last() + 1;
  } else if (holder.index >= kFirstMember) {
    values_of(holder).set(trace_.last() + 1, {record::kDestroyedText});
  }
}

void Builder::set_pascal_count(const Event& event) {
  const Step& step = trace_.steps.back();
  History<Counts>& history = trace_.objects[step.object].counts;
  const Counts counts{.strong = event.number("count").value_or(0),
                      .below_zero = event.number("below").value_or(0),
                      .link = Link::counted_interface};
  const bool rises = counts.strong > history.at(trace_.last()).strong;
  history.set(trace_.last(), counts);

  // A routine counts its value parameters at its "begin", and a const parameter never.
  if (!rises || step.span == kNone || step.place != trace_.spans[step.span].body) return;
  const StepNumber start = trace_.spans[step.span].first;
  const auto parameters = std::ranges::equal_range(trace_.variables, start, {}, &Variable::first);
  const auto counted = std::ranges::find_if(parameters, [&](const Variable& parameter) {
    return parameter.link == Link::reference && parameter.values.at(start).target == step.object;
  });
  if (counted != parameters.end()) counted->link = Link::counted_interface;
}

void Builder::add_members() {
  std::vector<Index> indexes;
  for (auto& [owner, member] : members_) {
    std::vector<Field>& fields = trace_.objects[owner].fields;
    indexes.push_back(static_cast<Index>(fields.size()));
    fields.push_back(std::move(member));
  }
  for (Hold& hold : trace_.holds) {
    for (Holder* holder : {&hold.holder, &hold.source}) {
      if (*holder && holder->index >= kFirstMember) {
        holder->index = indexes[holder->index - kFirstMember];
      }
    }
  }
}

}  // namespace lifeline::replay
