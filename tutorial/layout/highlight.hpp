#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::layout {

enum class TokenKind : std::uint8_t { plain, keyword, type, literal, comment, directive };

struct Token {
  std::string text;  ///< Printable.
  TokenKind kind;

  bool operator==(const Token&) const = default;
};

using CodeLine = std::vector<Token>;

/// The lines of a source, in coloured pieces: Pascal if its name says so, and otherwise C++. Any
/// text gives a result, and none of it is lost.
std::vector<CodeLine> highlight(const replay::Source& source);

}  // namespace lifeline::layout
