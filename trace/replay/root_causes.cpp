#include "replay/root_causes.hpp"

#include <algorithm>
#include <ranges>

namespace lifeline::replay {
namespace {

bool lies_in(const Trace& trace, Index part, Index whole) {
  while (part != kNone && part != whole) part = trace.objects[part].owner;
  return part != kNone;
}

struct ObjectEnd {
  StepNumber step = kNever;
  Place place = {};
};

/// A member ends at the line that ends its owner.
ObjectEnd end_of_object(const Trace& trace, Index index) {
  const Object& object = trace.objects[index];
  if (object.exists_at(kNever)) return {};
  const auto& changes = object.phases.changes();
  const auto end = std::ranges::find_if(changes, [](const History<Phase>::Change& change) {
    return change.value == Phase::destroying || change.value == Phase::gone ||
           change.value == Phase::never_made;
  });
  if (end == changes.end()) return {};
  if (object.owner != kNone) {
    const ObjectEnd outer = end_of_object(trace, object.owner);
    if (outer.step <= end->step) return {end->step, outer.place};
  }
  const StepNumber number = std::min({end->step, object.freed, trace.last()});
  const Step& step = trace.step(number);
  if (step.object != index) return {number, {}};
  return {number, step.kind == StepKind::enter ? trace.spans[step.span].site : step.place};
}

}  // namespace

RootCauses::RootCauses(const Trace& trace) : trace_(trace) {
  for (Index index = 0; index < trace.variables.size(); ++index) {
    const Variable& variable = trace.variables[index];
    if (variable.link != Link::weak) add_pointings({kNone, index}, variable.values);
  }
  for (Index object = 0; object < trace.objects.size(); ++object) {
    const std::vector<Field>& fields = trace.objects[object].fields;
    for (Index index = 0; index < fields.size(); ++index) {
      if (fields[index].link != Link::weak) add_pointings({object, index}, fields[index].values);
    }
  }
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    const Step& step = trace.step(number);
    if (const Appearance* appearance = trace.appearance_at(number)) {
      if (appearance->source != kNone)
        copies_[step.object].push_back({number, appearance->source, true});
    } else if (step.kind == StepKind::enter) {
      const Span& span = trace.spans[step.span];
      if (span.source != kNone && (span.is_trivial || span.is_implicit || span.is_defaulted))
        copies_[span.object].push_back({number, span.source, span.is_trivial});
    }
  }
  for (const Dropped& dropped : trace.dropped) last_dropped_[dropped.object] = &dropped;
}

void RootCauses::add_pointings(Holder holder, const History<Value>& values) {
  const auto& changes = values.changes();
  for (auto change = changes.begin(); change != changes.end();) {
    const auto [first, value] = *change;
    while (change != changes.end() && change->value.target == value.target) ++change;
    if (value.target == kNone) continue;
    pointings_[trace_.outermost(value.target)].push_back(
        {holder, first, change != changes.end() ? change->step : kNever});
  }
}

std::span<const RootCauses::Pointing> RootCauses::pointings_at(Index target) const {
  const auto found = pointings_.find(target);
  return found != pointings_.end() ? std::span(found->second) : std::span<const Pointing>();
}

/// A plain pointer in a living object that leads to `buffer` at `step`.
const RootCauses::Pointing* RootCauses::member_pointing(Index buffer, StepNumber step,
                                                        const auto& is_wanted) const {
  for (const Pointing& pointing : pointings_at(buffer)) {
    if (pointing.holder.object == kNone || !pointing.covers(step)) continue;
    const Object& object = trace_.objects[pointing.holder.object];
    if (object.fields[pointing.holder.index].link == Link::pointer && object.exists_at(step) &&
        is_wanted(pointing.holder)) {
      return &pointing;
    }
  }
  return nullptr;
}

/// The same in an object whose own code is running at `step`. `is_wanted` is also given that span.
const RootCauses::Pointing* RootCauses::pointing_of_a_caller(Index buffer, StepNumber step,
                                                             const auto& is_wanted) const {
  constexpr int kMostCallers = 16;
  Index outer = trace_.step(step).span;
  for (int left = kMostCallers; outer != kNone && left > 0; --left) {
    const Span& span = trace_.spans[outer];
    const Pointing* pointing = member_pointing(buffer, step, [&](Holder holder) {
      return holder.object == span.object && is_wanted(holder, span);
    });
    if (pointing != nullptr) return pointing;
    outer = span.parent;
  }
  return nullptr;
}

