#include <doctest/doctest.h>

#include <optional>

#include "fuzz/trials.hpp"
#include "fuzz/views.hpp"
#include "replay/reader.hpp"

namespace lifeline::test {
namespace {

/// Takes out each line that the reader refuses, so that the rest of the damage reaches the views.
/// Empty if that is the first line.
std::optional<replay::Trace> read_what_is_accepted(std::string text) {
  for (int refusals = 0;; ++refusals) {
    try {
      keep_input("trace.jsonl", text);
      return replay::read_trace(text, "t");
    } catch (const std::runtime_error& refusal) {
      const std::string message = refusal.what();
      REQUIRE_MESSAGE(message.starts_with("t:"), message);
      const long line = std::strtol(message.c_str() + 2, nullptr, 10);
      if (line <= 1) return std::nullopt;
      std::size_t start = 0;
      for (long before = 1; before < line; ++before) start = text.find('\n', start) + 1;
      const std::size_t end = refusals < 30 ? text.find('\n', start) : std::string::npos;
      text.erase(start, end == std::string::npos ? end : end + 1 - start);
    }
  }
}

TEST_CASE("a damaged trace is refused at a line or can be shown in every way") {
  std::size_t steps = 0;
  for_each_seed(150, [&steps](Mutator& mutator) {
    const runner::Recording& original = recording_of(any_scene(mutator));
    const runner::Recording& donor = recording_of(any_scene(mutator));
    std::string text = mutator.trace(original.text, donor.text);
    if (mutator.below(10) == 0) text = mutator.bytes(text);
    if (auto trace = read_what_is_accepted(text)) {
      steps += trace->last();
      show_every_way(*std::move(trace), original.trace, mutator);
    }
  });
  CHECK(steps > 0);
}

}  // namespace
}  // namespace lifeline::test
