#include "layout/store_state.hpp"

#include <algorithm>

namespace lifeline::layout {
namespace {

/// A trace in which `spot` is not on top comes from some other recorder, and changes no stack.
void pop_spot(std::vector<UnitRun>& stack, replay::Spot spot) {
  if (stack.empty() || stack.back().start != spot) return;
  ++stack.back().start.unit;
  if (--stack.back().units == 0) stack.pop_back();
}

void make_move(const Trace& trace, StoreState& state, const replay::StoreMove& move,
               StepNumber number) {
  using record::Move;
  state.last_move = &move;
  if (move.move == Move::grow) state.chunks.push_back(move.spot.chunk);
  if ((move.move == Move::grow || move.move == Move::give) && move.units > 0) {
    state.free_stack.push_back({move.spot, move.units});
  }
  if (move.move == Move::give) state.taken.erase(move.spot);
  if (move.move == Move::take) {
    const bool is_there = move.object != kNone && trace.objects[move.object].first <= number;
    state.taken[move.spot] = {move.units, is_there ? move.object : kNone, state.takes++};
    pop_spot(state.free_stack, move.spot);
  }
  if (move.move == Move::shrink) {
    std::erase(state.chunks, move.spot.chunk);
    std::erase_if(state.free_stack,
                  [&](UnitRun run) { return run.start.chunk == move.spot.chunk; });
  }
}

}  // namespace

std::map<Index, StoreState> stores_at(const Trace& trace, StepNumber number) {
  std::map<Index, StoreState> states;
  for (const replay::StoreMove& move : trace.moves) {
    if (move.step > number) break;
    make_move(trace, states[move.store], move, number);
  }
  for (auto& [store, state] : states) {
    if (trace.stores[store].kind == replay::StoreKind::first_fit) state.free_stack.clear();
    for (const Index chunk : state.chunks) state.units += trace.chunks[chunk].units;
    for (const auto& [spot, taken] : state.taken) state.units_taken += taken.units;
  }
  return states;
}

std::vector<UnitRun> free_runs(const Trace& trace, const StoreState& state, Index chunk) {
  std::vector<UnitRun> runs;
  std::uint32_t unit = 0;
  const auto free_up_to = [&](std::uint32_t end) {
    if (end > unit) runs.push_back({{chunk, unit}, end - unit});
  };
  for (auto entry = state.taken.lower_bound({chunk, 0});
       entry != state.taken.end() && entry->first.chunk == chunk; ++entry) {
    free_up_to(entry->first.unit);
    unit = std::max(unit, entry->first.unit + entry->second.units);
  }
  free_up_to(trace.chunks[chunk].units);
  return runs;
}

}  // namespace lifeline::layout
