#include "layout/lane_list.hpp"

#include <algorithm>
#include <map>
#include <string_view>

namespace lifeline::layout {
namespace {

bool has_part(std::string_view name, std::string_view part) {
  const auto lower = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
  };
  return part.empty() || !std::ranges::search(name, part, {}, lower, lower).empty();
}

std::vector<bool> passing_lanes(const LaneIndex& index, const LaneFilter& filter) {
  const Trace& trace = index.trace();
  std::vector<bool> passes(index.lanes().size(), !filter.thread);
  for (StepNumber number = 1; filter.thread && number <= index.horizon(); ++number) {
    if (trace.step(number).thread == filter.thread) passes[index.lane_of_step(number)] = true;
  }
  for (Index lane = 0; lane < passes.size(); ++lane) {
    const LaneHead& head = index.lanes()[lane];
    if (head.object == kNone) {
      passes[lane] = filter.thread.value_or(head.thread) == head.thread && !filter.type &&
                     has_part(index.name_of(lane), filter.name);
    } else if (passes[lane]) {
      const replay::Object& object = trace.objects[head.object];
      passes[lane] =
          (!filter.type || object.type == *filter.type) && has_part(object.name, filter.name);
    }
  }
  return passes;
}

}  // namespace

void Collapsed::toggle(Index object) {
  if (exceptions_.erase(object) == 0) exceptions_.insert(object);
}

void Collapsed::set_all(bool on) {
  all_ = on;
  exceptions_.clear();
}

std::optional<std::size_t> LaneList::row_of(const LaneIndex& index, Index lane) const {
  for (; lane != kNone; lane = index.lanes()[lane].owner) {
    const auto row = std::ranges::lower_bound(rows, lane, {}, &ListedLane::lane);
    if (row != rows.end() && row->lane == lane) return row - rows.begin();
  }
  return std::nullopt;
}

LaneList list_lanes(const LaneIndex& index, const LaneFilter& filter, const Collapsed& collapsed) {
  const std::vector<LaneHead>& heads = index.lanes();
  const std::vector<bool> passes = passing_lanes(index, filter);
  std::vector<Index> members(heads.size());
  for (std::size_t lane = heads.size(); lane-- > 0;) {
    if (heads[lane].owner != kNone)
      members[heads[lane].owner] += members[lane] + (passes[lane] ? 1 : 0);
  }
  LaneList list;
  std::vector<bool> hides(heads.size());
  for (Index lane = 0; lane < heads.size(); ++lane) {
    const LaneHead& head = heads[lane];
    const bool is_hidden = head.owner != kNone && hides[head.owner];
    hides[lane] = is_hidden || (passes[lane] && members[lane] > 0 && collapsed.has(head.object));
    if (!passes[lane]) continue;
    if (!is_hidden) list.rows.push_back({lane, members[lane]});
    ++list.matches;
    list.has_members = list.has_members || members[lane] > 0;
  }
  return list;
}

std::vector<TypeCount> types_of(const LaneIndex& index) {
  std::map<std::string_view, std::size_t> counts;
  for (const LaneHead& head : index.lanes()) {
    if (head.object != kNone) ++counts[index.trace().objects[head.object].type];
  }
  std::vector<TypeCount> types;
  types.reserve(counts.size());
  for (const auto& [type, objects] : counts) types.push_back({std::string(type), objects});
  return types;
}

}  // namespace lifeline::layout
