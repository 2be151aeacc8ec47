#include <doctest/doctest.h>
#include <fmt/format.h>

#include "findings/cases.hpp"
#include "replay/reader.hpp"

namespace lifeline::test {
namespace {

using layout::Finding;

Finding only_finding(const std::string& name) {
  const auto findings = layout::findings_of(trace_case(PROGRAMS "/findings-cases", name));
  REQUIRE(findings.size() == 1);
  return findings[0];
}

/// The findings of a program that makes an object, never frees it, and goes on with `rest`.
std::vector<Finding> findings_after(std::string_view rest) {
  const std::string start = R"({"lifeline":1}
{"event":"object","id":1,"type":"Dog","name":"dog","kind":"instance","storage":"heap"}
{"event":"begin","step":"new-instance","id":1,"class":"Object","line":3}
{"event":"end"}
)";
  return layout::findings_of(replay::read_trace(fmt::format("{}{}\n", start, rest), "trace"));
}

TEST_CASE("a story has the lines of the birth, the death and the use, and names the behaviour") {
  const Finding finding = only_finding("use-heap");
  const std::uint32_t line = finding.place.line;
  CHECK(contains(finding.message, fmt::format("made at faulty.hpp:{}", line - 2)));
  CHECK(contains(finding.message, fmt::format("deleted at faulty.hpp:{}", line - 1)));
  CHECK(
      contains(finding.message, fmt::format("At faulty.hpp:{} the program calls Part::use", line)));
  CHECK(contains(finding.message, "undefined behaviour"));
}

TEST_CASE("a local ends at the return that ran") {
  const Finding finding = only_finding("early-return");
  CHECK(contains(finding.message,
                 fmt::format("with that call at accesses.hpp:{}.", finding.place.line - 7)));
}

TEST_CASE("a move that the library makes for the program is named as what emptied a pointer") {
  const Finding finding = only_finding("moved-into-vector");
  CHECK(contains(finding.message,
                 fmt::format("`part` was moved from at accesses.hpp:{}", finding.place.line - 1)));
}

TEST_CASE("a vector that is made shorter is not said to grow") {
  CHECK_FALSE(contains(only_finding("resized-smaller").message, "grow"));
}

TEST_CASE("following the end of a map is named") {
  CHECK(contains(only_finding("map-end").message, "end()"));
}

TEST_CASE("the advice on a second free depends on who did the freeing") {
  CHECK(contains(only_finding("two-auto-frees").message, "Give it only one of these"));
  CHECK(contains(only_finding("free-twice").message, "free_and_nil"));
}

TEST_CASE("a leak lists what its root holds, even what is older than the root") {
  const Finding finding = only_finding("lost-owner");
  CHECK(finding.type == "Box");
  CHECK(finding.parts.size() == 2);
  CHECK(only_finding("lost-list").parts.size() == 2);
  CHECK(only_finding("lost-instance").parts.size() == 1);
}

TEST_CASE("a cycle lists its ring, and then what the ring holds") {
  const Finding finding = only_finding("ring");
  REQUIRE(finding.parts.size() == 3);
  CHECK(finding.parts[0].ends_with("is owned by new Node.next"));
  CHECK(finding.parts[1].ends_with("is owned by new Node#2.next"));
  CHECK(finding.parts[2].ends_with("is held by new Node#2.part"));
}

TEST_CASE("std::terminate is told with its reason") {
  CHECK(contains(only_finding("uncaught").message, "nobody listens"));
  CHECK(contains(only_finding("throwing-destructor").message, "inside the destructor of loud"));
  CHECK(contains(only_finding("not-joined").message, "no exception in flight"));
}

TEST_CASE("each limit is a timeout that names the limit, and brings no leak") {
  for (const std::string_view limit : {"time", "memory", "events"}) {
    const auto findings = findings_after(fmt::format(R"({{"event":"exit","limit":"{}"}})", limit));
    REQUIRE(findings.size() == 1);
    CHECK(findings[0].kind == "timeout");
    CHECK(contains(findings[0].message, limit));
  }
}

TEST_CASE("an object is a leak only once the recorder has searched for its holders") {
  CHECK(findings_after("{\"event\":\"searched\"}\n{\"event\":\"exit\",\"status\":0}").size() == 1);
  CHECK(findings_after(R"({"event":"exit","status":0})").empty());
  CHECK(findings_after(R"({"event":"searched"})").empty());
}

TEST_CASE("a program that somebody interrupts has not crashed") {
  CHECK(findings_after(R"({"event":"exit","signal":2})").empty());
}

}  // namespace
}  // namespace lifeline::test
