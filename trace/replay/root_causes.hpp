// The mistake behind a fault, where the trace proves it: a shallow copy, a self-assignment, two
// smart pointers that each own one object, a constructor that threw, or the line at which the last
// pointer to a leaked object was lost.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// A copy or a move has left two objects with a pointer to one allocation.
struct ShallowCopy {
  StepNumber step;  ///< Of the copy.
  Index copy;
  Index original;
  Index buffer;
  std::string_view member;
  Index freer;  ///< The object whose destructor has freed the buffer,
  Index user;   ///< and the one that still points to it.
};

/// Two smart pointers own one object, and neither knows of the other.
struct TwoOwners {
  Holder freer;
  Holder other;  ///< It still owns the object when that is freed.
};

/// An exception has left a constructor, after a member was given an allocation.
struct FailedConstructor {
  Index span;
  Holder member;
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

  /// What the pointers led to that the copy overwrites, if it is an assignment.
  [[nodiscard]] std::set<Index> lost_by(const ShallowCopy& copy) const;

  /// For a use of a dead object, or a second free.
  [[nodiscard]] std::optional<TwoOwners> two_owners(const Fault& fault) const;

  /// The constructor that allocated the leaked `object` and threw, so that no destructor ran.
  [[nodiscard]] std::optional<FailedConstructor> failed_constructor(Index object) const;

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

  /// A copy or a move. Unless the user wrote it, it takes each pointer as it is.
  struct Copy {
    StepNumber step;
    Index source;
    bool is_bytewise;  // Its members are copied with no steps of their own.
    const Span* hand_written = nullptr;
  };

  struct Loss {
    StepNumber step;
    LostPointer pointer;
  };

  void add_span(Index index);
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
  std::unordered_map<Index, Index> failed_constructors_;        // Each object's span.
  std::unordered_map<Index, const Dropped*> last_dropped_;
};

}  // namespace lifeline::replay
