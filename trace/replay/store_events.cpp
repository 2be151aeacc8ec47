// The Builder's handling of the events about where objects lie.
#include <fmt/format.h>

#include "replay/builder.hpp"

namespace lifeline::replay {
namespace {

using record::Move;

Index introduced(const std::unordered_map<std::uint64_t, Index>& known, std::uint64_t number,
                 std::string_view what) {
  const auto found = known.find(number);
  if (found == known.end())
    throw Damage(fmt::format("no event has introduced the {} {}", what, number));
  return found->second;
}

}  // namespace

void Builder::on_storage(const Event& event) {
  const Index index = required_object(event);
  trace_.objects[index].storage = keep(event.text("storage"));
  trace_.objects[index].size_with_hidden_field = event.small_number("size");
  settle(event, index);
}

void Builder::on_part(const Event& event) {
  using enum InstancePart::Kind;
  const std::string_view kind = event.text("kind");
  InstancePart part{member, keep(event.text("name")), event.small_number("offset"),
                    event.small_number("size"), event.flag("zero")};
  if (kind == "class") part.kind = class_pointer;
  if (kind == "interface") part.kind = interface_pointer;
  trace_.layouts[keep(event.text("class"))].parts.push_back(part);
}

void Builder::on_padded(const Event& event) {
  trace_.layouts[keep(event.text("class"))].is_whole = true;
}

void Builder::on_store(const Event& event) {
  const auto kind = record::find_named<StoreKind>(record::kStoreKindNames, event.text("kind"))
                        .value_or(StoreKind::pool);
  const std::string_view type = keep(event.text("name"));
  const std::string name = kind == StoreKind::first_fit
                               ? "the first-fit heap"
                               : fmt::format("the {} {}", type, name_of(kind));
  stores_[event.required_number("store")] = static_cast<Index>(trace_.stores.size());
  trace_.stores.push_back(
      {kind, trace_.texts->keep_unique(name), type, event.small_number("unit")});
  chunk_counts_.push_back(0);
}

void Builder::on_memory(const Event& event) {
  const auto kind = record::find_named<Move>(record::kMoveNames, event.text("move"));
  if (!kind) return;
  const Index store = introduced(stores_, event.required_number("store"), "store");
  const auto number = static_cast<Index>(trace_.moves.size());
  Step& step = add_step(StepKind::memory, place_of(event));
  StoreMove move{
      *kind, trace_.last(), store, {}, event.small_number("units"), object_of(event, "id")};
  if (*kind == Move::grow) {
    const Spot within = spot_of(event, "within");
    move.spot.chunk = static_cast<Index>(trace_.chunks.size());
    chunks_[event.required_number("chunk")] = move.spot.chunk;
    trace_.chunks.push_back(
        {store, ++chunk_counts_[store], move.units, event.small_number("size"), within, move.step});
  } else {
    move.spot = spot_of(event, "chunk");
  }
  if (*kind == Move::shrink || *kind == Move::take || *kind == Move::give) {
    if (!move.spot || trace_.chunks[move.spot.chunk].store != store ||
        move.units > trace_.chunks[move.spot.chunk].units - move.spot.unit) {
      throw Damage("these units are not in a chunk of this store");
    }
  }
  if (*kind == Move::shrink) trace_.chunks[move.spot.chunk].gone = move.step;
  const bool is_refused = *kind == Move::repeat || *kind == Move::stray;
  if (*kind == Move::take || *kind == Move::give || (is_refused && move.spot)) {
    Tenancy& tenancy = tenancies_[move.spot];
    if (*kind == Move::take && trace_.stores[store].kind != StoreKind::factory) tenancy = {number};
    move.object = tenancy.object;
  }
  step.detail = number;
  step.object = move.object;
  trace_.moves.push_back(move);
}

Spot Builder::spot_of(const Event& event, std::string_view key) const {
  const auto number = event.number(key);
  if (!number) return {};
  const Spot spot{introduced(chunks_, *number, "chunk"), event.small_number("at")};
  if (spot.unit >= trace_.chunks[spot.chunk].units) {
    throw Damage(fmt::format("the chunk {} has no unit {}", *number, spot.unit));
  }
  return spot;
}

void Builder::settle(const Event& event, Index object) {
  const Spot spot = spot_of(event, "chunk");
  if (!spot) return;
  trace_.objects[object].spot = spot;
  Tenancy& tenancy = tenancies_[spot];
  if (tenancy.object != kNone) return;  // It lies inside that one.
  tenancy.object = object;
  if (tenancy.take == kNone) return;
  StoreMove& take = trace_.moves[tenancy.take];
  take.object = object;
  if (trace_.objects[object].first <= take.step) trace_.steps[take.step - 1].object = object;
}

}  // namespace lifeline::replay
