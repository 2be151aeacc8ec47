// The files that people type and save with any editor: sources, lessons, exercises and progress.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace lifeline::runner {

/// A trace carries the text of no larger source.
inline constexpr std::size_t kLargestTypedFile = std::size_t{4} << 20U;
inline constexpr std::size_t kLongestTypedLine = 50'000;

inline constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// The text with LF for every line end and without a byte-order mark, converted if that was
/// UTF-16's. Throws std::runtime_error, with the path and the cause, also past the limits above.
std::string read_typed_file(const std::filesystem::path& file);

/// The same, but it throws at the first line that is not UTF-8 text. A code page is never guessed.
std::string read_utf8_file(const std::filesystem::path& file);

/// From 1; zero if every line is UTF-8.
std::size_t first_line_not_utf8(std::string_view text);

bool has_utf8_mark(const std::filesystem::path& file);

/// "UTF-16" or "UTF-32" if the file starts as one of them, with a byte-order mark or without.
std::string_view wide_encoding_of(const std::filesystem::path& file);

}  // namespace lifeline::runner
