// New-instance and free-instance. Operator new is told a size and no type, so what a block is for
// comes out later: from a constructor that runs in it, or from a pointer to it. All of it needs
// `lock_objects`.
#pragma once

#include "probe/objects/object.hpp"
#include "probe/storage/blocks.hpp"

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
struct Deallocation {
  Block::Kind kind;
  const char* allocator;  ///< The C function, if it is one.
  bool is_probed;         ///< Otherwise the same code may have run the destructor out of sight.
};
void record_free(const Block& block, Deallocation how);

/// Records the plain pointers to the trace's allocations that end with `extent`, if `type` is that
/// of an array or a container which has such pointers.
void record_dropped_pointers(Extent extent, const Type& type, std::string_view name,
                             std::string_view via, record::Where where);
bool may_drop_pointers(const Type& type);

/// Records that the heap was given an object that it cannot free. False if there is none there.
bool record_invalid_free(Address address);

}  // namespace lifeline::probe
