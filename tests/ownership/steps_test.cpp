#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "layout/caption.hpp"
#include "layout/findings.hpp"
#include "layout/label.hpp"
#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

using replay::StepKind;
using replay::StepNumber;
using replay::Trace;

constexpr const char* kFolder = LIFELINE_SOURCE_DIR "/tests/ownership/programs";
constexpr std::array kScenes = {"locals", "members", "vectors", "interfaces", "owners"};

Trace trace_of(const std::string& program, const std::string& scene) {
  const Scratch scratch;
  const Outcome outcome = run(
      {{PROGRAMS "/" + program, scene}, {"LIFELINE_TRACE=" + scratch.path("trace")}, "", kFolder});
  REQUIRE(outcome.status == 0);
  return replay::read_trace(read_file(scratch.path("trace")), scene);
}

std::string declared_steps(const std::string& scene) {
  const std::string mark = "// " + scene + "= ";
  std::string steps;
  int number = 0;
  for (const std::string& line :
       replay::split_lines(read_file(std::string(kFolder) + "/holders.cpp"))) {
    ++number;
    if (!contains(line, mark)) continue;
    for (std::size_t at = line.find(mark) + mark.size(); at < line.size();) {
      const std::size_t end = std::min(line.find("; ", at), line.size());
      steps += fmt::format("{}: {}\n", number, line.substr(at, end - at));
      at = end + 2;
    }
  }
  return steps;
}

/// The variables and fields that own `target` at a step.
std::uint64_t owners_of(const Trace& trace, replay::Index target, StepNumber step) {
  const auto owns = [&](const auto& holder) {
    return record::owns(holder.link) && holder.values.at(step).target == target;
  };
  auto owners = std::ranges::count_if(trace.variables, owns);
  for (const replay::Object& object : trace.objects) {
    owners += std::ranges::count_if(object.fields, owns);
  }
  return static_cast<std::uint64_t>(owners);
}

std::vector<std::string> counts_in(const Trace& trace) {
  std::vector<std::string> counts;
  for (const replay::Object& object : trace.objects) {
    for (const auto& change : object.counts.changes()) {
      counts.push_back(fmt::format("{} {}", object.name, layout::counts_label(change.value)));
    }
  }
  return counts;
}

TEST_CASE("each retain and release is a step, with its holder, its count and its line") {
  for (const std::string scene : kScenes) {
    const Trace trace = trace_of("holders-probed", scene);
    std::string steps;
    for (StepNumber number = 1; number <= trace.last(); ++number) {
      if (trace.step(number).kind != StepKind::hold) continue;
      steps +=
          fmt::format("{}: {}\n", trace.step(number).place.line, layout::step_label(trace, number));
      CHECK(layout::caption(trace, number).ends_with('.'));
    }
    CHECK(steps == declared_steps(scene));
    CHECK(layout::findings_of(trace).empty());
  }
}

TEST_CASE("a count is the number of owners that the trace shows, with the probe or without it") {
  for (const std::string scene : kScenes) {
    const Trace probed = trace_of("holders-probed", scene);
    const Trace bare = trace_of("holders-bare", scene);
    CHECK(counts_in(bare) == counts_in(probed));
    CHECK(bare.sources.size() == 1);
    for (const Trace* trace : {&probed, &bare}) {
      for (StepNumber number = 1; number <= trace->last(); ++number) {
        const replay::Step& step = trace->step(number);
        if (step.kind != StepKind::hold) continue;
        if (const replay::Hold& hold = trace->holds[step.detail]; hold.is_counted && hold.holder) {
          INFO(scene, ": ", layout::step_label(*trace, number));
          CHECK(trace->objects[step.object].counts.at(number).strong ==
                owners_of(*trace, step.object, number));
        }
      }
    }
  }
}

TEST_CASE("the end of an object says whether a count or a sole owner has brought it about") {
  const Trace trace = trace_of("holders-probed", "owners");
  std::string causes;
  for (const replay::Span& span : trace.spans) {
    if (!span.is(replay::LifeStep::before_destruction)) continue;
    causes += fmt::format("{} {}\n", trace.objects[span.object].name, name_of(span.cause));
  }
  CHECK(causes == "object_list free\ndog unique-owner\ndog#2 count-zero\n");
}

TEST_CASE("the counts of several threads are recorded in their true order") {
  const Trace trace = trace_of("holders-probed", "threads");
  std::int64_t before = 0;
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    const replay::Step& step = trace.step(number);
    if (step.kind != StepKind::hold || !trace.holds[step.detail].is_counted) continue;
    before += trace.holds[step.detail].action == replay::HoldAction::retain ? 1 : -1;
    REQUIRE(trace.objects[step.object].counts.at(number).signed_count() == before);
  }
  CHECK(trace.holds.size() > 100);
  CHECK(before == 0);
  CHECK(layout::findings_of(trace).empty());
}

TEST_CASE("a hold by a holder that the trace has not introduced is damage") {
  const std::string start = "{\"lifeline\":1}\n{\"event\":\"object\",\"id\":1}\n";
  const auto read = [&](const std::string& line) { replay::read_trace(start + line + "\n", "t"); };
  CHECK_THROWS_WITH(read(R"({"event":"hold","action":"retain","id":1,"holder":7})"),
                    doctest::Contains("introduced the holder 7"));
  CHECK_THROWS_WITH(read(R"({"event":"hold","action":"move","id":1})"),
                    doctest::Contains("a move needs"));
  CHECK_THROWS_WITH(read(R"({"event":"holder","holder":1,"id":1,"field":0})"),
                    doctest::Contains("introduced field 0"));
  CHECK_NOTHROW(read(R"({"event":"hold","action":"of a later version","id":1})"));
}

}  // namespace
}  // namespace lifeline::test
