// Lists the throw points, and throws at the one that LIFELINE_THROW_AT names. docs/throwing.md
// describes them. In these calls, `caller` is the return address that the exception would come to.
#pragma once

#include <string_view>

#include "lifeline/record/vocabulary.hpp"
#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// An operator new that may throw is about to take storage.
void pass_allocation_point(Address caller);

/// See `record::pass_throw_point`.
void pass_step_point(Address caller, record::LifeStep step, std::string_view type, bool has_body);

/// The function at `entry` has been called, and the trace does not show that yet. If it is a point,
/// the exception comes from that call, as if the function had thrown before doing anything. The
/// frames in between are dropped without any cleanup, so the hook must call this first of all.
void pass_member_point(void* entry, void* caller);

}  // namespace lifeline::probe
