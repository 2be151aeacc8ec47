#include "replay/seek_index.hpp"

#include <functional>
#include <utility>

#include "replay/trace.hpp"

namespace lifeline::replay {
namespace {

template <class Entry, class End>
Lifetimes lifetimes_of(const std::vector<Entry>& table, StepNumber Entry::* first, End end) {
  std::vector<Lifetimes::Lifetime> lifetimes;
  lifetimes.reserve(table.size());
  for (Index index = 0; index < table.size(); ++index) {
    lifetimes.push_back({index, table[index].*first, std::invoke(end, table[index])});
  }
  return Lifetimes(std::move(lifetimes));
}

StepNumber end_of(const Object& object) {
  const auto& changes = object.phases.changes();
  return changes.empty() || object.exists_at(kNever) ? kNever : changes.back().step;
}

}  // namespace

SeekIndex index_of(const Trace& trace) {
  SeekIndex index{lifetimes_of(trace.objects, &Object::first, end_of),
                  lifetimes_of(trace.variables, &Variable::first, &Variable::gone),
                  lifetimes_of(trace.exceptions, &Exception::thrown, &Exception::ended),
                  {1}};
  StepNumber placed = 1;
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    if (trace.step(number).place) placed = number;
    if (number % SeekIndex::kPlaceStride == 0) index.last_placed.push_back(placed);
  }
  return index;
}

}  // namespace lifeline::replay
