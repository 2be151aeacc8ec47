#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <string>

namespace lifeline::course {

/// How far the reading of a trace is, in bytes.
struct Headway {
  /// Reading that takes no longer than this is not worth a word.
  static constexpr std::chrono::milliseconds kUnnoticed{300};

  std::uint64_t done = 0;
  std::uint64_t total = 0;  ///< Zero if it is not known.

  /// From 0 to 1, and 0 if the total is not known.
  [[nodiscard]] float share() const {
    return total == 0 ? 0 : std::min(static_cast<float>(done) / static_cast<float>(total), 1.F);
  }

  /// "42% of 96 MB", or "40 MB".
  [[nodiscard]] std::string label() const {
    const auto megabytes = [](std::uint64_t bytes) { return (bytes + 999'999) / 1'000'000; };
    if (total == 0) return fmt::format("{} MB", megabytes(done));
    return fmt::format("{}% of {} MB", std::min(done, total) * 100 / total, megabytes(total));
  }
};

}  // namespace lifeline::course
