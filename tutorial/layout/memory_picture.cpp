#include "layout/memory_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <ranges>
#include <span>
#include <tuple>
#include <utility>

#include "layout/map_sheet.hpp"
#include "layout/memory_caption.hpp"
#include "layout/store_state.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Spot;
using replay::StoreKind;

class MapMaker {
  static constexpr std::size_t kMostObjects = 40;  ///< Of a shelf.
  static constexpr std::size_t kMostChunks = 8;    ///< Of a store.
  static constexpr std::size_t kMostStores = 12;
  static constexpr std::size_t kMostMoves = 100'000;  ///< They are gone through at each step.
  static constexpr std::size_t kMostMisfits = 4;      ///< The longest free runs, for a refusal.
  static constexpr float kSlotWidth = 72;

 public:
  MapMaker(const Trace& trace, StepNumber number, float width)
      : trace_(trace), number_(number), step_(trace.step(number)), sheet_(width) {}

  Picture make() && {
    add_loose_objects();
    if (trace_.moves.size() > kMostMoves && trace_.moves[kMostMoves].step <= number_) {
      sheet_.add_title("Too much to draw", "stores are shown for their first 100,000 moves");
      return std::move(sheet_).finish();
    }
    std::size_t stores = 0;
    for (const auto& [store, state] : stores_at(trace_, number_)) {
      if (state.chunks.empty() && state.last_move->step < number_) continue;
      if (++stores > kMostStores) break;
      if (trace_.stores[store].kind == StoreKind::first_fit) {
        add_first_fit(trace_.stores[store], state);
      } else {
        add_slots(trace_.stores[store], state);
      }
    }
    if (stores > kMostStores) sheet_.add_title("And more", "the other stores are left out");
    return std::move(sheet_).finish();
  }

 private:
  [[nodiscard]] MapBox box_for(Index index) const {
    const replay::Object& object = trace_.objects[index];
    const State state = state_of(trace_, object, number_);
    const std::string size = object.size > 0 ? fmt::format(", {} bytes", object.size) : "";
    MapBox box{printable(object.name), ink_of(state.tone)};
    if (state.tone == Tone::bad) box.text += fmt::format(" ({})", state.name);
    box.tip = fmt::format("{} : {}{}, {}", printable(object.name), printable(object.type), size,
                          state.name);
    box.is_news = step_.object == index && step_.kind != replay::StepKind::variable;
    return box;
  }

  /// Those that are in no store and in no other object.
  void add_loose_objects() {
    constexpr std::array<std::string_view, 4> kShelves = {"stack", "static", "heap", "elsewhere"};
    std::array<std::vector<Index>, kShelves.size()> shelves;
    for (Index index = 0; index < trace_.objects.size(); ++index) {
      const replay::Object& object = trace_.objects[index];
      if (object.owner != kNone || !object.exists_at(number_)) continue;
      if (object.spot) residents_[object.spot].push_back(index);
      const bool awaits_storage =
          object.storage.empty() && object.phases.at(number_) == replay::Phase::allocating;
      if (object.spot || awaits_storage) continue;
      const auto* shelf = std::find(kShelves.begin(), kShelves.end() - 1, object.storage);
      shelves.at(static_cast<std::size_t>(shelf - kShelves.begin())).push_back(index);
    }
    // The stores need the room.
    const bool is_bare = shelves[0].empty() && shelves[2].empty() && !trace_.moves.empty() &&
                         trace_.moves.front().step <= number_;
    if (is_bare) {
      sheet_.start_shelf("stack, heap");
      sheet_.add_words("have no objects");
    }
    for (std::size_t i = 0; i < kShelves.size(); ++i) {
      const std::vector<Index>& objects = shelves.at(i);
      const bool is_usual = kShelves.at(i) == "stack" || kShelves.at(i) == "heap";
      if (objects.empty() && (is_bare || !is_usual)) continue;
      sheet_.start_shelf(kShelves.at(i));
      if (objects.empty()) sheet_.add_words("no objects");
      if (objects.size() > kMostObjects)
        sheet_.add_words(fmt::format("{} older,", objects.size() - kMostObjects));
      for (const Index object : std::span(objects).last(std::min(objects.size(), kMostObjects))) {
        sheet_.add(box_for(object));
      }
    }
  }

