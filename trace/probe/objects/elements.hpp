// What lies in the standard library's containers: the names of the elements, and the smart pointers
// among those of maps, lists and deques. All of it needs `lock_objects`, and a thread that has been
// located.
#pragma once

#include "probe/objects/object.hpp"
#include "probe/storage/blocks.hpp"

namespace lifeline::probe {

/// Names an object that is being made or used in `block`, which the library has allocated: by its
/// position or its key if that is known, like `row[1]` and `ages["Ann"]`.
void name_element(ObjectLocation& location, const Block& block);

/// Starts to show a smart pointer that is being made in such a container, as a variable or as a
/// member of the object that has the container.
void watch_element_pointer(Address address, const Type& type);

/// Records the end of one that is being destroyed, if it is shown.
void end_element_pointer(Address address, const Look& look);
bool is_element_pointer(Address address);

void compare_element_pointers(const Look& look);

}  // namespace lifeline::probe
