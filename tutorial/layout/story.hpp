// A fault in two or three sentences, in the words of the program's language.
#pragma once

#include <string>

#include "replay/root_causes.hpp"

namespace lifeline::layout {

/// What became of the object, what went wrong, and the usual fix. It is not yet printable.
std::string story_of(const replay::Trace& trace, const replay::Fault& fault,
                     const replay::RootCauses& causes);

}  // namespace lifeline::layout
