// Prints what the command needs for each event of a trace, at three sizes: the processor's time,
// and the peak of resident memory beyond what it needs for a trace of a hundred events.
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "busy_trace.hpp"

namespace lifeline::bench {
namespace {

struct Cost {
  double seconds;
  double bytes;
};

Cost cost_of(std::vector<std::string> words) {
  words.insert(words.begin(), LIFELINE_COMMAND);
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  const pid_t child = fork();
  if (child == 0) {
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    execv(arguments[0], arguments.data());
    _exit(2);
  }
  int status = 0;
  rusage usage{};
  // The status 1 is that of a diff with differences.
  if (child < 0 || wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) ||
      WEXITSTATUS(status) > 1) {
    throw std::runtime_error("lifeline " + words[1] + " failed");
  }
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime),
          static_cast<double>(usage.ru_maxrss) * 1024};
}

long events_in(const std::string& path) {
  std::ifstream file(path);
  return std::count(std::istreambuf_iterator<char>(file), {}, '\n') - 1;
}

void print_scale_table() {
  const test::Scratch small;
  const Cost least = cost_of({"check", record_busy_trace(small, 100)});
  fmt::print("{:<8}{:>10}{:>10}{:>10}{:>11}{:>14}\n", "command", "events", "seconds", "peak MB",
             "ns / event", "bytes / event");
  for (const long size : {100'000, 1'000'000, 10'000'000}) {
    const test::Scratch first;
    const test::Scratch second;
    const std::string trace = record_busy_trace(first, size);
    const std::string rerun = record_busy_trace(second, size);  // Its threads take other turns.
    const long events = events_in(trace);
    const auto print_row = [&](const std::vector<std::string>& words, long count) {
      const Cost cost = cost_of(words);
      const auto each = [count](double whole) { return whole / static_cast<double>(count); };
      fmt::print("{:<8}{:>10}{:>10.2f}{:>10.0f}{:>11.0f}{:>14.0f}\n", words[0], count, cost.seconds,
                 cost.bytes / 1e6, each(cost.seconds - least.seconds) * 1e9,
                 each(cost.bytes - least.bytes));
      std::fflush(stdout);
    };
    print_row({"check", trace}, events);
    print_row({"print", trace}, events);
    print_row({"diff", trace, rerun}, events + events_in(rerun));
  }
}

}  // namespace
}  // namespace lifeline::bench

int main() try { lifeline::bench::print_scale_table(); } catch (const std::exception& error) {
  std::fprintf(stderr, "bench: %s\n", error.what());
  return 2;
}
