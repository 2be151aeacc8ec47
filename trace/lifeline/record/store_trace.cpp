#include "lifeline/record/store_trace.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/registry.hpp"

namespace lifeline::record {
namespace {

struct Chunk {
  struct Run {
    std::size_t first = 0;
    std::size_t units = 0;
    std::size_t record_size = 0;
  };

  StoreKind kind;
  std::uint64_t store;
  std::uint64_t number;
  const std::byte* start;
  std::size_t unit;
  std::vector<Run> runs;  ///< For each unit, what it was handed out with. Empty if it is free.

  [[nodiscard]] std::size_t unit_of(const void* address) const {
    return (reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(start)) /
           unit;
  }

  [[nodiscard]] Slot slot_at(const void* address) const {
    const Run taken = runs[unit_of(address)];
    const Run run = taken.units > 0 ? taken : Run{unit_of(address), 1};
    return {kind,
            number,
            run.first,
            start + run.first * unit,
            run.units * unit,
            taken.units > 0,
            run.record_size};
  }

  void mark(const Slot& slot, std::size_t units, Run run) {
    std::fill_n(runs.begin() + static_cast<std::ptrdiff_t>(slot.unit), units, run);
  }
};

/// A store may draw on another, so a chunk is kept one layer above the chunk that it lies in.
class Chunks {
 public:
  void add(Chunk chunk) {
    const auto layer =
        std::ranges::find_if(layers_, [&](Map& map) { return in(map, chunk.start) == nullptr; });
    const void* start = chunk.start;
    (layer != layers_.end() ? *layer : layers_.emplace_back()).emplace(start, std::move(chunk));
  }

  /// Returns the chunk's number, or zero if the store has none there.
  std::uint64_t remove(std::uint64_t store, const void* start) {
    for (Map& layer : layers_) {
      const auto entry = layer.find(start);
      if (entry != layer.end() && entry->second.store == store)
        return layer.extract(entry).mapped().number;
    }
    return 0;
  }

  /// The innermost chunk around `address`: of that store, or with zero of any.
  Chunk* around(const void* address, std::uint64_t store = 0) {
    for (std::size_t depth = layers_.size(); depth > 0; --depth) {
      Chunk* chunk = in(layers_[depth - 1], address);
      if (chunk != nullptr && (store == 0 || chunk->store == store)) return chunk;
    }
    return nullptr;
  }

  std::mutex mutex;
  std::uint64_t made = 0;

 private:
  using Map = std::map<const void*, Chunk, std::greater<>>;

  static Chunk* in(Map& layer, const void* address) {
    const auto entry = layer.lower_bound(address);
    if (entry == layer.end()) return nullptr;
    Chunk& chunk = entry->second;
    return chunk.unit_of(address) < chunk.runs.size() ? &chunk : nullptr;
  }

  std::vector<Map> layers_;
};

Event move_event(Move move, std::uint64_t store) {
  Event event("memory");
  event.text("move", name_of(move)).number("store", store);
  return event;
}

}  // namespace

std::uint64_t StoreTrace::number() {
  static std::atomic<std::uint64_t> next = 1;
  if (number_ == 0) {
    number_ = next++;
    Event event("store");
    event.number("store", number_).text("kind", name_of(kind_)).text("name", name_);
    event.number("unit", unit_).write();
  }
  return number_;
}

// An event is started before the lock is taken: starting one lets the probe look at the stores.

void StoreTrace::grow(const void* start, std::size_t units, std::size_t size, Where where) {
  Event event = move_event(Move::grow, number());
  if (const auto outer = slot_at(start))
    event.number("within", outer->chunk).number("at", outer->unit);
  event.number("units", units).number("size", size).here(where);
  auto& chunks = immortal<Chunks>();
  const std::lock_guard lock(chunks.mutex);
  chunks.add({kind_, number_, ++chunks.made, static_cast<const std::byte*>(start), unit_,
              std::vector<Chunk::Run>(units)});
  event.number("chunk", chunks.made).write();
}

void StoreTrace::shrink(const void* start) {
  Event event = move_event(Move::shrink, number());
  event.here();
  auto& chunks = immortal<Chunks>();
  const std::lock_guard lock(chunks.mutex);
  if (const std::uint64_t chunk = chunks.remove(number_, start); chunk != 0)
    event.number("chunk", chunk).write();
}

void StoreTrace::take(const void* start, std::size_t units) {
  Event event = move_event(Move::take, number());
  event.here();
  auto& chunks = immortal<Chunks>();
  const std::lock_guard lock(chunks.mutex);
  Chunk* chunk = chunks.around(start, number_);
  if (chunk == nullptr) return;
  const Slot slot = chunk->slot_at(start);
  chunk->mark(slot, units, {slot.unit, units});
  event.number("chunk", slot.chunk).number("at", slot.unit).number("units", units).write();
}

bool StoreTrace::give(const void* start) {
  const std::uint64_t store = number();
  auto& chunks = immortal<Chunks>();
  std::unique_lock lock(chunks.mutex);
  Chunk* chunk = chunks.around(start, store);
  if (chunk == nullptr) {
    lock.unlock();
    complain(Move::stray, start);
    return false;
  }
  const Slot slot = chunk->slot_at(start);
  chunk->mark(slot, slot.size / unit_, {});
  lock.unlock();
  // What a factory takes back lives on, and so do its members.
  if (attached_probe != nullptr)
    attached_probe->vacate(slot.start, slot.size, kind_ == StoreKind::factory);
  Event event = move_event(slot.is_taken ? Move::give : Move::repeat, store);
  event.number("chunk", slot.chunk).number("at", slot.unit).number("units", slot.size / unit_);
  event.here().write();
  return slot.is_taken;
}

void StoreTrace::refuse(std::size_t units, Where where) {
  move_event(Move::refuse, number()).number("units", units).here(where).write();
}

void StoreTrace::complain(Move move, const void* object, Where where) {
  Event event = move_event(move, number());
  if (const ObjectId id = resident_at(object).id; id != 0) {
    event.number("id", id);
  } else if (const auto slot = slot_at(object)) {
    event.number("chunk", slot->chunk).number("at", slot->unit);
  }
  event.here(where).write();
}

std::optional<Slot> slot_at(const void* address) {
  auto& chunks = immortal<Chunks>();
  const std::lock_guard lock(chunks.mutex);
  const Chunk* chunk = chunks.around(address);
  return chunk != nullptr ? std::optional(chunk->slot_at(address)) : std::nullopt;
}

bool add_slot(Event& event, const void* address) {
  const auto slot = slot_at(address);
  if (!slot) return false;
  event.text("storage", kStoreStorageNames.at(static_cast<std::size_t>(slot->store)));
  event.number("chunk", slot->chunk).number("at", slot->unit);
  return true;
}

void note_record(const void* start, std::size_t size) {
  if (size == 0 && attached_probe != nullptr) attached_probe->catch_up();
  auto& chunks = immortal<Chunks>();
  const std::lock_guard lock(chunks.mutex);
  if (Chunk* chunk = chunks.around(start)) chunk->runs[chunk->unit_of(start)].record_size = size;
}

}  // namespace lifeline::record
