// A pattern is a few lines of C++ with blanks to fill in. Most have a correct form and a faulty
// one.
//
//   A line that           Is
//   starts with "- "      only in the correct form
//   starts with "+ "      only in the faulty form
//   ends with " // !"     where the finding belongs
//   is "==="              the end of the declarations that go outside any function
//   is "---"              a place where the statements of other patterns may come between
//   is "$NAME := a | b"   a blank of the pattern's own, and its choices; further lines add more
//
//   The blank             Becomes
//   $lower_case           a name that no other pattern in the program has
//   $T                    the element type
//   $VALUE, $VALUES       a new value of that type, and a list of $N of them
//   $READ(x), $USE(x)     a statement that reads the element x, and one that reads or writes it
//   $N, $I                a count of at least 2, and an index below it
//   $TEXT, $LONG_TEXT     a new string literal, and one too long to lie inside a std::string
//
// The faulty form must have just one fault, and must not lead to others when the program goes on.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "generated/elements.hpp"

namespace lifeline::generated {

/// Whether AddressSanitizer sees a fault, and if it may not, why.
enum class Sanitizer : std::uint8_t {
  sees_it,
  storage_remains,   ///< The object is destroyed, but its storage is still allocated.
  not_yet_built,     ///< The storage is there before the object is.
  compiled_library,  ///< The access is made in a library that was compiled without checks.
};

struct Pattern {
  std::string_view name;
  std::string_view kind;  ///< Of the finding. Empty if there is no faulty form.
  std::string_view text;
  Elements elements = Elements::any;
  Sanitizer sanitizer = Sanitizer::sees_it;
};

std::vector<Pattern> dead_heap_patterns();
std::vector<Pattern> dead_element_patterns();
std::vector<Pattern> dead_local_patterns();
std::vector<Pattern> bad_access_patterns();
std::vector<Pattern> ownership_patterns();
std::vector<Pattern> correct_patterns();

}  // namespace lifeline::generated
