#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace lifeline::replay {

/// The file's content without a byte-order mark; UTF-16 that has one is converted to UTF-8.
/// Throws std::runtime_error with the path and the cause.
std::string read_text_file(const std::filesystem::path& path);

/// Takes the first line off `text` and returns it without its LF or CRLF.
std::string_view take_line(std::string_view& text);

/// As compilers count them, for which a lone CR ends a line too.
std::vector<std::string> split_lines(std::string_view text);

}  // namespace lifeline::replay