  /// What lives in units that were handed out together. Several objects can, as a vector's do.
  [[nodiscard]] std::optional<MapBox> residents_box(Spot spot) const {
    const auto found = residents_.find(spot);
    if (found == residents_.end()) return std::nullopt;
    const std::vector<Index>& objects = found->second;
    MapBox box = box_for(objects.front());
    if (objects.size() > 1) box.text += fmt::format(" +{}", objects.size() - 1);
    return box;
  }

  /// The object that a slot was taken for shows from the take on, and until its last step is over.
  [[nodiscard]] std::optional<MapBox> taken_box(Spot spot, const StoreState::Taken& taken) const {
    if (taken.object != kNone &&
        trace_.objects[taken.object].kind == replay::ObjectKind::instance &&
        (trace_.objects[taken.object].exists_at(number_) || !residents_.contains(spot))) {
      return box_for(taken.object);
    }
    return residents_box(spot);
  }

  [[nodiscard]] bool has_just_moved(const StoreState& state, Spot spot) const {
    const replay::StoreMove& move = *state.last_move;
    return move.step == number_ && move.spot == spot && move.move != record::Move::grow;
  }

  [[nodiscard]] std::string short_name(Spot spot) const {
    return fmt::format("{}.{}", trace_.chunks[spot.chunk].number, spot.unit + 1);
  }

  [[nodiscard]] MapBox slot_box(const StoreState& state, Spot spot) const {
    MapBox box{"free", Ink::faded, Tile::Fill::none, Stroke::dashed};
    if (const auto taken = state.taken.find(spot); taken != state.taken.end()) {
      box = taken_box(spot, taken->second).value_or(MapBox{"in use", Ink::blue});
    } else if (trace_.stores[state.last_move->store].kind == StoreKind::factory) {
      box.text = "empty";
      if (const std::optional<MapBox> idle = residents_box(spot)) {
        box = *idle;
        box.text += " (idle)";
      }
    }
    box.text = fmt::format("{} {}", short_name(spot), box.text);
    box.is_news = box.is_news || has_just_moved(state, spot);
    return box;
  }

  void add_chunk(const StoreState& state, Index chunk) {
    const std::uint32_t units = trace_.chunks[chunk].units;
    const std::vector<UnitRun> runs = free_runs(trace_, state, chunk);
    const bool ends_free = !runs.empty() && runs.back().start.unit + runs.back().units == units;
    const std::uint32_t wanted =
        units > 6 && ends_free ? std::max(runs.back().start.unit + 1, 3U) : units;
    const std::uint32_t shown = std::min({units, wanted, std::uint32_t{kMostObjects}});
    sheet_.start_shelf(chunk_name(trace_, chunk));
    for (std::uint32_t unit = 0; unit < shown; ++unit)
      sheet_.add(slot_box(state, {chunk, unit}), kSlotWidth);
    if (shown < units)
      sheet_.add_words(
          fmt::format("{} more{}", units - shown, shown == wanted ? ", all free" : ""));
  }

  void add_slots(const replay::Store& store, const StoreState& state) {
    constexpr std::uint32_t kMostOnStack = 6;
    sheet_.add_title(title_of(store),
                     fmt::format("{} of {} in use, {} bytes each", state.units_taken,
                                 units_phrase(store, state.units), store.unit));
    const std::size_t left_out = state.chunks.size() - std::min(state.chunks.size(), kMostChunks);
    for (const Index chunk : state.chunks | std::views::take(kMostChunks)) add_chunk(state, chunk);
    if (left_out > 0) {
      sheet_.start_shelf("");
      sheet_.add_words(fmt::format("and {} more like these", left_out));
    }
    sheet_.start_shelf("free stack");
    sheet_.add_words(state.free_stack.empty() ? "empty" : "top →");
    std::uint64_t total = 0;
    for (const UnitRun run : state.free_stack | std::views::reverse) {
      for (std::uint32_t i = 0; i < run.units && total + i < kMostOnStack; ++i) {
        const Spot spot{run.start.chunk, run.start.unit + i};
        sheet_.add({short_name(spot), Ink::violet, Tile::Fill::wash, Stroke::solid,
                    spot_name(trace_, spot)});
      }
      total += run.units;
    }
    if (total > kMostOnStack) sheet_.add_words(fmt::format("{} more", total - kMostOnStack));
  }

