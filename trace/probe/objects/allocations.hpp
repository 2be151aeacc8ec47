// New-instance and free-instance. Operator new is told a size and no type, so what a block is for
// comes out later: from a constructor that runs in it, or from a pointer to it. All of it needs
// `lock_objects`.
#pragma once

#include "probe/objects/blocks.hpp"
#include "probe/objects/object.hpp"

namespace lifeline::probe {

/// Records the new-instance that this thread still owes the trace, if there is one.
void announce_allocation();

/// If `location` is what std::make_unique or std::make_shared has just allocated, records that and
/// returns the object.
Object* announce_for_factory(const ObjectLocation& location);

/// Takes a constructor as the sign of what a block from the user's `new` is. Returns the block's
/// object if that is the one to be constructed.
Object* identify_from_constructor(Address address, const Type& type);

/// The same for a pointer, if no constructor can be due.
void identify_from_pointer(const Block& block, Address pointer, const Type& type);

/// For an allocated object that has no constructor to wait for.
void complete(Object& object);

/// Records the end of a block that the trace knows, and of what is still in it.
void record_free(const Block& block, Block::Kind freed_as);

/// Records that operator delete was given an object that it cannot free.
void record_invalid_free(Address address);

}  // namespace lifeline::probe
