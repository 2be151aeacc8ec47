// Reads variables and members. It follows no pointer that might dangle.
#pragma once

#include <optional>

#include "probe/objects/watch.hpp"

namespace lifeline::probe {

using record::kDestroyedText;
using record::kUnsetText;

/// Empty if there is nothing to be sure of.
std::optional<Value> value_at(Address address, const Type& type, const Look& look);

/// The elements of the vector at `address`; empty unless they can be read.
Extent elements_of(Address address, const Type& type);

record::Link link_of(Type::Kind kind);
inline record::Link link_of(const Type& type) { return link_of(type.kind); }

/// The bytes of a destroyed smart pointer or vector look like those of a live one.
void set_destroyed(Address holder, const Type& type, bool destroyed);
bool is_destroyed(Address address, const Type& type);

/// Records the counts of the shared_ptrs to `object`, if they have changed.
void compare_counts(Object& object, const Look& look);

/// The same for the newest of the objects that have counts, as far as they are this thread's.
void compare_all_counts(const Look& look);

}  // namespace lifeline::probe
