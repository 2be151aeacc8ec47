// Two traces side by side.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// One row. A step number of zero leaves that side empty.
struct Pairing {
  replay::StepNumber left;
  replay::StepNumber right;
  bool same;

  bool operator==(const Pairing&) const = default;
};

struct Comparison {
  std::vector<Pairing> rows;
  std::optional<std::size_t> first_difference;  ///< A row.
  std::string summary;                          ///< A sentence or two.
};

/// Aligns the steps by what happens in them; lines and step numbers do not count. Between two
/// languages only the steps of life, exceptions, output and the exit are compared, and `TCar` is
/// the same class as `Car`.
Comparison compare(const replay::Trace& left, const replay::Trace& right);

}  // namespace lifeline::layout
