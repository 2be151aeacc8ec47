#include "replay/trace.hpp"

#include <algorithm>

namespace lifeline::replay {

bool Object::exists_at(StepNumber step) const {
  const Phase phase = phases.at(step);
  return phase != Phase::unborn && phase != Phase::never_made && phase != Phase::gone;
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

const ThrowPoint* Trace::injected_at() const {
  return injected_point != kNone ? &throw_points.at(injected_point) : nullptr;
}

bool Trace::never_freed(const Object& object) const {
  if (ending.kind != Ending::Kind::exit && ending.kind != Ending::Kind::escaped) return false;
  if (object.allocated != kNever) return object.freed == kNever;
  // A member goes without saying.
  const bool goes_with_owner = object.is_cpp() && object.owner != kNone &&
                               (object.is_trivial || objects[object.owner].exists_at(last()));
  return object.exists_at(last()) && !goes_with_owner;
}

}  // namespace lifeline::replay
