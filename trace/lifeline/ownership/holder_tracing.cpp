#include "lifeline/ownership/holder_tracing.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "lifeline/object/tracing.hpp"
#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/registry.hpp"

namespace lifeline::detail {
namespace {

using record::Event;
using record::HoldAction;
using record::HolderHome;

/// The address is inverted, so that a search for leaks does not take it for a pointer.
using HolderKey = std::pair<std::uintptr_t, std::size_t>;

HolderKey key_of(const void* holder, std::size_t item = 0) {
  return {~reinterpret_cast<std::uintptr_t>(holder), item};
}

const void* address_in(HolderKey key) {
  return reinterpret_cast<const void*>(~key.first);  // NOLINT(performance-no-int-to-ptr)
}

struct KnownHolder {
  std::uint64_t number;
  record::Link link;
  HolderHome home;
  record::ObjectId target = 0;
};

/// This thread's latest holders whose names may change. Older ones are looked at when next used.
struct Unsettled {
  std::array<std::uintptr_t, 32> keys;
  std::size_t added;
};
constinit thread_local Unsettled unsettled{};

/// Without the probe, a constructor's default argument may name a line of a library.
record::Where users_line(record::Where where) {
  const std::string_view file = where.file != nullptr ? where.file : "";
  const auto is_in = [file](std::string_view folder) {
    return file.find(folder) != std::string_view::npos;
  };
  const bool is_library =
      is_in("/c++/") || is_in("lifeline/object/") || is_in("lifeline/ownership/");
  return is_library ? record::Where{} : where;
}

HolderHome find_home(HolderKey key, bool is_new) {
  const void* holder = address_in(key);
  if (key.second != 0) {
    return {.owner = record::resident_at(holder).id, .name = "item" + std::to_string(key.second)};
  }
  if (const auto field = field_at(holder); field && field->is_holder) {
    return {.owner = field->owner, .field = field->index, .name = field->name};
  }
  HolderHome home;
  if (is_new) trace_variables();  // An aggregate is noticed once its bytes change.
  if (record::attached_probe != nullptr) home = record::attached_probe->holder_at(holder, is_new);
  const record::Resident resident = record::resident_at(holder);
  if (home.name.empty() && resident.id != 0 && !resident.dead) {
    const auto offset = static_cast<const char*>(holder) - static_cast<const char*>(resident.start);
    return {.owner = resident.id, .name = "member@" + std::to_string(offset)};
  }
  return home;
}

void record_home(const KnownHolder& holder) {
  const HolderHome& home = holder.home;
  Event event("holder");
  event.number("holder", holder.number).text("link", name_of(holder.link));
  if (!home.name.empty()) event.text("name", home.name);
  if (home.owner != 0) event.number("id", home.owner);
  if (home.field) event.number("field", *home.field);
  if (home.is_temporary) event.flag("temporary");
  event.write();
}

Event hold_event(HoldAction action, std::uint64_t holder, record::ObjectId target) {
  Event event("hold");
  event.text("action", name_of(action)).number("id", target);
  if (holder != 0) event.number("holder", holder);
  return event;
}

void add_count(Event& event, Tally tally) {
  const std::intptr_t count = tally.count();
  event.number(count < 0 ? "below" : "count",
               static_cast<std::uint64_t>(count < 0 ? -count : count));
}

/// Says where in the object's storage the count lies, if it is there.
void add_count_offset(Event& event, const Holding& holding) {
  // The hidden field is past the instance's end, but the word ahead of any count is inside.
  const auto address = reinterpret_cast<std::uintptr_t>(holding.word);
  const record::Resident resident = record::resident_at(holding.word - 1);
  if (resident.id == holding.target)
    event.number("offset", address - reinterpret_cast<std::uintptr_t>(resident.start));
}

void record_end(std::uint64_t holder) { Event("holder-end").number("holder", holder).write(); }

/// The holders that the trace knows. One thread has them at a time.
class Holders {
 public:
  Holders() : lock_(all_.mutex) {}

  /// Null if it has never held anything.
  KnownHolder* find(HolderKey key) {
    const auto entry = all_.known.find(key);
    if (entry == all_.known.end()) return nullptr;
    if (entry->second.home.may_change) follow(entry->second, find_home(key, false));
    return &entry->second;
  }

  KnownHolder& of(const Holding& holding) {
    const HolderKey key = key_of(holding.holder, holding.item);
    KnownHolder* known = find(key);
    return known != nullptr ? *known : add(key, holding.link, find_home(key, true));
  }

  KnownHolder& add(HolderKey key, record::Link link, HolderHome home) {
    KnownHolder& holder = put(key, {++all_.numbers, link, std::move(home)});
    record_home(holder);
    return holder;
  }

  /// The trace goes on calling it what it did.
  void relocate(HolderKey from, HolderKey to) { put(to, all_.known.extract(from).mapped()); }

  void forget(HolderKey key) {
    if (const auto entry = all_.known.extract(key)) record_end(entry.mapped().number);
  }

