// What a run was not checked for, so that "no findings" is said only of the rest.
#pragma once

#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// Whether the program may have gone on, or would have, after the trace's last step.
bool is_cut_short(const replay::Trace& trace);

/// A printable sentence for each gap. It is empty if everything was checked.
std::vector<std::string> unchecked_in(const replay::Trace& trace);

}  // namespace lifeline::layout
