#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "layout/prose.hpp"

namespace lifeline::course {

struct Block {
  enum class Kind : std::uint8_t { paragraph, heading, code };

  Kind kind = Kind::paragraph;
  std::size_t line = 0;       ///< Of its first text.
  unsigned level = 0;         ///< Of a heading.
  std::string language = {};  ///< In lower case.
  std::string text = {};      ///< Without any markup.
  layout::Paragraph paragraph = {};
};

/// CommonMark, flattened. HTML stays text.
std::vector<Block> parse_markdown(std::string_view text);

void append_to(layout::Prose& prose, const Block& block);
layout::Prose parse_prose(std::string_view text);

}  // namespace lifeline::course
