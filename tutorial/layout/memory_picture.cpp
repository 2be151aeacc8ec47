#include "layout/memory_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <ranges>
#include <span>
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
  static constexpr float kSlotWidth = 72;

 public:
  MapMaker(const Trace& trace, StepNumber number, float width)
      : trace_(trace), number_(number), step_(trace.step(number)), sheet_(width) {}

  Picture make() && {
    add_loose_objects();
    std::size_t stores = 0;
    for (Index store = 0; store < trace_.stores.size(); ++store) {
      const StoreState state = store_at(trace_, store, number_);
      if (state.last_move == nullptr || (state.chunks.empty() && state.last_move->step < number_))
        continue;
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
      if (object.spot)
        residents_[object.spot] = object.exists_at(number_) ? index : resident_of(object.spot);
      if (object.spot || object.owner != kNone || !object.exists_at(number_)) continue;
      const auto* shelf = std::find(kShelves.begin(), kShelves.end() - 1, object.storage);
      shelves.at(static_cast<std::size_t>(shelf - kShelves.begin())).push_back(index);
    }
    for (std::size_t i = 0; i < kShelves.size(); ++i) {
      const std::vector<Index>& objects = shelves.at(i);
      if (objects.empty() && kShelves.at(i) != "stack" && kShelves.at(i) != "heap") continue;
      sheet_.start_shelf(kShelves.at(i));
      if (objects.empty()) sheet_.add_words("no objects");
      if (objects.size() > kMostObjects)
        sheet_.add_words(fmt::format("{} older,", objects.size() - kMostObjects));
      for (const Index object : std::span(objects).last(std::min(objects.size(), kMostObjects))) {
        sheet_.add(box_for(object));
      }
    }
  }

  [[nodiscard]] Index resident_of(Spot spot) const {
    const auto found = residents_.find(spot);
    return found != residents_.end() ? found->second : kNone;
  }

  [[nodiscard]] bool has_just_moved(const StoreState& state, Spot spot) const {
    const replay::StoreMove& move = *state.last_move;
    return move.step == number_ && move.spot == spot && move.move != record::Move::grow;
  }

  [[nodiscard]] std::string short_name(Spot spot) const {
    return fmt::format("{}.{}", trace_.chunks[spot.chunk].number, spot.unit + 1);
  }

  [[nodiscard]] MapBox slot_box(const StoreState& state, Spot spot) const {
    const auto taken = state.taken.find(spot);
    const Index object = taken != state.taken.end() ? taken->second.object : resident_of(spot);
    const bool is_idle =
        object != kNone && trace_.objects[object].placing == replay::Placing::factory;
    MapBox box{"free", Ink::faded, Tile::Fill::none, Stroke::dashed};
    if (taken != state.taken.end()) {
      box = object != kNone ? box_for(object) : MapBox{"in use", Ink::blue};
    } else if (is_idle) {
      box = box_for(object);
      box.text += " (in)";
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
    const std::uint32_t shown = std::min<std::uint32_t>({units, wanted, kMostObjects});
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
    if (taken.object != kNone) return box_for(taken.object);
    for (const replay::Chunk& inner : trace_.chunks) {
      if (inner.within != spot || inner.first > number_ || inner.gone < number_) continue;
      return {title_of(trace_.stores[inner.store]), Ink::violet};
    }
    return {std::string(1, static_cast<char>('A' + taken.ordinal % 26)), Ink::blue};
  }

  void add_first_fit(const replay::Store& store, const StoreState& state) {
    const Index chunk = state.chunks.empty() ? kNone : state.chunks.front();
    const std::vector<UnitRun> runs =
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
    sheet_.start_shelf(fmt::format("{}-byte", store.unit));
    for (auto& [spot, entry] : boxes) {
      auto& [box, count] = entry;
      box.is_news = box.is_news || has_just_moved(state, spot);
      if (box.tip.empty()) box.tip = spot_name(trace_, spot, count);
      sheet_.add_at(box, stretch(spot.unit, count));
    }

    if (state.last_move->move != record::Move::refuse) return;
    const std::uint32_t wanted = state.last_move->units;
    for (const UnitRun run : runs | std::views::take(4)) {
      sheet_.start_shelf(fmt::format("{} wanted", wanted));
      sheet_.add_at({fmt::format("only {}", run.units), Ink::bad, Tile::Fill::wash, Stroke::dashed,
                     "It does not fit here"},
                    stretch(run.start.unit, wanted));
    }
  }

  static std::string title_of(const replay::Store& store) {
    return printable(store.name.substr(std::string_view("the ").size()));
  }

  const Trace& trace_;
  StepNumber number_;
  const replay::Step& step_;
  MapSheet sheet_;
  std::map<Spot, Index> residents_;
};

}  // namespace

bool has_memory(const Trace& trace) { return !trace.objects.empty() || !trace.moves.empty(); }

Picture memory_picture(const Trace& trace, StepNumber number, float width) {
  return MapMaker(trace, number, width).make();
}

}  // namespace lifeline::layout
