// What went wrong in a trace, told for a learner. All texts are printable.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::layout {

inline constexpr std::array<std::string_view, 13> kFindingKinds = {
    "leak",       "cycle",         "double-free",  "use-after-free",     "use-before-construction",
    "null-use",   "out-of-bounds", "invalid-free", "skipped-destructor", "overwritten-object",
    "unrecycled", "crash",         "timeout"};

/// All the faults of one kind at one line. It tells of the first.
struct Finding {
  std::string_view kind;  ///< One of `kFindingKinds`.
  replay::Index object;   ///< None for a crash, a timeout and some misuses.
  std::string type;       ///< Of what it is about, if that is known.
  replay::StepNumber
      step;  ///< Where it went wrong. For a leak or a cycle, where the object was made.
  replay::Place place;
  std::string message;             ///< Two or three sentences.
  std::vector<std::string> parts;  ///< A line for each object under a leak's root, or in a ring.
  std::uint64_t count = 1;         ///< How often it happened.
};

/// "leak", or "leak, 3 times"
std::string heading_of(const Finding& finding);

/// In the order of their steps.
std::vector<Finding> findings_of(const replay::Trace& trace);

}  // namespace lifeline::layout
