// Places for objects other than the heap. docs/memory.md is the guide.
#pragma once

#include "lifeline/lifeline.hpp"               // IWYU pragma: export
#include "lifeline/memory/class_pool.hpp"      // IWYU pragma: export
#include "lifeline/memory/factory.hpp"         // IWYU pragma: export
#include "lifeline/memory/fast_placement.hpp"  // IWYU pragma: export
#include "lifeline/memory/first_fit_heap.hpp"  // IWYU pragma: export
#include "lifeline/memory/node_list.hpp"       // IWYU pragma: export
#include "lifeline/memory/placement.hpp"       // IWYU pragma: export
#include "lifeline/memory/record_pool.hpp"     // IWYU pragma: export
