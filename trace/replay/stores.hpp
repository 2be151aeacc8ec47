// What a trace says about where objects lie: the parts of an instance, and the stores that hand out
// storage of their own.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lifeline/record/vocabulary.hpp"
#include "replay/history.hpp"

namespace lifeline::replay {

using record::Placing;
using record::StoreKind;

/// Some bytes of every instance of a class.
struct InstancePart {
  enum class Kind : std::uint8_t { class_pointer, interface_pointer, member };

  Kind kind;
  std::string_view name;
  std::uint64_t offset;
  std::uint64_t size;
  bool is_zeroed;  ///< Init is known to leave it all zeros.
};

struct InstanceLayout {
  std::vector<InstancePart> parts;
  bool is_whole = false;  ///< Whatever no part and no field covers is padding.
};

struct Store {
  StoreKind kind;
  std::string_view name;  ///< "the Ticket pool". No other store of the trace has it.
  std::string_view type;  ///< What it is for; empty if it is for anything.
  std::uint64_t unit;     ///< In bytes.
};

/// A unit of a chunk.
struct Spot {
  Index chunk = kNone;
  std::uint32_t unit = 0;

  explicit operator bool() const { return chunk != kNone; }
  auto operator<=>(const Spot&) const = default;
};

struct Chunk {
  Index store;
  std::uint32_t number;  ///< Among its store's, from 1.
  std::uint32_t units;
  std::uint64_t size;
  Spot within;  ///< Where it lies in another store, if it does.
  StepNumber first;
  StepNumber gone = kNever;
};

/// One step of a store.
struct StoreMove {
  record::Move move;
  StepNumber step;
  Index store;
  Spot spot;
  std::uint32_t units;
  Index object = kNone;  ///< What is, or comes to be, in those units.
};

}  // namespace lifeline::replay
