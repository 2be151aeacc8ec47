#pragma once

#include <string>

#include "layout/prose.hpp"

namespace lifeline::test {

inline std::string words_in(const layout::Prose& prose) {
  std::string words;
  for (const layout::Paragraph& paragraph : prose) {
    for (const layout::Run& run : paragraph.runs) words += run.text;
  }
  return words;
}

}  // namespace lifeline::test
