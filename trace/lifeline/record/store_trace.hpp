// The events of pools, lists, factories and first-fit heaps. All of it is thread-safe, and is
// called only while `recording()`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::record {

class Event;

/// A store's part in the trace.
class StoreTrace {
 public:
  /// `name` lives as long as the store, and `unit` is in bytes.
  constexpr StoreTrace(StoreKind kind, std::string_view name, std::size_t unit)
      : kind_(kind), name_(name), unit_(unit) {}

  [[nodiscard]] std::string_view name() const { return name_; }

  /// The first of the chunk's `units` is at `start`. `size` counts the bytes that it wastes too.
  void grow(const void* start, std::size_t units, std::size_t size, Where where = {});
  void shrink(const void* start);
  void take(const void* start, std::size_t units = 1);

  /// Returns false, and records a repeat, if those units are free already.
  bool give(const void* start);

  void refuse(std::size_t units, Where where = {});

  /// A repeat, a stray or an unrecycled object.
  void complain(Move move, const void* object, Where where = {});

 private:
  std::uint64_t number();

  StoreKind kind_;
  std::string_view name_;
  std::size_t unit_;
  std::uint64_t number_ = 0;
};

/// Units of a store that were handed out together, or else one free unit.
struct Slot {
  StoreKind store;
  std::uint64_t chunk;
  std::size_t unit;  ///< The number of the first within the chunk.
  const void* start;
  std::size_t size;
  bool is_taken;
  std::size_t record_size;  ///< Of the struct that a RecordPool has made in it; otherwise zero.
};

/// The slot that `address` is in. If one store's chunk lies in another's, it is the inner store's.
std::optional<Slot> slot_at(const void* address);

/// Says in `event` which store and unit `address` is in. Returns false if it is in none.
bool add_slot(Event& event, const void* address);

/// Notes that the pool's slot at `start` holds a struct of `size` bytes, or with zero that this
/// struct is about to end.
void note_record(const void* start, std::size_t size);

}  // namespace lifeline::record