  /// Starts the event of a retain or a release, after which the holder has `held`.
  Event change(HoldAction action, const Holding& holding, std::optional<record::ObjectId> held) {
    if (holding.holder == nullptr) return hold_event(action, 0, holding.target);
    KnownHolder& holder = of(holding);
    holder.target = held.value_or(holder.target);
    Event event = hold_event(action, holder.number, holding.target);
    if (holding.is_dangling) event.flag("dangling");
    return event;
  }

 private:
  struct All {
    std::mutex mutex;
    std::map<HolderKey, KnownHolder> known;
    std::uint64_t numbers = 0;
  };

  KnownHolder& put(HolderKey key, KnownHolder holder) {
    auto& [keys, added] = unsettled;
    if (holder.home.may_change && std::ranges::find(keys, key.first) == keys.end()) {
      keys.at(added++ % keys.size()) = key.first;
    }
    return all_.known.insert_or_assign(key, std::move(holder)).first->second;
  }

  /// The same bytes have come to be called something else.
  void follow(KnownHolder& holder, HolderHome home) {
    if (home.name.empty() || home.is_same_as(holder.home)) return;
    const bool was_nameless = holder.home.name.empty() && home.owner == 0;
    holder.home = std::move(home);
    if (was_nameless) {
      record_home(holder);
      return;
    }
    const std::uint64_t former = std::exchange(holder.number, ++all_.numbers);
    record_home(holder);
    if (holder.target != 0) {
      hold_event(HoldAction::move, holder.number, holder.target)
          .number("from", former)
          .here()
          .write();
    }
    record_end(former);
  }

  All& all_ = record::immortal<All>();
  std::lock_guard<std::mutex> lock_;
};

}  // namespace

void trace_retain(const Holding& holding, record::Where where, bool is_new_count) noexcept {
  Holders holders;
  const Tally tally = holding.word != nullptr ? count_up(*holding.word) : Tally{};
  if (holding.target == 0) return;
  Event event = holders.change(HoldAction::retain, holding, holding.target);
  if (holding.word != nullptr) add_count(event, tally);
  if (is_new_count) event.flag("allocated");
  if (!is_new_count && tally.count() == 1) add_count_offset(event, holding);
  event.here(users_line(where)).write();
}

bool trace_let_go(const Holding& holding, Parting parting, record::Where where) noexcept {
  Holders holders;
  const Tally tally = holding.word != nullptr ? count_down(*holding.word) : Tally{};
  if (holding.target != 0) {
    const bool is_replaced = parting == Parting::replaced;
    Event event = holders.change(HoldAction::release, holding,
                                 is_replaced ? std::nullopt : std::optional<record::ObjectId>(0));
    if (holding.word != nullptr) add_count(event, tally);
    if (parting != Parting::cleared) event.flag(is_replaced ? "replaced" : "ended");
    event.here(users_line(where)).write();
  }
  if (parting == Parting::ended) holders.forget(key_of(holding.holder, holding.item));
  return holding.word != nullptr && tally.has_run_out();
}

void trace_move(const Holding& holding, const void* source, bool is_assignment) noexcept {
  Holders holders;
  KnownHolder* from = holders.find(key_of(source));
  if (from == nullptr || holding.target == 0) return;
  if (const HolderKey key = key_of(holding.holder); !is_assignment) {
    HolderHome home = find_home(key, true);
    // A vector takes its elements to larger storage, or one temporary hands on to the next.
    if (home.is_same_as(from->home)) {
      holders.relocate(key_of(source), key);
      return;
    }
    holders.add(key, holding.link, std::move(home));
  }
  from->target = 0;
  holders.change(HoldAction::move, holding, holding.target)
      .number("from", from->number)
      .here()
      .write();
  if (from->home.name.empty()) holders.forget(key_of(source));
}

bool trace_lock(const Holding& watcher, const Holding& result, record::Where where) noexcept {
  Holders holders;
  const Tally tally = result.word != nullptr ? count_up_if_alive(*result.word) : Tally{};
  const bool is_locked = tally.count() > 0;
  if (watcher.target == 0) return is_locked;
  const std::uint64_t source = holders.of(watcher).number;
  Event event = is_locked ? holders.change(HoldAction::retain, result, result.target)
                          : hold_event(HoldAction::miss, source, watcher.target);
  if (is_locked) add_count(event.number("from", source), tally);
  if (result.is_dangling) event.flag("dangling");
  event.here(users_line(where)).write();
  return is_locked;
}

void forget_holder(const void* holder) noexcept { Holders().forget(key_of(holder)); }

void rename_holders() noexcept {
  if (unsettled.added == 0) return;
  Holders holders;
  const std::size_t size = unsettled.keys.size();
  for (std::size_t i = 0; i < size; ++i) {
    std::uintptr_t& key = unsettled.keys.at((unsettled.added + i) % size);  // The oldest first.
    if (key != 0 && holders.find({key, 0}) == nullptr) key = 0;
  }
}

}  // namespace lifeline::detail
