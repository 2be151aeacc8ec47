// The base classes, with all that owns an object. docs/ownership.md is the guide.
#pragma once

#include "lifeline/lifeline.hpp"               // IWYU pragma: export
#include "lifeline/ownership/auto_free.hpp"    // IWYU pragma: export
#include "lifeline/ownership/interface.hpp"    // IWYU pragma: export
#include "lifeline/ownership/object_list.hpp"  // IWYU pragma: export
#include "lifeline/ownership/shared.hpp"       // IWYU pragma: export
#include "lifeline/ownership/weak.hpp"         // IWYU pragma: export
#include "lifeline/ownership/wrapper.hpp"      // IWYU pragma: export
