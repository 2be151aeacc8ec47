#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace lifeline::cli {

/// `text`, which is UTF-8, as a JSON string.
inline std::string json_text(std::string_view text) {
  std::string json = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') json += '\\';
    json += static_cast<unsigned char>(letter) >= ' '
                ? std::string{letter}
                : fmt::format("\\u{:04x}", static_cast<int>(letter));
  }
  return json + '"';
}

}  // namespace lifeline::cli
