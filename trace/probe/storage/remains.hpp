// Objects that have ended while their storage goes on: in a vector's spare capacity, in an emptied
// optional, after a destructor that was called by name. Thread-safe, and only while Busy.
#pragma once

#include <cstdint>
#include <optional>

#include "probe/storage/ending.hpp"

namespace lifeline::probe {

struct Remains {
  /// What shows that nothing has taken its place out of the probe's sight.
  enum class Proof : std::uint8_t {
    untouched,  ///< Its bytes are as they were, and a write may well put something else there.
    unchanged,  ///< Its bytes are as they were, and only a new-expression may put another there.
    optional,   ///< The std::optional that it was in is still empty.
    instance,   ///< The library still counts the instance that was there as dead.
    store,      ///< The pool or the factory has not handed out its slot again.
  };

  Extent extent;
  const Type* type = nullptr;
  Ending ending = {};
  Proof proof = Proof::untouched;
  std::size_t hash = 0;
};

/// Replaces whatever was known about these bytes.
void leave_remains(Remains remains);

/// Those around `address`, if they are still there. If they are not, the bytes are allowed again.
std::optional<Remains> remains_around(Address address);

/// For storage in which a new object is being made.
void clear_remains(Extent extent);

}  // namespace lifeline::probe
