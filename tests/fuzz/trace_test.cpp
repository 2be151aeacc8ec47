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
  keep_input("trace.jsonl", text);
  for (int refusals = 0;; ++refusals) {
    try {
      replay::Trace trace = replay::read_trace(text, "t");
      keep_input("trace.jsonl", text);
      return trace;
    } catch (const std::runtime_error& refusal) {
      const std::string message = refusal.what();
      REQUIRE_MESSAGE(message.starts_with("t:"), message);
      const long line = std::strtol(message.c_str() + 2, nullptr, 10);
      if (line <= 1) return std::nullopt;
      std::size_t start = 0;
      for (long before = 1; before < line; ++before) start = text.find('\n', start) + 1;
      const std::size_t end = refusals < 50 ? text.find('\n', start) : std::string::npos;
      text.erase(start, end == std::string::npos ? end : end + 1 - start);
    }
  }
}

TEST_CASE("a damaged trace is refused at a line or can be shown in every way") {
  std::size_t steps = 0;
  for_each_seed(400, [&steps](Mutator& mutator) {
    const runner::Recording& original = recording_of(any_scene(mutator));
    const runner::Recording& donor = recording_of(any_scene(mutator));
    std::string text = mutator.below(3) == 0 ? mutator.trace(original.text, donor.text)
                                             : mutator.jumble(original.text, donor.text);
    if (mutator.below(10) == 0) text = mutator.bytes(text);
    if (auto trace = read_what_is_accepted(text)) {
      steps += trace->last();
      show_every_way(*std::move(trace), original.trace, mutator);
    }
  });
  CHECK(steps > 0);
}

TEST_CASE("traces that once broke a view can be shown in every way") {
  for (const std::string events : {
           // It skips steps, and has had none that would give it a lane.
           R"({"event":"object","id":1,"kind":"instance"}
              {"event":"expire","id":1})",
           R"({"event":"store","store":1,"kind":"first-fit"}
              {"event":"memory","store":1,"move":"grow","chunk":1,"units":1}
              {"event":"memory","store":1,"move":"take","chunk":1,"units":1}
              {"event":"memory","store":1,"move":"grow","chunk":2,"units":0}
              {"event":"memory","store":1,"move":"shrink","chunk":1})",
           R"({"event":"object","id":1,"kind":"instance","size":16}
              {"event":"begin","step":"constructor","id":1}
              {"event":"field","id":1,"field":0,"offset":8,"size":2,"value":"1","bytes":"1é1"})",
           R"({"event":"object","id":1,"origin":"allocation"}
              {"event":"appear","id":1}
              {"event":"count","id":1,"strong":1}
              {"event":"count","id":1,"strong":9223372036854775808})",
       }) {
    INFO(events);
    const std::string text = "{\"lifeline\":1}\n" + events;
    Mutator dice(1);
    show_every_way(replay::read_trace(text, "t"), replay::read_trace(text, "t"), dice);
  }
}

}  // namespace
}  // namespace lifeline::test
