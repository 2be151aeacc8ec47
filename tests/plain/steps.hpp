// Reads a trace in the forms that the tests compare.
#pragma once

#include <string>
#include <string_view>

#include "replay/trace.hpp"

namespace lifeline::test {

/// A line for each step of an object's life: its label, and its cause if that is known.
std::string lives(const replay::Trace& trace);

/// The labels of the steps whose labels contain `part`, a line each.
std::string labels(const replay::Trace& trace, std::string_view part);

/// The first step with exactly this label. Throws if there is none.
replay::StepNumber step_labelled(const replay::Trace& trace, std::string_view label);

/// The source line of that step.
std::string code_of(const replay::Trace& trace, std::string_view label);
std::string caption_of(const replay::Trace& trace, std::string_view label);

const replay::Object& object_named(const replay::Trace& trace, std::string_view name);

/// The names of the objects that the program leaves behind, a line each.
std::string left_behind(const replay::Trace& trace);

}  // namespace lifeline::test
