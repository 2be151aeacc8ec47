#pragma once

#include <cstddef>
#include <string_view>

namespace lifeline::record {

/// Writes `text` as a quoted JSON string, and returns its end. Bytes that are not UTF-8 become
/// U+FFFD, so that nothing a program prints or stores can make its trace unreadable.
char* put_json_text(char* out, std::string_view text);

/// The room that `put_json_text` needs.
constexpr std::size_t longest_json_text(std::string_view text) { return 6 * text.size() + 2; }

/// The length of `text` without a last character whose remaining bytes are still to come.
std::size_t whole_characters(std::string_view text);

}  // namespace lifeline::record
