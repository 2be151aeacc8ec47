// The lines of code that a finding speaks of.
#pragma once

#include <string>

#include "replay/faults.hpp"

namespace lifeline::layout {

/// The line that brought a step about: the call, and not the function that is called.
replay::Place site_of(const replay::Trace& trace, replay::StepNumber number);

/// The line of the object's first step, or of its allocation if it has had none.
replay::Place made_at(const replay::Trace& trace, const replay::Object& object);

/// Where the fault's object was made. A member is made at the line that makes its owner, and a
/// factory's object at each request.
replay::Place birth_place(const replay::Trace& trace, const replay::Fault& fault);

/// The line to look at first.
replay::Place place_of(const replay::Trace& trace, const replay::Fault& fault);

/// " at line 9", or nothing if the line is not known.
std::string at_line(const replay::Trace& trace, replay::Place place);

}  // namespace lifeline::layout
