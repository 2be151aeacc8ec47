// Writes random programs in pairs. The two twins of a seed differ only by one planted fault.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "generated/patterns.hpp"

namespace lifeline::generated {

/// Both ends are included.
struct Seeds {
  unsigned first = 1;
  unsigned last = 1;
};

/// Reads "7" or "1-300", and throws `std::invalid_argument` for anything else.
Seeds parse_seeds(std::string_view text);

struct Twin {
  std::string name;  ///< The argument that runs it: "7-correct" or "7-faulty".
  Pattern fault;     ///< What the seed plants.
  int line = 0;      ///< Where its finding belongs. The correct twin has 0.

  [[nodiscard]] bool is_faulty() const { return line != 0; }
};

/// One translation unit, whose first argument says which twin to run.
struct SourceFile {
  std::string text;
  std::vector<Twin> twins;
};

/// A seed gives the same twins in any range. The seeds plant each fault in turn.
SourceFile generate(Seeds seeds);

/// The patterns that have a faulty form.
const std::vector<Pattern>& faults();

}  // namespace lifeline::generated
