// One run of a program, for slides and for other tools. docs/export.md describes each format.
#pragma once

#include <string>

#include "course/show.hpp"

namespace lifeline::exporting {

/// The whole timeline, with its title and legend. Throws `too_large` for too many lanes.
std::string svg_of(const course::Show& show, bool is_light);

/// A sequence diagram. Throws `too_large` if Mermaid would refuse it.
std::string mermaid_of(const course::Show& show);

/// Chrome's trace events, with a step for a millisecond. Any size will do.
std::string trace_events_of(const course::Show& show);

/// Says how large the trace is, what `limit` it is over, and what to do.
std::runtime_error too_large(const course::Show& show, std::string_view limit);

}  // namespace lifeline::exporting
