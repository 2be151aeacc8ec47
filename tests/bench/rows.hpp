// A row of the table is a race between two pieces of work, timed by Google Benchmark.
#pragma once

#include <benchmark/benchmark.h>

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>

namespace lifeline::bench {

using Work = std::function<void(benchmark::State&)>;

enum class Clock : std::uint8_t {
  processor,  ///< This thread's own time, the kernel's part included.
  wall,       ///< For work in other processes.
};

/// Its figure is the peer's time for an iteration, divided by ours. Of several rows with one
/// name, the lowest figure counts. The work may throw.
struct Row {
  std::string name;
  std::optional<double> goal;  ///< Empty if the figure is only reported.
  Work peer;
  Work ours;
  Clock clock = Clock::processor;
};

/// A static one adds its rows to the program's table.
struct Rows {
  Rows(std::initializer_list<Row> rows);
};

}  // namespace lifeline::bench
