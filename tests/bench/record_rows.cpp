// An iteration is one event. A recorder lasts as long as its process, so each round starts one, and
// the time includes opening, growing and closing the file.
#include <stdexcept>
#include <string>

#include "rows.hpp"
#include "support/process.hpp"

namespace lifeline::bench {
namespace {

Work write_events(const std::string& how) {
  return [how](benchmark::State& state) {
    const test::Scratch scratch;
    const std::string file = scratch.path("trace.jsonl");
    const std::string count = std::to_string(state.max_iterations);
    const test::Command command{{EVENT_WRITER, how, count, file},
                                {"LIFELINE_TRACE=" + (how == "record" ? file : "")}};
    while (state.KeepRunningBatch(state.max_iterations)) test::run(command);

    const std::string last = R"({"event":"begin","step":"constructor","id":)" + count +
                             R"(,"class":"Widget","line":29})";
    if (!test::contains(test::read_file(file), last))
      throw std::runtime_error("the last event is missing after \"" + how + '"');
  };
}

const Rows kRecordRows = {
    {"record_vs_fprintf", 1.5, write_events("print"), write_events("record"), Clock::wall},
    {"record_vs_flushed_fprintf", 20, write_events("flush"), write_events("record"), Clock::wall}};

}  // namespace
}  // namespace lifeline::bench
