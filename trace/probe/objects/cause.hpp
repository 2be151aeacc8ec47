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

/// Whether a variable of the call refers to a temporary in a way that can extend its life.
bool may_be_extended(const Call& call, const Object& temporary);

}  // namespace lifeline::probe
