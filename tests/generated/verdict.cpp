#include "generated/verdict.hpp"

#include <fmt/format.h>

#include "support/address_sanitizer.hpp"
#include "support/scratch.hpp"

namespace lifeline::generated {
namespace {

std::string disagreement(const Twin& twin, std::string_view tool, std::string_view said) {
  const std::string expected =
      twin.is_faulty() ? fmt::format("{} at {} ({})", twin.fault.kind, twin.line, twin.fault.name)
                       : "nothing";
  return fmt::format("{}: expected {}, but {} found {}", twin.name, expected, tool,
                     said.empty() ? "nothing" : said);
}

std::string_view headline_of(std::string_view report) {
  if (const auto start = report.find("SUMMARY: "); start != std::string_view::npos) {
    report.remove_prefix(start);
  }
  return report.substr(0, report.find('\n'));
}

}  // namespace

std::string findings_disagreement(const Twin& twin, const std::vector<Found>& findings) {
  std::string found;
  for (const Found& finding : findings) {
    found += fmt::format("{}{} at {}", found.empty() ? "" : ", ", finding.kind, finding.line);
  }
  const std::string planted =
      twin.is_faulty() ? fmt::format("{} at {}", twin.fault.kind, twin.line) : "";
  return found == planted ? "" : disagreement(twin, "Lifeline", found);
}

std::string sanitizer_disagreement(const Twin& twin, const std::string& report) {
  const bool agrees = twin.is_faulty()
                          ? twin.fault.sanitizer != Sanitizer::sees_it ||
                                (test::has_symptom(report, twin.fault.kind) &&
                                 test::contains(report, fmt::format(".cpp:{}\n", twin.line)))
                          : report.empty();
  return agrees ? "" : disagreement(twin, "AddressSanitizer", headline_of(report));
}

}  // namespace lifeline::generated
