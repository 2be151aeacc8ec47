// A fault in two or three sentences, in the words of the program's language.
#pragma once

#include <string>

#include "replay/faults.hpp"

namespace lifeline::layout {

/// What became of the object, what went wrong, and the usual fix. It is not yet printable.
std::string story_of(const replay::Trace& trace, const replay::Fault& fault);

/// The line that brought a step about: the call, and not the function that is called.
replay::Place site_of(const replay::Trace& trace, replay::StepNumber number);

/// The line to look at first.
replay::Place place_of(const replay::Trace& trace, const replay::Fault& fault);

}  // namespace lifeline::layout
