// The mistake behind a fault, where the trace proves it: a shallow copy, a self-assignment, or the
// line at which the last pointer to a leaked object was lost.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// A copy has left two objects with a pointer to one allocation.
struct ShallowCopy {
  StepNumber step;  ///< Of the copy.
  Index copy;
  Index original;
  Index buffer;
  std::string_view member;
  Index freer;  ///< The object whose destructor has freed the buffer,
  Index user;   ///< and the one that still points to it.
};

/// How the last pointer to an object went, of those that the trace shows.
struct LostPointer {
  enum class How : std::uint8_t { overwritten, out_of_scope, owner_ended, dropped };

  How how;
  Place place;
  Holder holder = {};                ///< None if it was dropped,
  const Dropped* dropped = nullptr;  ///< and otherwise this is.
};

/// Making one goes through the whole trace, which must outlive it. The questions are then cheap.
class RootCauses {
 public:
  explicit RootCauses(const Trace& trace);

  /// For a use of a dead object, or a second free.
  [[nodiscard]] std::optional<ShallowCopy> shallow_copy(const Fault& fault) const;

  /// The span that assigns an object to itself, frees the fault's object and then misuses it; or
  /// none.
  [[nodiscard]] Index self_assignment(const Fault& fault) const;

  /// Empty unless every pointer to `object` has gone, and the last one at a known line.
  [[nodiscard]] std::optional<LostPointer> last_pointer(Index object) const;

 private:
  /// A stretch of steps in which a variable or a field points to one object.
  struct Pointing {
    Holder holder;
    StepNumber first;
    StepNumber overwritten;

    [[nodiscard]] bool covers(StepNumber step) const { return first <= step && step < overwritten; }
  };

  /// A copy that the user did not write, so that it takes each pointer as it is.
  struct Copy {
    StepNumber step;
    Index source;
    bool is_bytewise;  // Its members are copied with no steps of their own.
  };

  struct Loss {
    StepNumber step;
    LostPointer pointer;
  };

  void add_pointings(Holder holder, const History<Value>& values);
  [[nodiscard]] std::span<const Pointing> pointings_at(Index target) const;
  [[nodiscard]] const Pointing* member_pointing(Index buffer, StepNumber step,
                                                const auto& is_wanted) const;
  [[nodiscard]] const Pointing* pointing_of_a_caller(Index buffer, StepNumber step,
                                                     const auto& is_wanted) const;
  [[nodiscard]] std::optional<ShallowCopy> copy_behind(const Pointing& pointing, Index buffer,
                                                       StepNumber before) const;
  [[nodiscard]] Loss loss_of(const Pointing& pointing) const;

  const Trace& trace_;
  std::unordered_map<Index, std::vector<Pointing>> pointings_;  // By their target.
  std::unordered_map<Index, std::vector<Copy>> copies_;         // By the object that is written.
  std::unordered_map<Index, const Dropped*> last_dropped_;
};

}  // namespace lifeline::replay
