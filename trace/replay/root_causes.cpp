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
      add_span(step.span);
    }
  }
  for (const Dropped& dropped : trace.dropped) last_dropped_[dropped.object] = &dropped;
}

void RootCauses::add_span(Index index) {
  const Span& span = trace_.spans[index];
  if (span.source != kNone) {
    const bool is_generated = span.is_trivial || span.is_implicit || span.is_defaulted;
    copies_[span.object].push_back(
        {span.first, span.source, span.is_trivial, is_generated ? nullptr : &span});
  }
  if (span.is(LifeStep::constructor) && span.unwound)
    failed_constructors_.try_emplace(span.object, index);
  // The destructor does run if a constructor throws after it has delegated to another.
  if (span.is(LifeStep::destructor)) {
    const auto failed = failed_constructors_.find(span.object);
    if (failed != failed_constructors_.end() && trace_.spans[failed->second].name == span.name)
      failed_constructors_.erase(failed);
  }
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
      if (made.hand_written != nullptr && made.hand_written->last < pointing.first) continue;
      if (!made.is_bytewise && copy != pointing.holder.object) break;
      const auto is_in_source = [&](Holder holder) {
        return holder != pointing.holder && trace_.name_of(holder) == member &&
               lies_in(trace_, holder.object, made.source);
      };
      const Pointing* original = member_pointing(buffer, made.step, is_in_source);
      if (original == nullptr) break;
      if (made.hand_written != nullptr && !original->covers(made.hand_written->last)) break;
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

std::set<Index> RootCauses::lost_by(const ShallowCopy& copy) const {
  const Step& start = trace_.step(copy.step);
  if (start.kind != StepKind::enter || !trace_.spans[start.span].is(LifeStep::assign)) return {};
  std::set<Index> lost;
  for (StepNumber number = copy.step; number <= trace_.spans[start.span].last; ++number) {
    const Step& step = trace_.step(number);
    if (step.kind != StepKind::set || !lies_in(trace_, step.object, copy.copy)) continue;
    const Index target =
        trace_.objects[step.object].fields[step.detail].values.at(number - 1).target;
    if (target != kNone) lost.insert(trace_.outermost(target));
  }
  return lost;
}

std::optional<TwoOwners> RootCauses::two_owners(const Fault& fault) const {
  if (fault.object == kNone || fault.died == kNever) return std::nullopt;
  const Step& death = trace_.step(fault.died);
  if (death.kind != StepKind::enter) return std::nullopt;
  const Span& end = trace_.spans[death.span];
  if (end.cause != Cause::last_owner && end.cause != Cause::unique_owner) return std::nullopt;

  TwoOwners owners;
  for (const Pointing& pointing : pointings_at(trace_.outermost(fault.object))) {
    const Holder holder = pointing.holder;
    const Link link = holder.object != kNone
                          ? trace_.objects[holder.object].fields[holder.index].link
                          : trace_.variables[holder.index].link;
    if (!record::owns(link) || pointing.first > fault.died) continue;
    // A smart pointer lets go in the step before the end that it brings about.
    const StepNumber lets_go = loss_of(pointing).step;
    if (lets_go == fault.died - 1) owners.freer = holder;
    if (lets_go > end.last && lets_go >= fault.step - 1) owners.other = holder;
  }
  if (!owners.freer || !owners.other) return std::nullopt;
  return owners;
}

std::optional<FailedConstructor> RootCauses::failed_constructor(Index object) const {
  for (const Pointing& pointing : pointings_at(object)) {
    const auto failed = failed_constructors_.find(pointing.holder.object);
    if (failed == failed_constructors_.end()) continue;
    const Span& span = trace_.spans[failed->second];
    const Object& owner = trace_.objects[span.object];
    if (owner.is_cpp() && owner.fields[pointing.holder.index].link == Link::pointer &&
        trace_.objects[object].first > span.first && pointing.covers(span.last)) {
      return FailedConstructor{failed->second, pointing.holder};
    }
  }
  return std::nullopt;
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