  [[nodiscard]] MapBox allocation_box(Spot spot, const StoreState::Taken& taken) const {
    if (const std::optional<MapBox> box = taken_box(spot, taken)) return *box;
    for (Index index = 0; index < trace_.chunks.size(); ++index) {
      const replay::Chunk& inner = trace_.chunks[index];
      if (inner.within != spot || inner.first > number_ || inner.gone < number_) continue;
      return {chunk_name(trace_, index), Ink::violet, Tile::Fill::wash, Stroke::solid,
              fmt::format("{} of {}", chunk_name(trace_, index),
                          printable(trace_.stores[inner.store].name))};
    }
    return {std::string(1, static_cast<char>('A' + taken.ordinal % 26)), Ink::blue};
  }

  void add_first_fit(const replay::Store& store, const StoreState& state) {
    const Index chunk = state.chunks.empty() ? kNone : state.chunks.front();
    std::vector<UnitRun> runs =
        chunk != kNone ? free_runs(trace_, state, chunk) : std::vector<UnitRun>();
    const auto longest = runs.empty() ? 0 : std::ranges::max(runs, {}, &UnitRun::units).units;
    sheet_.add_title(title_of(store), fmt::format("{} of {} free, at most {} in a row",
                                                  state.units - state.units_taken,
                                                  units_phrase(store, state.units), longest));
    if (chunk == kNone || trace_.chunks[chunk].units == 0) return;
    const std::uint64_t units = trace_.chunks[chunk].units;
    const auto stretch = [units](std::uint64_t first, std::uint64_t count) {
      constexpr std::uint64_t kColumns = 60;
      const std::uint64_t end = std::min(first + count, units);
      return MapSheet::Stretch{static_cast<float>(first) / static_cast<float>(units),
                               static_cast<float>(end) / static_cast<float>(units),
                               first * kColumns / units,
                               end * kColumns / units - first * kColumns / units};
    };

    std::map<Spot, std::pair<MapBox, std::uint32_t>> boxes;
    for (const auto& [spot, taken] : state.taken)
      boxes[spot] = {allocation_box(spot, taken), taken.units};
    for (const UnitRun run : runs) {
      const std::uint32_t each = units <= 32 ? 1 : run.units;
      for (std::uint32_t i = 0; i < run.units; i += each) {
        boxes[{chunk, run.start.unit + i}] = {{"·", Ink::faded, Tile::Fill::none, Stroke::dashed},
                                              each};
      }
    }
    sheet_.start_shelf("units");
    const replay::StoreMove& move = *state.last_move;
    const bool is_moving = move.step == number_ && move.move != record::Move::grow && move.spot;
    for (auto& [spot, entry] : boxes) {
      auto& [box, count] = entry;
      box.is_news = box.is_news || (is_moving && spot.unit < move.spot.unit + move.units &&
                                    move.spot.unit < spot.unit + count);
      if (box.tip.empty())
        box.tip = fmt::format("{}, {} bytes", spot_name(trace_, spot, count), count * store.unit);
      sheet_.add_at(box, stretch(spot.unit, count));
    }

    if (move.move != record::Move::refuse) return;
    if (runs.empty()) {
      sheet_.start_shelf(fmt::format("{} wanted", move.units));
      sheet_.add_words("nothing is free");
    }
    std::ranges::sort(runs, [](UnitRun a, UnitRun b) {
      return std::tie(b.units, a.start.chunk, a.start.unit) <
             std::tie(a.units, b.start.chunk, b.start.unit);
    });
    for (const UnitRun run : runs | std::views::take(kMostMisfits)) {
      sheet_.start_shelf(fmt::format("{} wanted", move.units));
      if (run.units >= move.units) {
        sheet_.add_words(spot_name(trace_, run.start, run.units) + ": not aligned as it needs");
        continue;
      }
      sheet_.add_misfit(
          fmt::format("{}{}", std::uint64_t{run.units} * 7 > units ? "only " : "", run.units),
          stretch(run.start.unit, run.units),
          stretch(run.start.unit + run.units, move.units - run.units), move.step == number_);
    }
  }

  static std::string title_of(const replay::Store& store) {
    return printable(store.name.substr(std::string_view("the ").size()));
  }

  const Trace& trace_;
  StepNumber number_;
  const replay::Step& step_;
  MapSheet sheet_;
  std::map<Spot, std::vector<Index>> residents_;
};

}  // namespace

bool has_memory(const Trace& trace) { return !trace.objects.empty() || !trace.moves.empty(); }

Picture memory_picture(const Trace& trace, StepNumber number, float width) {
  return MapMaker(trace, number, width).make();
}

}  // namespace lifeline::layout
