// Why a step runs, from where its object lives and from the functions that lead to it. Where those
// do not settle it, the cause is unknown.
#pragma once

#include <string_view>

#include "probe/objects/thread.hpp"

namespace lifeline::probe {

struct Reason {
  record::Cause cause = record::Cause::unknown;
  std::string_view via = {};  ///< The standard library's function that the user's code called.
};

/// Each is about a whole object, and not about one of its bases.
Reason reason_to_construct(const Object& object, const Object* source);
Reason reason_to_assign(const Object& object);
Reason reason_to_destroy(Object& object);
Reason reason_to_free(const Object& object);

/// The reference that has extended the life of a temporary of the call, which is ending; or null.
const Local* variable_that_keeps(const Call& call, const Object& temporary);

/// Why a temporary of the call ends, if no exception is passing.
record::Cause end_of_temporary(const Call& call, const Object& object);

}  // namespace lifeline::probe
