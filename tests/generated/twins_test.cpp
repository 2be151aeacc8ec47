// The generated twins that the build compiles, held to what was planted and to AddressSanitizer.
#include <doctest/doctest.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "generated/verdict.hpp"
#include "support/address_sanitizer.hpp"
#include "support/probed_run.hpp"

namespace lifeline::generated {
namespace {

std::vector<Twin> built_twins(bool faulty) {
  std::vector<Twin> twins = generate(parse_seeds(SEEDS)).twins;
  std::erase_if(twins, [faulty](const Twin& twin) { return twin.is_faulty() != faulty; });
  return twins;
}

test::ProbedRun check_findings(const Twin& twin) {
  test::ProbedRun probed = test::run_probed({PROGRAMS "/twins", twin.name}, PROGRAMS);
  std::vector<Found> found;
  found.reserve(probed.findings.size());
  for (const layout::Finding& finding : probed.findings) {
    found.push_back({std::string(finding.kind), static_cast<int>(finding.place.line)});
  }
  INFO(probed.stories());
  CHECK(findings_disagreement(twin, found) == "");
  return probed;
}

TEST_CASE("a correct twin has no finding, and the output and status that it has untraced") {
  for (const Twin& twin : built_twins(false)) {
    INFO(twin.name);
    const test::Outcome untraced = test::run_sanitized({PROGRAMS "/twins-sanitized", twin.name});
    CHECK(untraced.err == "");
    CHECK(test::contains(untraced.out, "total "));
    const test::ProbedRun probed = check_findings(twin);
    CHECK(probed.outcome.out == untraced.out);
    CHECK(probed.outcome.status == untraced.status);
  }
}

TEST_CASE("a faulty twin has one finding, of the planted kind at the planted line") {
  for (const Twin& twin : built_twins(true)) check_findings(twin);
}

TEST_CASE("AddressSanitizer reports each planted fault that it can see, at the planted line") {
  for (const Twin& twin : built_twins(true)) {
    const std::string report = test::run_sanitized({PROGRAMS "/twins-sanitized", twin.name}).err;
    INFO(report);
    CHECK(sanitizer_disagreement(twin, report) == "");
  }
}

TEST_CASE("the twins that the build compiles have every kind of fault") {
  std::set<std::string_view> kinds;
  for (const Twin& twin : built_twins(true)) kinds.insert(twin.fault.kind);
  for (const Pattern& fault : faults()) CHECK_MESSAGE(kinds.contains(fault.kind), fault.kind);
}

TEST_CASE("each fault marks one line, and the seeds plant every fault in turn") {
  const auto count = static_cast<unsigned>(faults().size());
  const SourceFile file = generate({1, count});
  std::set<std::string_view> planted;
  for (const Twin& twin : file.twins) {
    if (twin.is_faulty()) planted.insert(twin.fault.name);
  }
  CHECK(planted.size() == count);
  for (const Pattern& fault : faults()) {
    CHECK_MESSAGE(fault.text.find("// !") == fault.text.rfind("// !"), fault.name);
  }
}

TEST_CASE("a seed gives the same twins alone as in a range") {
  const std::string alone = generate({7, 7}).text;
  const std::size_t start = alone.find("namespace correct7");
  CHECK(
      test::contains(generate({5, 9}).text, alone.substr(start, alone.find("\nint main") - start)));
}

TEST_CASE("a finding of another kind, at another line or in a correct twin is a disagreement") {
  const Pattern fault{"lost", "leak", ""};
  CHECK(findings_disagreement({"1-faulty", fault, 9}, {{"leak", 9}}) == "");
  CHECK(findings_disagreement({"1-faulty", fault, 9}, {{"leak", 9}, {"crash", 3}}) ==
        "1-faulty: expected leak at 9 (lost), but Lifeline found leak at 9, crash at 3");
  CHECK(findings_disagreement({"1-faulty", fault, 9}, {{"leak", 8}}) != "");
  CHECK(findings_disagreement({"1-faulty", fault, 9}, {}) != "");
  CHECK(findings_disagreement({"1-correct", fault}, {{"leak", 9}}) ==
        "1-correct: expected nothing, but Lifeline found leak at 9");
}

TEST_CASE("a range of seeds that is empty or not a number is refused") {
  for (const char* text : {"", "0", "9-3", "1-", "-4", "1-2-3", "seven"}) {
    CHECK_THROWS_AS(parse_seeds(text), std::invalid_argument);
  }
}

}  // namespace
}  // namespace lifeline::generated
