// The few things that the source says and the debug information does not.
#pragma once

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// A line by which the statement that is running at `where` has certainly ended. It may be late,
/// and is the largest int if the source cannot be read.
int last_line_of_statement(record::Where where);

/// Whether the rest of the block that has a declaration at `where` certainly runs only forwards.
bool runs_straight_from(record::Where where);

/// Whether the line has a new-expression that names `type`, and no call of `operator new`.
bool says_new(record::Where where, std::string_view type);

bool is_closing_brace(Position position);

/// Whether the call at `position` is written like `object.~Type()`.
bool names_destructor(Position position);

}  // namespace lifeline::probe
