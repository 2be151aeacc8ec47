// Compiles and runs the Pascal programs of tests/pascal/programs.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace lifeline::test {

enum class Build : std::uint8_t {
  probed,  ///< With the flags of trace/pascal/flags.txt.
  plain,   ///< With none.
  twin,    ///< Without Lifeline: TTraceable is another name for TObject.
};

struct Recorded {
  Outcome outcome;
  std::string text;
  replay::Trace trace;
};

class PascalProgram {
 public:
  /// Throws if the compiler fails, or has anything to say of the Lifeline units.
  PascalProgram(std::string_view name, Build build, const std::vector<std::string>& flags = {});

  [[nodiscard]] Command command(const std::vector<std::string>& arguments) const;
  [[nodiscard]] Command recording_command(const std::vector<std::string>& arguments) const;
  [[nodiscard]] std::string trace_path() const { return folder_.path("trace é.jsonl"); }

  /// Runs it without LIFELINE_TRACE.
  [[nodiscard]] Outcome run(const std::vector<std::string>& arguments) const;
  [[nodiscard]] Recorded record(const std::vector<std::string>& arguments,
                                const std::vector<std::string>& environment = {}) const;

 private:
  Scratch folder_;
};

std::string program_text(std::string_view name);

}  // namespace lifeline::test
