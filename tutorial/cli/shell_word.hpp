#pragma once

#include <string>
#include <string_view>

#include "layout/text.hpp"

namespace lifeline::cli {

/// As it has to be typed in a shell.
inline std::string shell_word(const std::string& word) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./,";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string{letter};
  return layout::printable(quoted + "'");
}

}  // namespace lifeline::cli
