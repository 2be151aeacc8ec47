#pragma once

#include <string>
#include <string_view>

namespace lifeline::record {

/// Appends `text` as a quoted JSON string. Bytes that are not UTF-8 become U+FFFD, so that nothing
/// a program prints or stores can make its trace unreadable.
void append_json_text(std::string& out, std::string_view text);

/// The length of `text` without a last character whose remaining bytes are still to come.
std::size_t whole_characters(std::string_view text);

}  // namespace lifeline::record
