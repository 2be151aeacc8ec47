#include "program.hpp"

#include <filesystem>
#include <sstream>
#include <stdexcept>

#include "replay/reader.hpp"

namespace lifeline::test {
namespace {

constexpr const char* kUnits = LIFELINE_SOURCE_DIR "/trace/pascal";
constexpr const char* kPrograms = LIFELINE_SOURCE_DIR "/tests/pascal/programs";

}  // namespace

std::string program_text(std::string_view name) {
  return read_file(std::filesystem::path(kPrograms) / name);
}

PascalProgram::PascalProgram(std::string_view name, Build build,
                             const std::vector<std::string>& flags) {
  std::vector<std::string> arguments = {LIFELINE_FPC, "-l-", "-v0ewn", "-Mdelphi"};
  if (build == Build::probed) {
    std::istringstream lines(read_file(std::filesystem::path(kUnits) / "flags.txt"));
    for (std::string flag; std::getline(lines, flag);) arguments.push_back(flag);
  }
  arguments.push_back(build == Build::twin ? "-dTWIN" : std::string("-Fu") + kUnits);
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  const std::string source = folder_.write("Zoë's code/" + std::string(name), program_text(name));
  folder_.write("Zoë's code/report.inc", program_text("report.inc"));
  arguments.insert(arguments.end(), {"-FU" + folder_.path(), "-FE" + folder_.path(),
                                     "-o" + folder_.path("program"), source});
  const Outcome outcome = test::run({.arguments = arguments, .folder = folder_.path()});
  if (outcome.status != 0 || contains(outcome.out, "lifeline_") ||
      contains(outcome.out, "lifeline.pas")) {
    throw std::runtime_error(outcome.out + outcome.err);
  }
}

Command PascalProgram::command(const std::vector<std::string>& arguments) const {
  Command result{.arguments = {folder_.path("program")},
                 .environment = {"LIFELINE_TRACE", "LIFELINE_MAX_EVENTS"},
                 .folder = "/"};
  result.arguments.insert(result.arguments.end(), arguments.begin(), arguments.end());
  return result;
}

Command PascalProgram::recording_command(const std::vector<std::string>& arguments) const {
  Command result = command(arguments);
  result.environment.front() += "=" + trace_path();
  return result;
}

Outcome PascalProgram::run(const std::vector<std::string>& arguments) const {
  return test::run(command(arguments));
}

Recorded PascalProgram::record(const std::vector<std::string>& arguments,
                               const std::vector<std::string>& environment) const {
  Command recording = recording_command(arguments);
  recording.environment.insert(recording.environment.end(), environment.begin(), environment.end());
  Outcome outcome = test::run(recording);
  std::string text = read_file(trace_path());
  replay::Trace trace = replay::read_trace(text, "trace");
  return {std::move(outcome), std::move(text), std::move(trace)};
}

}  // namespace lifeline::test
