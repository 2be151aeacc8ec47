// Runs the programs of this suite.
#pragma once

#include <string>
#include <vector>

#include "plain/steps.hpp"
#include "replay/trace.hpp"
#include "support/process.hpp"

namespace lifeline::test {

struct Traced {
  Outcome outcome;
  std::string text;
  replay::Trace trace;
};

Traced run_traced(const std::string& program, const std::string& scene = "",
                  std::vector<std::string> environment = {});
Outcome run_untraced(const std::string& program, const std::string& scene = "");

/// The trace of a correct program. Checks that it prints and exits as it does untraced, and that
/// the trace shows no mistake.
replay::Trace trace_of(const std::string& program, const std::string& scene = "");

}  // namespace lifeline::test
