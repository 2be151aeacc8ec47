#pragma once

#include <algorithm>
#include <string>

#include "practice/exercise.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {

inline std::string words_in(const layout::Prose& prose) {
  std::string words;
  for (const layout::Paragraph& paragraph : prose) {
    for (const layout::Run& run : paragraph.runs) words += run.text;
  }
  return words;
}

inline const std::vector<practice::Exercise>& all_exercises() {
  static const std::vector<practice::Exercise> kAll = practice::load_exercises(LIFELINE_EXERCISES);
  return kAll;
}

inline const practice::Exercise& exercise_named(std::string_view id) {
  const auto found = std::ranges::find(all_exercises(), id, &practice::Exercise::id);
  REQUIRE(found != all_exercises().end());
  return *found;
}

/// `text` with its first `from` replaced.
inline std::string edited(std::string text, std::string_view from, std::string_view to) {
  REQUIRE_MESSAGE(contains(text, from), from);
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace lifeline::test
