#include "layout/memory_caption.hpp"

#include <fmt/format.h>

namespace lifeline::layout {
namespace {

using record::Move;
using replay::Cause;
using replay::LifeStep;
using replay::Placing;
using replay::StepKind;
using replay::StoreKind;

std::string_view unit_word(const replay::Store& store) {
  if (store.kind == StoreKind::first_fit) return "unit";
  return store.kind == StoreKind::list ? "node" : "slot";
}

/// Fills in a template about `move`.
std::string about_move(const Trace& trace, const replay::StoreMove& move, std::string_view words) {
  const replay::Store& store = trace.stores[move.store];
  const replay::Chunk* chunk = move.spot ? &trace.chunks[move.spot.chunk] : nullptr;
  // The trace does not tell the operating system from a memory resource of the program's own.
  const std::string source(chunk != nullptr && chunk->within
                               ? trace.stores[trace.chunks[chunk->within.chunk].store].name
                               : "");
  const std::string_view name = store.name.substr(std::string_view("the ").size());
  return fmt::format(
      fmt::runtime(words), fmt::arg("store", name), fmt::arg("unit", store.unit),
      fmt::arg("units", units_phrase(store, move.units)),
      fmt::arg("object", move.object != kNone ? trace.objects[move.object].name : "an object"),
      fmt::arg("spot", chunk != nullptr ? spot_name(trace, move.spot, move.units) : "an object"),
      fmt::arg("chunk", chunk != nullptr ? chunk_name(trace, move.spot.chunk) : ""),
      fmt::arg("size", chunk != nullptr ? chunk->size : 0),
      fmt::arg("from", source.empty() ? "" : " from " + source),
      fmt::arg("to", source.empty() ? "" : " to " + source));
}

std::string_view first_fit_sentence(Move move) {
  switch (move) {
    case Move::grow: return "The {store} starts with {units} of {unit} bytes, all free.";
    case Move::shrink: return "The {store} ends, with all of it free.";
    case Move::take:
      return "The {store} hands out {spot}, the first free place that is large enough.";
    case Move::give: return "The {store} gets back {spot}; nothing else moves.";
    default: return "The {store} refuses, because it does not have {units} free in a row.";
  }
}

std::string_view factory_sentence(Move move) {
  switch (move) {
    case Move::grow:
      return "The {store} gets {chunk}, with {units}; any earlier block stays where it is.";
    case Move::shrink: return "The {store} gives {chunk} back to the operating system.";
    case Move::take: return "The {store} takes {object} from the top of its free stack.";
    case Move::give:
      return "The {store} puts {object} on top of its free stack, with its fields as they are.";
    case Move::refuse: return "The {store} refuses the request, because its free stack is empty.";
    case Move::repeat: return "The {store} refuses {object}, because it has been recycled already.";
    case Move::stray:
      return "The {store} refuses {object}, because it does not have this factory's stamp.";
    case Move::unrecycled: break;
  }
  return "The {store} is to end, and finds that {object} was never recycled.";
}

std::string_view pool_sentence(Move move) {
  switch (move) {
    case Move::grow:
      return "The {store}'s free stack is empty, so it gets a chunk of {size} bytes{from} and "
             "cuts it into {units}.";
    case Move::shrink: return "The {store} gives {chunk} back{to}, because none of it is in use.";
    case Move::take: return "The {store} takes {spot} from the top of its free stack.";
    case Move::give:
      return "The {store} puts {spot} on top of its free stack, to be handed out next.";
    case Move::stray:
      return "The {store} is given storage that it did not hand out: that is undefined behaviour.";
    default:
      return "The {store} is given {spot}, which is free already: that is undefined behaviour.";
  }
}

std::string_view placed_step_sentence(const replay::Span& span, Placing placing) {
  if (span.is(LifeStep::request)) {
    return "The program requests an object and is to get {object}: nothing is allocated, and no "
           "constructor runs.";
  }
  if (span.is(LifeStep::recycle)) {
    return "The program recycles {object}: it is not destroyed, and keeps its storage.";
  }
  if (span.is(LifeStep::init)) {
    return placing == Placing::factory
               ? "Init zeroes {object} and marks it with the class {type}, once and for all; the "
                 "factory adds its stamp."
               : "Init zeroes the storage that was provided and marks it with the class {type}; "
                 "nothing is allocated for {object}.";
  }
  if (span.is(LifeStep::cleanup) && placing == Placing::factory) {
    return "Cleanup ends {object} at last, because its factory is done with it.";
  }
  if (span.is(LifeStep::constructor) && span.cause == Cause::create && placing == Placing::fast) {
    return "{level}'s constructor starts on {object}, in storage that init has not zeroed.";
  }
  if (!span.is(LifeStep::before_destruction)) return {};
  if (span.cause == Cause::storage_end) {
    return "Before-destruction runs on {object}, because the Local that holds it has come to its "
           "end.";
  }
  return span.cause == Cause::owner
             ? "Before-destruction runs on {object}, because its list has let go of its node."
             : std::string_view();
}

std::string_view abandoned_sentence(const replay::Object& object) {
  if (object.end == Cause::overwritten) {
    return "The life of {object} ends with no step, because another object is made in its place.";
  }
  if (object.end == Cause::free)
    return "The life of {object} ends with no step: freeing a fast object runs nothing.";
  return "The life of {object} ends with no step, because its storage has come to its end.";
}

}  // namespace

std::string units_phrase(const replay::Store& store, std::uint64_t count) {
  return fmt::format("{} {}{}", count, unit_word(store), count == 1 ? "" : "s");
}

std::string chunk_name(const Trace& trace, Index chunk) {
  const bool is_block = trace.stores[trace.chunks[chunk].store].kind == StoreKind::factory;
  return fmt::format("{} {}", is_block ? "block" : "chunk", trace.chunks[chunk].number);
}

std::string spot_name(const Trace& trace, replay::Spot spot, std::uint32_t units) {
  const replay::Chunk& chunk = trace.chunks[spot.chunk];
  const replay::Store& store = trace.stores[chunk.store];
  if (store.kind != StoreKind::first_fit) {
    return fmt::format("{} {}.{}", unit_word(store), chunk.number, spot.unit + 1);
  }
  return units <= 1 ? fmt::format("unit {}", spot.unit + 1)
                    : fmt::format("units {}-{}", spot.unit + 1, spot.unit + units);
}

std::string move_label(const Trace& trace, const replay::StoreMove& move) {
  const bool is_heap = trace.stores[move.store].kind == StoreKind::first_fit;
  const auto label = [&](std::string_view words) {
    return about_move(trace, move, std::string("{store}: ").append(words));
  };
  switch (move.move) {
    case Move::grow: return label(is_heap ? "starts with {units}" : "gets {chunk}, {units}");
    case Move::shrink: return label(is_heap ? "ends" : "gives back {chunk}");
    case Move::take: return label("hands out {spot}");
    case Move::give: return label("gets back {spot}");
    case Move::refuse: return label(is_heap ? "no room for {units}" : "is empty");
    case Move::repeat: return label(move.spot ? "{spot} is free already" : "has {object} already");
    case Move::stray:
      return label(trace.stores[move.store].kind == StoreKind::factory
                       ? "did not make {object}"
                       : "is given foreign storage");
    case Move::unrecycled: break;
  }
  return label("{object} is still out");
}

std::optional<std::string> memory_caption(const Trace& trace, StepNumber number) {
  const replay::Step& step = trace.step(number);
  if (step.kind == StepKind::memory) {
    const replay::StoreMove& move = trace.moves[step.detail];
    const StoreKind kind = trace.stores[move.store].kind;
    if (kind == StoreKind::first_fit) return about_move(trace, move, first_fit_sentence(move.move));
    return about_move(
        trace, move,
        kind == StoreKind::factory ? factory_sentence(move.move) : pool_sentence(move.move));
  }
  if (step.object == kNone || trace.objects[step.object].kind != replay::ObjectKind::instance)
    return std::nullopt;
  const replay::Object& object = trace.objects[step.object];
  std::string_view sentence;
  if (step.kind == StepKind::appear) {
    sentence =
        "The class pointer is set, which makes the storage a {type}; nothing else of init is done "
        "for {object}.";
  } else if (step.kind == StepKind::expire) {
    sentence = abandoned_sentence(object);
  } else if (step.kind == StepKind::enter && object.placing != Placing::none &&
             trace.spans[step.span].kind == replay::SpanKind::life_step) {
    sentence = placed_step_sentence(trace.spans[step.span], object.placing);
  }
  if (sentence.empty()) return std::nullopt;
  return fmt::format(fmt::runtime(sentence), fmt::arg("object", object.name),
                     fmt::arg("type", object.type),
                     fmt::arg("level", step.span != kNone ? trace.spans[step.span].name : ""));
}

}  // namespace lifeline::layout
