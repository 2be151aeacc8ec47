// The stories that name the mistake behind a fault: a shallow copy, or a self-assignment.
#pragma once

#include <optional>
#include <string>

#include "replay/root_causes.hpp"

namespace lifeline::layout {

/// Empty unless the trace proves such a mistake. It is not yet printable.
std::optional<std::string> root_cause_story(const replay::Trace& trace, const replay::Fault& fault,
                                            const replay::RootCauses& causes);

}  // namespace lifeline::layout
