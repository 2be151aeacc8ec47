// Lists the throw points, and throws at the one that LIFELINE_THROW_AT names. docs/throwing.md
// describes them. In both calls, `caller` is the return address that the exception would come to.
#pragma once

#include <string_view>

#include "lifeline/record/vocabulary.hpp"
#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// An operator new that may throw is about to take storage.
void pass_allocation_point(Address caller);

/// See `record::pass_throw_point`.
void pass_step_point(Address caller, record::LifeStep step, std::string_view type, bool has_body);

}  // namespace lifeline::probe
