#include "replay/trace.hpp"

#include <algorithm>

namespace lifeline::replay {

bool Object::exists_at(StepNumber step) const {
  const Phase phase = phases.at(step);
  return phase != Phase::unborn && phase != Phase::never_made && phase != Phase::gone;
}

bool Object::is_dead_at(StepNumber step) const {
  return kind != ObjectKind::record && phases.at(step) == Phase::gone;
}

StepNumber Object::last_request(StepNumber step) const {
  if (placing != Placing::factory) return 0;
  const auto& changes = phases.changes();
  auto change = std::ranges::upper_bound(changes, step, {}, &History<Phase>::Change::step);
  while (change != changes.begin()) {
    if ((--change)->value == Phase::requesting) return change->step;
  }
  return 0;
}

std::span<const Skip> Trace::skips_at(StepNumber number) const {
  return std::ranges::equal_range(skips, number, {}, &Skip::step);
}

Place Trace::last_place(StepNumber number) const {
  while (number > 1 && !step(number).place) {
    constexpr StepNumber kStride = SeekIndex::kPlaceStride;
    number = number % kStride == 0 ? index.last_placed.at(number / kStride) : number - 1;
  }
  return step(number).place;
}

std::string_view Trace::code_at(Place place) const {
  if (!place || place.line > sources.at(place.source).lines.size()) return {};
  return sources[place.source].lines[place.line - 1];
}

std::string_view Trace::name_of(Holder holder) const {
  if (!holder) return {};
  return holder.object == kNone ? variables.at(holder.index).name
                                : objects.at(holder.object).fields.at(holder.index).name;
}

Index Trace::outermost(Index object) const {
  while (objects.at(object).owner != kNone) object = objects[object].owner;
  return object;
}

const Appearance* Trace::appearance_at(StepNumber number) const {
  const Step& at = step(number);
  return at.kind == StepKind::appear && at.detail != kNone ? &appearances[at.detail] : nullptr;
}

std::string_view Trace::allocator_of(const Object& object) const {
  if (object.lost != kNone) return lost[object.lost].allocator;
  return object.allocated != kNever ? spans[step(object.allocated).span].allocator : "";
}

const ThrowPoint* Trace::injected_at() const {
  return injected_point != kNone ? &throw_points.at(injected_point) : nullptr;
}

bool Trace::never_freed(const Object& object) const {
  if (ending.kind != Ending::Kind::exit && ending.kind != Ending::Kind::escaped) return false;
  if (object.allocated != kNever) return object.freed == kNever;
  if (object.lost != kNone) return true;
  // A member goes without saying.
  const bool goes_with_owner = object.is_cpp() && object.owner != kNone &&
                               (object.is_trivial || objects[object.owner].exists_at(last()));
  return object.exists_at(last()) && !goes_with_owner;
}

}  // namespace lifeline::replay
