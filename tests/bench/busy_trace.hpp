#pragma once

#include <stdexcept>
#include <string>

#include "support/process.hpp"

namespace lifeline::bench {

/// Runs busy-program, and returns the path of its trace of about that many events.
inline std::string record_busy_trace(const test::Scratch& scratch, long events) {
  const std::string count = std::to_string(events);
  std::string path = scratch.path(count + ".jsonl");
  const test::Outcome outcome = test::run({{BUSY_PROGRAM, count}, {"LIFELINE_TRACE=" + path}});
  if (outcome.status != 0 || !outcome.err.empty()) {
    throw std::runtime_error("busy-program failed: " + outcome.err);
  }
  return path;
}

}  // namespace lifeline::bench
