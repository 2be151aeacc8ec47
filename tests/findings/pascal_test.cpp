#include <doctest/doctest.h>

#include <cstdlib>

#include "findings/cases.hpp"
#include "replay/text_file.hpp"

namespace lifeline::test {
namespace {

/// Skipped on a learner's machine, and a failure where everything is meant to be checked.
bool lacks_pascal_tools() noexcept {
  return std::getenv("CI") == nullptr &&
         (contains(LIFELINE_FPC, "NOTFOUND") || contains(LIFELINE_VALGRIND, "NOTFOUND"));
}

std::string compile_cases(const Scratch& folder, std::vector<std::string> flags) {
  flags.insert(flags.begin(), {LIFELINE_FPC, "-l-", "-v0e", "-Mdelphi", "-FU" + folder.path(),
                               "-FE" + folder.path()});
  flags.push_back(std::string(kCaseFolder) + "/cases.pas");
  const Outcome outcome = run({.arguments = flags, .folder = folder.path()});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.out);
  return folder.path("cases");
}

TEST_CASE("each Pascal case has the findings that it declares, and Valgrind agrees" *
          doctest::skip(lacks_pascal_tools())) {
  const std::vector<Symptom> symptoms = {{"leak", "definitely lost"},
                                         {"cycle", "indirect) bytes"},
                                         {"double-free", "free'd"},
                                         {"use-after-free", "free'd"},
                                         {"invalid-free", "Invalid free"},
                                         {"skipped-destructor", "definitely lost"},
                                         {"crash", "free'd"},
                                         {"crash", "unhandled exception"}};
  const Scratch probed_folder;
  const Scratch twin_folder;
  auto flags = replay::split_lines(read_file(LIFELINE_SOURCE_DIR "/trace/pascal/flags.txt"));
  flags.emplace_back("-Fu" LIFELINE_SOURCE_DIR "/trace/pascal");
  const std::string probed = compile_cases(probed_folder, flags);
  const std::string twin = compile_cases(twin_folder, {"-dTWIN", "-gv"});
  for (const std::string& name : cases_of(probed)) {
    INFO(name);
    // Free Pascal points past the start of each block, which Valgrind calls possibly lost.
    const Outcome checked = run(
        {{LIFELINE_VALGRIND, "-q", "--vgdb=no", "--leak-check=full", "--show-leak-kinds=definite",
          "--undef-value-errors=no", "--read-inline-info=no", twin, name}});
    check_agreement(check_case(probed, name, ".pas"), checked.out + checked.err, symptoms);
  }
}

}  // namespace
}  // namespace lifeline::test
