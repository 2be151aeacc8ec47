// measure CHART   Takes the readings for one of the lessons' charts. It prints each as soon as it
// has it, as a line "NAME VALUE". The reading "done" is the part of the work that is done, from 0
// to 1.
#include <cstdio>
#include <ctime>
#include <exception>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "measure/allocations.hpp"
#include "measure/race.hpp"
#include "measure/small_work.hpp"

namespace lifeline::measure {
namespace {

constexpr int kRounds = 15;
constexpr int kDays = 21;

void report(const std::string& name, double value) {
  std::printf("%s %.9g\n", name.c_str(), value);
  std::fflush(stdout);
}

/// Processor time, the kernel's included, so that other programs hardly count.
double seconds_of(auto work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
  };
  const double start = now();
  work();
  return now() - start;
}

/// For work too short to time once. It is repeated for some milliseconds.
double seconds_each(auto work) {
  for (int turns = 1024;; turns *= 4) {
    const double seconds = seconds_of([&] {
      for (int i = 0; i < turns; i += 8) eight_times(work);
    });
    if (seconds > 0.003) return seconds / turns;
  }
}

void placement() {
  for (int round = 1; round <= kRounds; ++round) {
    report("heap", seconds_each([] { create_and_free(); }));
    report("safe", seconds_each([] { place_safely(); }));
    report("fast", seconds_each([] { place_fast(); }));
    report("integer", seconds_each([] { assign_integer(); }));
    report("done", static_cast<double>(round) / kRounds);
  }
}

void race() {
  report("days", kDays);
  Race race;
  for (int day = 1; day <= kDays; ++day) {
    race.shuffle();
    report("created", seconds_of([&] { race.create_for_a_day(); }));
    report("recycled", seconds_of([&] { race.recycle_for_a_day(); }));
    report("done", static_cast<double>(day) / kDays);
  }
}

void weigh(const std::string& design, auto make) {
  const Allocations before = allocations();
  const auto pointer = make();
  const Allocations after = allocations();
  report(design + ".size", sizeof(pointer));
  report(design + ".allocations", static_cast<double>(after.count - before.count));
  report(design + ".bytes", static_cast<double>(after.bytes - before.bytes));
  report(design + ".copy", seconds_each([&] { copy_and_drop(pointer); }));
}

void pointers() {
  become_threaded();
  for (int round = 1; round <= kRounds; ++round) {
    weigh("base", [] { return Shared<CountedInteger, CountInBase>::make(1); });
    weigh("beside", [] { return Shared<Integer, CountBeside>::make(1); });
    weigh("hidden", [] { return Shared<Integer, CountHidden>::make(1); });
    // NOLINTNEXTLINE(modernize-make-shared): the second allocation is what is measured.
    weigh("new", [] { return std::shared_ptr<PlainInteger>(new PlainInteger(1)); });
    weigh("make", [] { return std::make_shared<PlainInteger>(1); });
    report("done", static_cast<double>(round) / kRounds);
  }
}

void take_readings(std::string_view chart) {
  if (chart == "placement") {
    placement();
  } else if (chart == "race") {
    race();
  } else if (chart == "pointers") {
    pointers();
  } else {
    throw std::invalid_argument("name one chart: placement, race or pointers");
  }
}

}  // namespace
}  // namespace lifeline::measure

int main(int count, char** arguments) try {
  lifeline::measure::take_readings(count == 2 ? arguments[1] : "");
} catch (const std::exception& error) {
  std::fprintf(stderr, "measure: %s\n", error.what());
  return 2;
}
