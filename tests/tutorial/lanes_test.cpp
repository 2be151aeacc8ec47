// Folding, filtering and collapsing, against models that simply look at everything.
#include <fmt/format.h>

#include <random>

#include "layout/lane_list.hpp"
#include "layout/text.hpp"
#include "layout/timeline.hpp"
#include "replay/reader.hpp"
#include "tutorial/product.hpp"

namespace lifeline::layout {
namespace {

/// Three threads make objects, some inside others, and run calls, assignments and throws on them.
Trace random_shop(unsigned seed) {
  std::mt19937 dice(seed);
  std::string text = "{\"lifeline\":1}\n";
  std::array<std::vector<const char*>, 3> open;
  unsigned objects = 0;
  for (unsigned i = 0, thread = 0; i < 1500; ++i) {
    const auto add = [&](const std::string& event) {
      text += fmt::format("{{\"thread\":{},\"event\":{}}}\n", thread, event);
    };
    const auto any_object = [&] { return dice() % objects + 1; };
    if (dice() % 20 == 0) thread = static_cast<unsigned>(dice() % open.size());
    const auto roll = dice() % 40;
    if (roll == 0 || objects == 0) {
      const std::string owner =
          objects > 0 && dice() % 3 > 0 ? fmt::format(",\"owner\":{}", any_object()) : "";
      add(fmt::format(R"("object","id":{0},"name":"Part{0}","type":"T{1}"{2})", ++objects,
                      dice() % 3, owner));
      add(fmt::format(R"("appear","id":{})", objects));
    } else if (roll == 1) {
      add(R"("throw","type":"Oops")");
      add(R"("catch")");
    } else if (roll < 5) {
      add(R"("output","text":"x\n")");
    } else if (roll < 13) {
      add(R"("call","function":"f")");
      open.at(thread).push_back(R"("return")");
    } else if (roll < 20) {
      add(fmt::format(R"("begin","step":"assign","id":{})", any_object() / 4 + 1));
      open.at(thread).push_back(R"("end")");
    } else if (!open.at(thread).empty()) {
      add(open.at(thread).back());
      open.at(thread).pop_back();
    }
  }
  return replay::read_trace(text, "shop");
}

/// The bars of one depth that start in the cells in sight, and the one before, in groups. A bar
/// that stands alone is a group of one.
std::vector<Fold> folded_by_hand(const Lane& whole, std::uint32_t depth, const Sight& sight) {
  const auto cell = [&](StepNumber step) { return step / sight.grain; };
  const auto is_short = [&](Stretch bar) { return bar.last + 1 - bar.first < sight.grain; };
  std::vector<Stretch> bars;
  for (const Bar& bar : whole.bars) {
    if (bar.depth != depth || cell(bar.steps.first) > cell(sight.steps.last)) continue;
    if (cell(bar.steps.first) < cell(sight.steps.first)) bars.clear();
    bars.push_back(bar.steps);
  }
  std::vector<Fold> groups;
  for (std::size_t i = 0; i < bars.size(); ++i) {
    const bool joins = i > 0 && is_short(bars[i - 1]) && is_short(bars[i]) &&
                       cell(bars[i].first) <= cell(bars[i - 1].first) + 1;
    if (!joins) groups.push_back({bars[i], depth, 0});
    groups.back().steps.last = bars[i].last;
    ++groups.back().bars;
  }
  return groups;
}

std::vector<Fold> groups_in(const Lane& lane, std::uint32_t depth) {
  std::vector<Fold> groups = lane.folds;
  for (const Bar& bar : lane.bars) groups.push_back({bar.steps, bar.depth, 1});
  std::erase_if(groups, [depth](const Fold& group) { return group.depth != depth; });
  std::ranges::sort(groups, {}, [](const Fold& group) { return group.steps.first; });
  return groups;
}

/// Each cell in sight that has a mark keeps one, and a throw or a catch is not lost among the rest.
void check_marks(const Lane& whole, const Lane& part, const Sight& sight) {
  const auto cells_of = [&sight](const Lane& lane) {
    std::multiset<std::pair<StepNumber, bool>> cells;
    for (const auto [step, kind] : lane.marks) {
      const StepNumber cell = step / sight.grain;
      if (cell >= sight.steps.first / sight.grain && cell <= sight.steps.last / sight.grain)
        cells.insert({cell, kind == replay::StepKind::thrown || kind == replay::StepKind::caught});
    }
    return cells;
  };
  const auto all = cells_of(whole);
  const auto kept = cells_of(part);
  for (const auto& cell : all)
    REQUIRE(kept.count(cell) == std::min<std::size_t>(all.count(cell), 2));
}

TEST_CASE("a whole lane has each of its steps once, and a bar is as deep as the bars around it") {
  const Trace trace = random_shop(1);
  std::vector<int> seen(trace.last());
  for (const Lane& lane : lay_out_timeline(trace, trace.last()).lanes) {
    CHECK(lane.folds.empty());
    for (const Mark& mark : lane.marks) ++seen.at(mark.step - 1);
    std::vector<Stretch> around;
    for (const Bar& bar : lane.bars) {
      ++seen.at(bar.steps.first - 1);
      while (!around.empty() && around.back().last < bar.steps.first) around.pop_back();
      REQUIRE(bar.depth == around.size());
      around.push_back(bar.steps);
    }
  }
  CHECK(seen == std::vector<int>(trace.last(), 1));
}

TEST_CASE("short bars fold and marks thin out as they would if every one were looked at") {
  std::size_t folds = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    const Trace trace = random_shop(seed);
    std::mt19937 dice(seed);
    const auto up_to = [&dice](StepNumber most) {
      return static_cast<StepNumber>(dice() % most + 1);
    };
    const StepNumber horizon = seed % 2 == 0 ? trace.last() : up_to(trace.last());
    const LaneIndex index(trace, horizon);
    const Timeline whole = lay_out_timeline(trace, horizon);
    for (Index lane = 0; lane < whole.lanes.size(); ++lane) {
      const StepNumber first = up_to(horizon);
      const Sight sight{{first, first + up_to(horizon)}, up_to(30), up_to(6)};
      const Lane part = lay_out_lane(index, lane, sight);
      for (std::uint32_t depth = 0; depth < sight.depth; ++depth)
        REQUIRE(groups_in(part, depth) == folded_by_hand(whole.lanes[lane], depth, sight));
      REQUIRE(groups_in(part, sight.depth).empty());
      check_marks(whole.lanes[lane], part, sight);
      folds += part.folds.size();
    }
  }
  CHECK(folds > 200);
}

bool passes_by_hand(const LaneIndex& index, Index lane, const LaneFilter& filter) {
  const Trace& trace = index.trace();
  const LaneHead& head = index.lanes()[lane];
  bool is_on_thread = !filter.thread || (head.object == kNone && head.thread == filter.thread);
  for (StepNumber step = 1; step <= index.horizon(); ++step)
    is_on_thread |= index.lane_of_step(step) == lane && trace.step(step).thread == filter.thread;
  return is_on_thread && test::contains(lowered(index.name_of(lane)), lowered(filter.name)) &&
         (!filter.type ||
          (head.object != kNone && trace.objects[head.object].type == *filter.type));
}

std::vector<ListedLane> listed_by_hand(const LaneIndex& index, const LaneFilter& filter,
                                       const Collapsed& collapsed) {
  const auto lies_inside = [&](ListedLane inner, ListedLane outer) {
    for (Index object = index.lanes()[inner.lane].object; object != kNone;) {
      object = index.trace().objects[object].owner;
      if (object != kNone && object == index.lanes()[outer.lane].object) return true;
    }
    return false;
  };
  std::vector<ListedLane> passing;
  for (Index lane = 0; lane < index.lanes().size(); ++lane) {
    if (passes_by_hand(index, lane, filter)) passing.push_back({lane});
  }
  std::vector<ListedLane> rows;
  for (ListedLane row : passing) {
    bool is_hidden = false;
    for (const ListedLane each : passing) {
      if (lies_inside(each, row)) ++row.members;
      is_hidden |= lies_inside(row, each) && collapsed.has(index.lanes()[each.lane].object);
    }
    if (!is_hidden) rows.push_back(row);
  }
  return rows;
}

TEST_CASE("a list has the lanes that pass its filter and lie under no collapsed owner that does") {
  std::size_t hiding = 0;
  for (unsigned seed = 1; seed <= 64; ++seed) {
    CAPTURE(seed);
    const Trace trace = random_shop(seed);
    std::mt19937 dice(seed);
    const LaneIndex index(trace, trace.last() - static_cast<StepNumber>(dice() % 200));
    LaneFilter filter;
    if ((seed & 1U) != 0) filter.name = std::array{"pART1", "2", "thread", "r"}.at(dice() % 4);
    if ((seed & 2U) != 0) filter.type = fmt::format("T{}", dice() % 3);
    if ((seed & 4U) != 0) filter.thread = dice() % 3;
    Collapsed collapsed;
    collapsed.set_all((seed & 8U) != 0);
    for (int i = 0; i < 8; ++i) collapsed.toggle(static_cast<Index>(dice() % trace.objects.size()));
    const LaneList list = list_lanes(index, filter, collapsed);
    REQUIRE(list.rows == listed_by_hand(index, filter, collapsed));
    hiding += list.hides_members() ? 1U : 0U;
  }
  CHECK(hiding > 20);
}

TEST_CASE("no search or filter or count of members tells what lies beyond the horizon") {
  const Trace trace = replay::read_trace(R"({"lifeline":1}
{"event":"object","id":1,"type":"Car","name":"car"}
{"event":"appear","id":1}
{"event":"object","id":2,"type":"Secret","name":"secret","owner":1}
{"event":"appear","id":2,"thread":1}
{"event":"expire","id":1,"thread":1}
)",
                                         "t");
  const LaneIndex early(trace, 1);
  CHECK(types_of(early) == std::vector<TypeCount>{{"Car", 1}});
  CHECK(early.thread_count() == 1);
  CHECK_FALSE(list_lanes(early, {}, {}).has_members);
  const LaneIndex late(trace, trace.last());
  for (const LaneFilter& filter : {LaneFilter{"secret"}, {"", "Secret"}, {"", "Car", 1}}) {
    CHECK(list_lanes(early, filter, {}).rows.empty());
    CHECK(list_lanes(late, filter, {}).rows.size() == 1);
  }
}

}  // namespace
}  // namespace lifeline::layout
