// Everything a traced program needs. docs/library.md is the guide.
#pragma once

#include "lifeline/object/class.hpp"        // IWYU pragma: export
#include "lifeline/object/dialect.hpp"      // IWYU pragma: export
#include "lifeline/object/field.hpp"        // IWYU pragma: export
#include "lifeline/object/free.hpp"         // IWYU pragma: export
#include "lifeline/object/record.hpp"       // IWYU pragma: export
#include "lifeline/object/try_finally.hpp"  // IWYU pragma: export
