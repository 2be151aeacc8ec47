// What went wrong in a trace, told for a learner. All texts are printable.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::layout {

inline constexpr std::array<std::string_view, 10> kFindingKinds = {"leak",
                                                                   "cycle",
                                                                   "double-free",
                                                                   "use-after-free",
                                                                   "invalid-free",
                                                                   "skipped-destructor",
                                                                   "overwritten-object",
                                                                   "unrecycled",
                                                                   "crash",
                                                                   "timeout"};

struct Finding {
  std::string_view kind;  ///< One of `kFindingKinds`.
  replay::Index object;   ///< None for a crash or a timeout.
  std::string type;       ///< The object's.
  replay::StepNumber
      step;  ///< Where it went wrong. For a leak or a cycle, where the object was made.
  replay::Place place;
  std::string message;             ///< Two or three sentences.
  std::vector<std::string> parts;  ///< A line for each object under a leak's root, or in a ring.
};

/// In the order of their steps.
std::vector<Finding> findings_of(const replay::Trace& trace);

}  // namespace lifeline::layout
