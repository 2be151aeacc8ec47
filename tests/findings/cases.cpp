#include "findings/cases.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "replay/reader.hpp"
#include "replay/text_file.hpp"

namespace lifeline::test {
namespace {

constexpr std::string_view kAnywhere = ", anywhere";

std::multiset<std::string> declared_findings(const std::string& name, std::string_view extension) {
  const std::string mark = "// " + name + ": ";
  std::multiset<std::string> declared;
  for (const auto& file : std::filesystem::directory_iterator(kCaseFolder)) {
    if (file.path().extension() != extension) continue;
    int number = 0;
    for (const std::string& line : replay::split_lines(read_file(file.path()))) {
      ++number;
      if (!contains(line, mark)) continue;
      const std::string kind = line.substr(line.find(mark) + mark.size());
      declared.insert(kind.ends_with(kAnywhere) ? kind : fmt::format("{} at {}", kind, number));
    }
  }
  return declared;
}

}  // namespace

std::vector<std::string> cases_of(const std::string& program) {
  std::vector<std::string> names = replay::split_lines(run({{program}, {"LIFELINE_TRACE"}}).out);
  REQUIRE(names.size() > 10);
  return names;
}

replay::Trace trace_case(const std::string& program, const std::string& name) {
  const Scratch scratch;
  const Outcome outcome = run(
      {{program, name}, {"LIFELINE_TRACE=" + scratch.path("trace")}, "", std::string(kCaseFolder)});
  std::string text(replay::without_torn_tail(read_file(scratch.path("trace"))));
  if (const int signal = outcome.status - 128; signal > 0 && signal < 32) {
    text += fmt::format("\n{{\"event\":\"exit\",\"signal\":{}}}\n", signal);
  }
  return replay::read_trace(text, name);
}

std::vector<layout::Finding> check_case(const std::string& program, const std::string& name,
                                        std::string_view extension) {
  const std::multiset<std::string> declared = declared_findings(name, extension);
  std::vector<layout::Finding> findings = layout::findings_of(trace_case(program, name));
  std::multiset<std::string> found;
  std::string messages;
  for (const layout::Finding& finding : findings) {
    const std::string anywhere = std::string(finding.kind).append(kAnywhere);
    found.insert(declared.contains(anywhere)
                     ? anywhere
                     : fmt::format("{} at {}", finding.kind, finding.place.line));
    messages += fmt::format("{}\n{}\n", finding.message, fmt::join(finding.parts, "\n"));
    CHECK(finding.message.ends_with('.'));
  }
  INFO(messages);
  CHECK(fmt::to_string(fmt::join(found, ", ")) == fmt::to_string(fmt::join(declared, ", ")));
  return findings;
}

void check_agreement(const std::vector<layout::Finding>& findings, const std::string& report,
                     const std::vector<Symptom>& symptoms) {
  INFO(report);
  if (findings.empty()) CHECK(report == "");
  for (const layout::Finding& finding : findings) {
    CHECK(std::ranges::any_of(symptoms, [&](const Symptom& symptom) {
      return symptom.kind == finding.kind && contains(report, symptom.text);
    }));
  }
}

}  // namespace lifeline::test
