// What the language of a trace calls things.
#pragma once

#include <string_view>

#include "replay/trace.hpp"

namespace lifeline::layout {

struct Words {
  std::string_view root_class;  ///< The level of a step that no class overrides.
  std::string_view throw_word;
  std::string_view rethrow_word;
  std::string_view threw;
  std::string_view thrown;
  std::string_view catch_word;
  std::string_view a_catch;
  std::string_view null;
  std::string_view free_null;
  std::string_view terminate;
};

inline const Words& words_of(const replay::Trace& trace) {
  static constexpr Words kCpp = {"Object", "throw",   "rethrow", "threw",      "thrown",
                                 "catch",  "a catch", "null",    "free(null)", "std::terminate"};
  static constexpr Words kPascal = {
      "TObject", "raise",           "re-raise", "raised",      "raised",
      "except",  "an except block", "nil",      "Free on nil", "unhandled exception"};
  return trace.language == replay::Language::pascal ? kPascal : kCpp;
}

}  // namespace lifeline::layout
