// The rows that time a program under the probe against the same program under Valgrind.
#include <mutex>
#include <stdexcept>
#include <string>

#include "rows.hpp"
#include "support/process.hpp"

namespace lifeline::bench {
namespace {

void run_to_its_end(const test::Command& command) {
  const test::Outcome outcome = test::run(command);
  if (outcome.status != 0) {
    throw std::runtime_error(command.arguments[0] + " ended with status " +
                             std::to_string(outcome.status) + ". Is it installed?\n" + outcome.err);
  }
}

void run_under_valgrind(benchmark::State& state) {
  while (state.KeepRunning()) run_to_its_end({{"valgrind", "--quiet", UNTRACED_PROGRAM}});
}

void run_with_the_probe(benchmark::State& state) {
  const test::Scratch scratch;
  const std::string trace = scratch.path("trace.jsonl");
  while (state.KeepRunning()) {
    run_to_its_end(
        {{PROBED_PROGRAM}, {"LIFELINE_TRACE=" + trace}, "", LIFELINE_SOURCE_DIR "/tests/bench"});
  }
  if (!test::contains(test::read_file(trace), R"("step":"destructor")"))
    throw std::runtime_error("the probed program recorded no destructor");
}

void run_library_work_under_valgrind(benchmark::State& state) {
  while (state.KeepRunning()) run_to_its_end({{"valgrind", "--quiet", LIBRARY_WORK_PROGRAM}});
}

/// The command ends with status 0 only if it checked the whole run and found nothing.
void check_library_work(benchmark::State& state) {
  static const test::Scratch cache;
  const test::Command check = {
      {LIFELINE_COMMAND, "check", LIFELINE_SOURCE_DIR "/tests/bench/library_work.cpp"},
      {"XDG_CACHE_HOME=" + cache.path()}};
  static std::once_flag compiled;
  std::call_once(compiled, run_to_its_end, check);
  while (state.KeepRunning()) run_to_its_end(check);
}

const Rows kProbeRows = {
    {"probe_vs_valgrind", 30, run_under_valgrind, run_with_the_probe, Clock::wall},
    {"library_vs_valgrind", 3, run_library_work_under_valgrind, check_library_work, Clock::wall}};

}  // namespace
}  // namespace lifeline::bench
