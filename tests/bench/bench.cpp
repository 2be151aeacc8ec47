// Prints the benchmarks as a table, or with --json as an object. Each figure is the peer's time
// divided by ours.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace lifeline::test {
namespace {

struct Result {
  std::string_view name;
  double goal;
  double peer_seconds;
  double our_seconds;

  [[nodiscard]] double ratio() const { return peer_seconds / our_seconds; }
};

double seconds_of(const Command& command) {
  const auto start = std::chrono::steady_clock::now();
  const Outcome outcome = run(command);
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  if (outcome.status != 0) {
    throw std::runtime_error(fmt::format("{} ended with status {}. Is it installed?\n{}",
                                         command.arguments[0], outcome.status, outcome.err));
  }
  return time.count();
}

double median(std::vector<double> times) {
  std::ranges::sort(times);
  return times[times.size() / 2];
}

/// The two take turns, so that a busy machine slows both.
Result compare(std::string_view name, double goal, const Command& peer, const Command& ours) {
  constexpr int kRounds = 11;
  std::vector<double> peer_times;
  std::vector<double> our_times;
  for (int round = 0; round < kRounds; ++round) {
    peer_times.push_back(seconds_of(peer));
    our_times.push_back(seconds_of(ours));
  }
  return {name, goal, median(peer_times), median(our_times)};
}

Result probe_vs_valgrind() {
  const Scratch scratch;
  const std::string trace = scratch.path("trace.jsonl");
  const Result result = compare(
      "probe_vs_valgrind", 10, {{"valgrind", "--quiet", UNTRACED_PROGRAM}},
      {{PROBED_PROGRAM}, {"LIFELINE_TRACE=" + trace}, "", LIFELINE_SOURCE_DIR "/tests/bench"});
  if (!contains(read_file(trace), R"("step":"destructor")")) {
    throw std::runtime_error("the probed program recorded no destructor");
  }
  return result;
}

void print_table(const std::vector<Result>& results) {
  fmt::print("{:<28}{:>12}{:>12}{:>8}{:>8}\n", "benchmark", "peer", "ours", "ratio", "goal");
  for (const Result& result : results) {
    fmt::print("{:<28}{:>9.1f} ms{:>9.1f} ms{:>8.1f}{:>8}  {}\n", result.name,
               result.peer_seconds * 1000, result.our_seconds * 1000, result.ratio(), result.goal,
               result.ratio() >= result.goal ? "met" : "MISSED");
  }
}

void print_json(const std::vector<Result>& results) {
  std::vector<std::string> entries;
  entries.reserve(results.size());
  for (const Result& result : results) {
    entries.push_back(fmt::format(R"("{}": {:.2f})", result.name, result.ratio()));
  }
  fmt::print("{{{}}}\n", fmt::join(entries, ", "));
}

}  // namespace
}  // namespace lifeline::test

int main(int count, char** arguments) try {
  using namespace lifeline::test;
  const bool as_json = count == 2 && std::string_view(arguments[1]) == "--json";
  if (count > 1 && !as_json) throw std::runtime_error("the only option is --json");
  const std::vector<Result> results = {probe_vs_valgrind()};
  (as_json ? print_json : print_table)(results);
} catch (const std::exception& error) {
  fmt::print(stderr, "bench: {}\n", error.what());
  return 2;
}
