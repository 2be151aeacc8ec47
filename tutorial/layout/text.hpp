// UTF-8 text as it takes up room on a screen.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lifeline::layout {

/// In columns: how much of a value or a message a sentence quotes.
inline constexpr std::size_t kLongestQuote = 60;

/// `text` on one line, with nothing in it that a terminal would obey: control characters, direction
/// overrides and bytes that are not UTF-8 are spelled out as in C++, like `\n` and `\x1b`.
std::string printable(std::string_view text);

/// A line of source or output: tabs become spaces, and the rest is made printable.
std::string printable_line(std::string_view line);

/// In terminal columns.
std::size_t width_of(std::string_view text);

/// The longest start of `text` that fits in `width` columns.
std::string_view first_columns(std::string_view text, std::size_t width);

/// `text`, or as much of it as fits with an ellipsis.
std::string shortened(std::string_view text, std::size_t width);

/// Whether a line may end between these two texts: after a space, or in Chinese and Japanese
/// between any two letters, though not so that punctuation is left on the wrong line.
bool may_break(std::string_view before, std::string_view after);

/// Up to the first place where a line may end, with the spaces there.
std::string_view first_word(std::string_view text);

/// Whether both texts are in a script without spaces where they meet.
bool joins_without_space(std::string_view before, std::string_view after);

/// Its code points, without the bytes that are not UTF-8.
std::u32string letters_of(std::string_view text);

bool is_utf8(std::string_view text);
std::string_view trimmed(std::string_view text);

/// Only the letters of ASCII change.
std::string lowered(std::string_view text);

}  // namespace lifeline::layout
