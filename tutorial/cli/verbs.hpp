// What the command does. Each verb throws std::runtime_error for bad input.
#pragma once

#include <cstdint>

#include "cli/request.hpp"

namespace lifeline::cli {

/// The values are the exit codes.
enum class Outcome : std::uint8_t {
  success = 0,
  differences = 1,
  findings = 1,
  bad_input = 2,
  inconclusive = 2
};

Outcome list(const Request& request);
Outcome print(const Request& request);
Outcome practise(const Request& request);
Outcome step(const Request& request);
Outcome view(const Request& request);
Outcome check(const Request& request);
Outcome new_lesson(const Request& request);
Outcome progress(const Request& request);
Outcome diff(const Request& request);
Outcome export_trace(const Request& request);

/// With no verb: the window, or else the terminal, or else a printed trace.
Outcome view_as_best_we_can(const Request& request);

}  // namespace lifeline::cli
