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

/// Every key of the events that findings are made of, which few scenes record.
constexpr std::string_view kFaultyTrace = R"({"lifeline":1}
{"event":"call","function":"main"}
{"event":"object","id":1,"type":"Node","name":"malloc Node","origin":"allocation","storage":"heap"}
{"event":"begin","step":"new-instance","id":1,"allocator":"malloc","size":8,"line":1}
{"event":"end"}
{"event":"field","id":1,"field":0,"name":"next","link":"pointer","target":1}
{"event":"variable","variable":1,"name":"p","link":"pointer","target":1,"line":1}
{"event":"object","id":2,"type":"Box","name":"a","origin":"variable"}
{"event":"appear","id":2,"late":true}
{"event":"field","id":2,"field":0,"name":"node","link":"pointer","target":1}
{"event":"object","id":3,"type":"Box","name":"b","origin":"temporary"}
{"event":"appear","id":3,"source":2,"class":"Base","line":2}
{"event":"field","id":3,"field":0,"name":"node","link":"pointer","target":1}
{"event":"begin","step":"assign","id":2,"source":2,"form":"move","trivial":true,"line":3}
{"event":"begin","step":"destructor","id":3,"line":3}
{"event":"begin","step":"free-instance","id":1,"allocator":"free","cause":"free","line":4}
{"event":"expire","id":1,"cause":"free"}
{"event":"end"}
{"event":"end"}
{"event":"misuse","fault":"dead","access":"read","id":1,"member":"next","through":"p","through_kind":"pointer","line":5}
{"event":"call","function":"Node::f","id":1,"line":5}
{"event":"return"}
{"event":"end"}
{"event":"misuse","fault":"dead","access":"call","function":"f","via":"std::basic_string::size","name":"v","type":"std::basic_string","contents":true,"cause":"growth","ended_line":2,"ended_file":0,"ended_via":"std::vector::erase","through_kind":"iterator","line":6}
{"event":"misuse","fault":"dead","origin":"temporary","storage":"stack","returned":"f","made_line":1,"made_file":0,"line":7}
{"event":"misuse","fault":"bounds","access":"write","offset":8,"size":8,"element_size":4,"before":false,"reserved":true,"line":8}
{"event":"misuse","fault":"null","emptied":"move","through":"job","ended_line":1,"line":9}
{"event":"misuse","fault":"unbuilt","unset":false,"late":true,"member":"text","id":2,"line":9}
{"event":"misuse","fault":"freed-twice","access":"free","id":1,"line":10}
{"event":"free","id":1,"line":10}
{"event":"misuse","fault":"not-allocated","line":11}
{"event":"misuse","fault":"wrong-deallocator","line":12}
{"event":"repeats","fault":"bounds","count":7,"line":8}
{"event":"forget","variable":1,"line":13}
{"event":"dropped","id":1,"name":"v","type":"std::vector","via":"std::vector::clear","line":13}
{"event":"object","id":4,"type":"std::function<void()>","origin":"allocation"}
{"event":"lost","id":4,"via":"std::make_shared","allocator":"strdup","line":1}
{"event":"link","id":4,"target":4,"name":"again","link":"shared_ptr"}
{"event":"note","text":"Not checked.","unchecked":true,"unprobed":false}
{"event":"return"}
{"event":"searched"}
{"event":"exit","status":0}
)";

TEST_CASE("a damaged trace of misuses and lost allocations can be shown in every way") {
  const replay::Trace original = replay::read_trace(kFaultyTrace, "t");
  for_each_seed(400, [&original](Mutator& mutator) {
    const std::string text = mutator.below(3) == 0 ? mutator.jumble(kFaultyTrace, kFaultyTrace)
                                                   : mutator.trace(kFaultyTrace, kFaultyTrace);
    if (auto trace = read_what_is_accepted(text))
      show_every_way(*std::move(trace), original, mutator);
  });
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
