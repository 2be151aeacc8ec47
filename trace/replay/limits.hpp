// What a trace may not exceed. docs/trace-format.md states the same.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lifeline::replay {

inline constexpr std::uint64_t kMostFileBytes = std::uint64_t{8} << 30U;
inline constexpr std::size_t kMostLineBytes = std::size_t{64} << 20U;
inline constexpr std::uint64_t kMostLines = 50'000'000;

/// What a program may be allowed to record, which leaves room for the lines that Lifeline adds.
inline constexpr int kMostEvents = 49'000'000;

/// Of one thread. A stack of 8 MB overflows long before.
inline constexpr std::size_t kMostOpenSpans = 1'000'000;

/// How many objects an object may lie inside.
inline constexpr std::size_t kMostOwners = 1'000;

}  // namespace lifeline::replay
