#include <map>
#include <random>
#include <stdexcept>
#include <string>

#include "busy_trace.hpp"
#include "course/show.hpp"
#include "layout/caption.hpp"
#include "layout/outline.hpp"
#include "layout/snapshot.hpp"
#include "rows.hpp"

namespace lifeline::bench {
namespace {

constexpr long kFewerEvents = 100'000;
constexpr long kManyEvents = 1'000'000;

const std::string& busy_file(long events) {
  static const test::Scratch scratch;
  static std::map<long, std::string> paths;
  if (!paths.contains(events)) paths[events] = record_busy_trace(scratch, events);
  return paths[events];
}

/// As the command does it, with the findings.
course::Show open_busy_file(long events) {
  course::Recipe recipe;
  recipe.program.sources = {busy_file(events)};
  course::Show show = course::stage_file(recipe);
  if (static_cast<long>(show.recording.trace.objects.size()) < events / 10) {
    throw std::runtime_error("the trace of busy-program has too few objects");
  }
  return show;
}

/// All that the views ask for when the step changes.
void jump_to(const replay::Trace& trace, replay::StepNumber step) {
  benchmark::DoNotOptimize(layout::snapshot_at(trace, step));
  benchmark::DoNotOptimize(layout::caption(trace, step));
  benchmark::DoNotOptimize(layout::rows_of(trace, step));
  benchmark::DoNotOptimize(trace.last_place(step));
}

void pass_through_jq(benchmark::State& state) {
  const test::Command jq{{"sh", "-c", R"(exec jq -c . "$0" >/dev/null)", busy_file(kManyEvents)}};
  while (state.KeepRunning()) {
    if (const test::Outcome outcome = test::run(jq); outcome.status != 0) {
      throw std::runtime_error("jq failed. Is it installed?\n" + outcome.err);
    }
  }
}

void open_and_seek(benchmark::State& state) {
  busy_file(kManyEvents);
  while (state.KeepRunning()) {
    const course::Show show = open_busy_file(kManyEvents);
    jump_to(show.recording.trace, show.recording.trace.last() / 2);
  }
}

template <long Events>
void jump_at_random(benchmark::State& state) {
  static const course::Show show = open_busy_file(Events);
  static std::mt19937 dice(Events);  // Each round goes on to other steps, which no cache holds.
  std::uniform_int_distribution<replay::StepNumber> steps(1, show.recording.trace.last());
  while (state.KeepRunning()) jump_to(show.recording.trace, steps(dice));
}

const Rows kLoadRows = {
    {"load_vs_jq", 5, pass_through_jq, open_and_seek, Clock::wall},
    {"seek_100k_vs_1m", 0.5, jump_at_random<kFewerEvents>, jump_at_random<kManyEvents>}};

}  // namespace
}  // namespace lifeline::bench
