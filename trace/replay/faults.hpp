// What went wrong in a trace. A fault is named only where the trace proves it, and what merely
// follows from one fault is not another. docs/findings.md has the rules.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::replay {

struct Fault {
  enum class Kind : std::uint8_t {
    lost,                ///< Nothing leads to it at the end, and it was not freed.
    stranded,            ///< The same, although its end had begun.
    ring,                ///< It and `ring` own each other.
    destroyed_twice,     ///< `step` enters the second destructor.
    freed_twice,         ///< `step` is the second free.
    used_dead,           ///< `step` reads, writes or calls it, or reaches for its count.
    copied_dead,         ///< `step` enters the copy.
    used_unbuilt,        ///< It is used before its initialisation.
    used_null,           ///< A null pointer is followed.
    out_of_bounds,       ///< An access misses the storage that is there.
    not_from_heap,       ///< The heap is given storage that is not its own.
    wrong_delete,        ///< Storage from the heap goes back by another address or operator.
    only_base_ended,     ///< It is deleted with no destructor but that of the base `level`.
    destructor_missed,   ///< Its storage ends with no destructor at all.
    inherited_missed,    ///< `step` enters a destructor that does not hand on to `level`'s.
    overwritten,         ///< Another object is built in its place.
    recycled_twice,      ///< It is given to the factory that has it already.
    wrong_factory,       ///< It is given to a factory that did not make it.
    wrong_pool,          ///< Its storage is given to a pool that did not hand it out.
    unrecycled,          ///< It is still out when its factory ends.
    terminated,          ///< `step` is std::terminate, or Pascal's unhandled exception.
    killed,              ///< By a signal.
    stopped_at_a_limit,  ///< Of time, memory or events.
  };

  /// An object that is lost with another.
  struct Part {
    Index object;
    Index holder;          ///< The object that leads to it,
    std::string_view way;  ///< and its field, or the way through its container.
  };

  Kind kind;
  StepNumber step;
  Index object = kNone;      ///< A misuse may have none.
  StepNumber died = kNever;  ///< Where the object's end began, if that was before `step`.
  std::string_view level = {};
  std::vector<Part> ring = {};  ///< Each member once, `object` last.
  std::vector<Part> held = {};  ///< Each after its holder.
  Index misuse = kNone;     ///< The one that tells most about it. It may be a step inside `span`.
  Index span = kNone;       ///< The call, copy or destructor that should not have run.
  std::uint64_t count = 1;  ///< How often it happened.

  /// The count stops at the largest number that JSON's readers hold exactly.
  void add_repeats(std::uint64_t more);

  [[nodiscard]] bool is_leak() const;  ///< Or a ring.
  [[nodiscard]] bool is_use_of_dead() const;
  [[nodiscard]] bool is_bad_free() const;

  /// Whether an access went wrong, and the object's life had no part in that.
  [[nodiscard]] bool is_about_an_access() const;
};

/// In the order of their steps.
std::vector<Fault> faults_of(const Trace& trace);

}  // namespace lifeline::replay
