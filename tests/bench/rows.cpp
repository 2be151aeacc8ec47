// Runs the rows, and prints a line for each: its name, its goal or "-", the peer's seconds and
// ours. The two take turns in random order, and the fastest round of each counts: whatever else
// the machine does can only add time.
#include "rows.hpp"

#include <algorithm>
#include <exception>
#include <iostream>
#include <map>
#include <stdexcept>
#include <vector>

namespace lifeline::bench {
namespace {

constexpr int kRounds = 21;

std::vector<Row>& table() {
  static std::vector<Row> rows;
  return rows;
}

std::string id_of(const Row& row) { return row.name + "/" + std::to_string(&row - table().data()); }

class Fastest : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name == "fastest") runs_[run.run_name.function_name] = run;
    }
  }

  /// Empty if it was filtered out.
  [[nodiscard]] std::optional<double> seconds(const std::string& name, Clock clock) const {
    const auto found = runs_.find(name);
    if (found == runs_.end()) return std::nullopt;
    const Run& run = found->second;
    return clock == Clock::wall ? run.GetAdjustedRealTime() : run.GetAdjustedCPUTime();
  }

 private:
  std::map<std::string, Run> runs_;
};

void enter(const std::string& name, const Work& work, Clock clock) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): Google Benchmark keeps it.
  auto* entry = benchmark::RegisterBenchmark(name.c_str(), work);
  entry->Repetitions(kRounds)->MinTime(0.05)->Unit(benchmark::kSecond);
  entry->ComputeStatistics(
      "fastest", [](const std::vector<double>& times) { return std::ranges::min(times); });
  if (clock == Clock::wall) entry->UseRealTime();
}

void run(std::vector<char*> arguments) {
  std::string in_turns = "--benchmark_enable_random_interleaving=true";
  arguments.insert(arguments.begin() + 1, in_turns.data());
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (count > 1) throw std::invalid_argument(std::string("unknown option ") + arguments[1]);

  for (const Row& row : table()) {
    enter(id_of(row) + "/peer", row.peer, row.clock);
    enter(id_of(row) + "/ours", row.ours, row.clock);
  }
  Fastest fastest;
  benchmark::RunSpecifiedBenchmarks(&fastest);
  for (const Row& row : table()) {
    const std::optional<double> peer = fastest.seconds(id_of(row) + "/peer", row.clock);
    const std::optional<double> ours = fastest.seconds(id_of(row) + "/ours", row.clock);
    if (!peer || !ours) continue;
    std::cout << row.name << ' ';
    if (row.goal) {
      std::cout << *row.goal;
    } else {
      std::cout << '-';
    }
    std::cout << ' ' << *peer << ' ' << *ours << '\n';
  }
}

}  // namespace

Rows::Rows(std::initializer_list<Row> rows) { table().insert(table().end(), rows); }

}  // namespace lifeline::bench

int main(int count, char** arguments) try {
  lifeline::bench::run({arguments, arguments + count});
} catch (const std::exception& error) {
  std::cerr << "bench: " << error.what() << '\n';
  return 2;
}
