#include "cases/cases.hpp"

#include <doctest/doctest.h>
#include <simdjson.h>

#include <algorithm>
#include <filesystem>

#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "support/address_sanitizer.hpp"

namespace lifeline::test {
namespace {

constexpr const char* kPrograms = LIFELINE_SOURCE_DIR "/tests/cases/programs/";

/// Runs the command in a scratch folder, since some cases write files.
Outcome run_command(std::vector<std::string> arguments, const std::vector<std::string>& options) {
  const Scratch scratch;
  arguments.insert(arguments.begin(), LIFELINE_COMMAND);
  arguments.insert(arguments.end(), options.begin(), options.end());
  return run({arguments, {}, "", scratch.path()});
}

}  // namespace

std::vector<std::string> case_names(std::string_view prefix) {
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(kPrograms)) {
    const std::string name = file.path().stem();
    if (file.path().extension() == ".cpp" && name.starts_with(prefix)) names.push_back(name);
  }
  std::ranges::sort(names);
  REQUIRE(!names.empty());
  return names;
}

std::string case_path(const std::string& name) { return kPrograms + name + ".cpp"; }

std::vector<int> lines_with(const std::string& name, std::string_view text) {
  std::vector<int> numbers;
  int number = 0;
  for (const std::string& line : replay::split_lines(read_file(case_path(name)))) {
    ++number;
    if (contains(line, text)) numbers.push_back(number);
  }
  return numbers;
}

std::vector<CaseFinding> findings_of_case(const std::string& name,
                                          const std::vector<std::string>& options) {
  const Outcome checked = run_command({"check", case_path(name), "--json"}, options);
  INFO(checked.err);
  REQUIRE(!checked.out.empty());
  simdjson::dom::parser parser;
  const simdjson::dom::array listed = parser.parse(checked.out)["findings"];
  std::vector<CaseFinding> findings;
  for (const simdjson::dom::element finding : listed) {
    findings.push_back({std::string(finding["kind"].get_string().value()),
                        static_cast<int>(finding["line"].get_int64().value()),
                        std::string(finding["message"].get_string().value())});
  }
  CHECK(checked.status == (findings.empty() ? 0 : 1));
  return findings;
}

replay::Trace trace_of_case(const std::string& name, const std::vector<std::string>& options) {
  const Scratch scratch;
  const std::string file = scratch.path("trace.jsonl");
  const Outcome exported = run_command({"export", case_path(name), "-o", file}, options);
  REQUIRE_MESSAGE(exported.status == 0, exported.err);
  return replay::read_trace_file(file);
}

Outcome run_case_sanitized(const std::string& name) {
  const Scratch scratch;
  const std::string program = scratch.path("program");
  const Outcome built =
      run({{COMPILER, "-std=c++20", "-pthread", SANITIZER_FLAGS, case_path(name), "-o", program}});
  REQUIRE_MESSAGE(built.status == 0, built.err);
  return run_sanitized({program}, scratch.path());
}

}  // namespace lifeline::test
