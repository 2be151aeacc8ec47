// The few things that the source says and the debug information does not. All of it needs
// `lock_objects`.
#pragma once

#include <optional>
#include <string_view>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// A line by which the statement that is running at `where` has certainly ended. It may be late,
/// and is the largest int if the source cannot be read.
int last_line_of_statement(record::Where where);

/// The line on which the scope of the variable that is declared at `position` ends; or none.
record::Where end_of_scope(Position declaration);

/// The column of the `)` that ends the head of a range-based `for` with this declaration in it;
/// zero for any other declaration.
int end_of_range_head(Position declaration);

/// The line without its comments, and with blanks in its literals.
std::string_view code_on_line(record::Where where);

bool is_word_letter(char letter);
bool has_word(std::string_view line, std::string_view word);

/// Whether the line has a new-expression that names `type`, and no call of `operator new`.
bool says_new(record::Where where, std::string_view type);

/// What the line's only new-expression names, like "unsigned char" in `new unsigned char*[3]`.
struct SpelledType {
  std::string_view name;
  std::size_t stars = 0;
};
std::optional<SpelledType> type_after_new(record::Where where);

/// The variable `source` in `target = source;`, `target(source);` or `target{source};`. Empty if
/// the line has no such text.
std::string_view source_copied_to(record::Where where, std::string_view target);

/// Whether the line passes the variable as a whole argument.
bool has_argument(record::Where where, std::string_view variable);

bool is_closing_brace(Position position);

/// Whether the call at `position` is written like `object.~Type()`.
bool names_destructor(Position position);

}  // namespace lifeline::probe