/// The copy that gave its object this pointer.
std::optional<ShallowCopy> RootCauses::copy_behind(const Pointing& pointing, Index buffer,
                                                   StepNumber before) const {
  const std::string_view member = trace_.name_of(pointing.holder);
  for (Index copy = pointing.holder.object; copy != kNone; copy = trace_.objects[copy].owner) {
    const auto copies = copies_.find(copy);
    if (copies == copies_.end()) continue;
    for (const Copy& made : copies->second | std::views::reverse) {
      if (made.step > std::min(before, pointing.first)) continue;
      if (!made.is_bytewise && copy != pointing.holder.object) break;
      const auto is_in_source = [&](Holder holder) {
        return holder != pointing.holder && trace_.name_of(holder) == member &&
               lies_in(trace_, holder.object, made.source);
      };
      if (member_pointing(buffer, made.step, is_in_source) == nullptr) break;
      return ShallowCopy{made.step, copy, made.source, buffer, member, kNone, kNone};
    }
  }
  return std::nullopt;
}

std::optional<ShallowCopy> RootCauses::shallow_copy(const Fault& fault) const {
  if (fault.object == kNone || fault.died == kNever) return std::nullopt;
  const Index buffer = trace_.outermost(fault.object);
  const Pointing* freer = pointing_of_a_caller(
      buffer, fault.died,
      [](Holder /*holder*/, const Span& span) { return span.is(LifeStep::destructor); });
  if (freer == nullptr) return std::nullopt;

  const std::string_view member = trace_.name_of(freer->holder);
  const auto is_other = [&](Holder holder) {
    return holder != freer->holder && trace_.name_of(holder) == member;
  };
  const Pointing* user = pointing_of_a_caller(
      buffer, fault.step, [&](Holder holder, const Span& /*span*/) { return is_other(holder); });
  if (user == nullptr) user = member_pointing(buffer, fault.step, is_other);
  if (user == nullptr) return std::nullopt;

  // The later of the two is the copy.
  const bool is_user_later = user->first > freer->first;
  std::optional<ShallowCopy> found =
      copy_behind(is_user_later ? *user : *freer, buffer, fault.died);
  if (found) {
    found->freer = freer->holder.object;
    found->user = user->holder.object;
  }
  return found;
}

Index RootCauses::self_assignment(const Fault& fault) const {
  if (fault.died == kNever) return kNone;
  for (Index outer = trace_.step(fault.died).span; outer != kNone;
       outer = trace_.spans[outer].parent) {
    const Span& span = trace_.spans[outer];
    if (span.is(LifeStep::assign) && span.source == span.object && span.last >= fault.step &&
        trace_.step(span.first).thread == trace_.step(fault.step).thread) {
      return outer;
    }
  }
  return kNone;
}

RootCauses::Loss RootCauses::loss_of(const Pointing& pointing) const {
  using enum LostPointer::How;
  const Holder holder = pointing.holder;
  Loss end{};
  if (holder.object == kNone) {
    const Variable& variable = trace_.variables[holder.index];
    end = {variable.gone, {out_of_scope, variable.end, holder}};
  } else {
    const ObjectEnd owner = end_of_object(trace_, holder.object);
    end = {owner.step, {owner_ended, owner.place, holder}};
  }
  if (end.step <= pointing.overwritten || pointing.overwritten > trace_.last()) return end;
  return {pointing.overwritten, {overwritten, trace_.step(pointing.overwritten).place, holder}};
}

std::optional<LostPointer> RootCauses::last_pointer(Index object) const {
  std::optional<Loss> last;
  for (const Pointing& pointing : pointings_at(object)) {
    if (lies_in(trace_, pointing.holder.object, object)) continue;  // It points to itself.
    const Loss loss = loss_of(pointing);
    if (loss.step == kNever) return std::nullopt;
    // What ends between two steps comes before the change at the second.
    const bool is_later =
        !last || loss.step > last->step ||
        (loss.step == last->step && last->pointer.how == LostPointer::How::out_of_scope &&
         (loss.pointer.how != LostPointer::How::out_of_scope ||
          loss.pointer.place > last->pointer.place));
    if (is_later) last = loss;
  }
  if (const auto found = last_dropped_.find(object); found != last_dropped_.end()) {
    const Dropped& dropped = *found->second;
    const bool is_between_steps = last && last->pointer.how == LostPointer::How::out_of_scope;
    if (!last || dropped.before > last->step || (dropped.before == last->step && is_between_steps))
      last = {dropped.before, {LostPointer::How::dropped, dropped.place, {}, &dropped}};
  }
  if (!last || !last->pointer.place) return std::nullopt;
  return last->pointer;
}

}  // namespace lifeline::replay
