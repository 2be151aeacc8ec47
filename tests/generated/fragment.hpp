// A fragment is a pattern with its blanks filled in.
#pragma once

#include <string>
#include <vector>

#include "generated/patterns.hpp"
#include "generated/random.hpp"

namespace lifeline::generated {

/// A line of both twins, or of one.
struct Line {
  std::string text;
  bool in_correct = true;
  bool in_faulty = true;
  bool planted = false;  ///< The faulty twin's finding belongs here.
};

using Lines = std::vector<Line>;

struct Fragment {
  Lines declarations;
  std::vector<Lines> sections;  ///< They run in this order, in one scope.
};

/// The fragment's names end in `number`. Unless `with_fault`, both twins get the correct form.
Fragment fill_in(const Pattern& pattern, int number, bool with_fault, Random& random);

}  // namespace lifeline::generated
