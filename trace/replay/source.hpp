// The program's source files, and places in them.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "replay/history.hpp"

namespace lifeline::replay {

struct Source {
  std::string name;
  std::vector<std::string> lines;  ///< Empty if the trace does not carry the text.
};

struct Place {
  Index source = 0;
  std::uint32_t line = 0;  ///< Zero if it is not known.

  explicit operator bool() const { return line != 0; }
  auto operator<=>(const Place&) const = default;
};

}  // namespace lifeline::replay
