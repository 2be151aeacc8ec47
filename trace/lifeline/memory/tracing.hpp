// The events of placed objects that are no step of the usual life cycle. Everything here is called
// only while `recording()`.
#pragma once

#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::detail {

/// Records the end of the object at `storage`, if one is alive there, although no step has run.
void trace_abandoned(const void* storage, record::Cause cause, record::Where where);

/// Records that the object is there, with no init.
void trace_unzeroed(record::ObjectId id);

}  // namespace lifeline::detail
