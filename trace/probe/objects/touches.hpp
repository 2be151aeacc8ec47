// What the quickest hooks note about the calling thread, for the next look at its objects.
#pragma once

#include <array>
#include <cstdint>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// An access to watched bytes. It is noted before it happens.
struct Touch {
  Extent extent;
  Address code = 0;
  bool is_write = false;
};

/// The last few. Each has a number, which counts all that there have been.
struct Touches {
  static constexpr std::uint64_t kKept = 128;

  std::array<Touch, kKept> ring;
  std::uint64_t count = 0;
  std::uint64_t compared = 0;    ///< The objects of those before this one have been compared.
  std::uint64_t line_start = 0;  ///< The first since the running line began or was returned to.

  void add(const Touch& touch) { ring[count++ % kKept] = touch; }
  [[nodiscard]] const Touch& at(std::uint64_t number) const { return ring[number % kKept]; }

  /// `number`, or the oldest one that is still kept.
  [[nodiscard]] std::uint64_t kept_from(std::uint64_t number) const {
    return count - number > kKept ? count - kKept : number;
  }
};

inline constinit thread_local Touches touches;

/// After that a line is only counted, so that a long loop neither crawls nor floods the trace.
inline constexpr std::uint32_t kMostLooksAtOneLine = 1000;

/// The lines that the thread has begun, and that count as of the last one whose hook ran in full.
struct LineCounts {
  std::uint64_t passed = 0;
  std::uint64_t seen = 0;
};

// The stub of the line hook counts by this name.
inline constinit thread_local LineCounts line_counts asm("lifeline_probe_line_counts");

/// Whether a line has begun since the last look, and was only counted.
inline bool has_missed_lines() { return line_counts.passed != line_counts.seen; }

}  // namespace lifeline::probe
