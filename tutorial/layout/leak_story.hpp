// The story of a leak or of a cycle, and the lines that list what is lost with it.
#pragma once

#include <string>
#include <vector>

#include "replay/root_causes.hpp"

namespace lifeline::layout {

/// For a fault that is `lost`, `stranded` or a `ring`. It is not yet printable.
std::string leak_story(const replay::Trace& trace, const replay::Fault& fault,
                       const replay::RootCauses& causes);

/// A printable line for each member of the ring, and then for each object that is held. Of very
/// many, the last line counts the rest.
std::vector<std::string> parts_of(const replay::Trace& trace, const replay::Fault& fault);

}  // namespace lifeline::layout
