// Runs a program that was built with the probe, and reads its trace and findings.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "layout/findings.hpp"
#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "support/process.hpp"

namespace lifeline::test {

struct ProbedRun {
  Outcome outcome;
  std::vector<layout::Finding> findings;

  /// The findings' messages, a line each.
  [[nodiscard]] std::string stories() const {
    std::string text;
    for (const layout::Finding& finding : findings) text += finding.message + '\n';
    return text;
  }
};

/// The program runs in `folder`, which has its sources. A signal that kills it is added to its
/// trace, as the runner does.
inline ProbedRun run_probed(std::vector<std::string> arguments, std::string folder) {
  const Scratch scratch;
  const std::string file = scratch.path("trace.jsonl");
  const Outcome outcome =
      run({std::move(arguments), {"LIFELINE_TRACE=" + file}, "", std::move(folder)});
  std::string text(replay::without_torn_tail(read_file(file)));
  if (const int signal = outcome.status - 128; signal > 0 && signal < 32) {
    text += "\n{\"event\":\"exit\",\"signal\":" + std::to_string(signal) + "}\n";
  }
  return {outcome, layout::findings_of(replay::read_trace(text, file))};
}

}  // namespace lifeline::test
