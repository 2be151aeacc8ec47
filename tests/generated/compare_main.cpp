// compare_twins SEEDS [LIFELINE]
//
// Runs the twins of these seeds through `lifeline check --json` and under AddressSanitizer. It
// prints a line for each disagreement with what was planted, and then a summary. Without
// LIFELINE, the path of the command, it tests only the generator against the sanitizer.
#include <fmt/format.h>
#include <simdjson.h>

#include <algorithm>
#include <exception>
#include <iostream>
#include <stdexcept>

#include "generated/verdict.hpp"
#include "support/address_sanitizer.hpp"

namespace lifeline::generated {
namespace {

/// Larger files share more of the compiler's work, but each run reads more debug information.
constexpr unsigned kSeedsPerFile = 25;

struct Tally {
  int seeds = 0;
  int wrong_on_correct = 0;
  int wrong_on_faulty = 0;
  int sanitizer_wrong = 0;
  int sanitizer_silent = 0;
};

void build_sanitized(const std::string& source, const std::string& program) {
  const test::Outcome built =
      test::run({{COMPILER, "-std=c++20", "-pthread", SANITIZER_FLAGS, source, "-o", program}});
  if (built.status != 0) throw std::runtime_error("the twins do not compile:\n" + built.err);
}

std::string check_disagreement(const std::string& command, const std::string& source,
                               const Twin& twin) {
  const test::Outcome checked = test::run({{command, "check", source, "--json", "--", twin.name}});
  if (checked.status > 1) {
    return fmt::format("{}: lifeline check ended with status {}: {}", twin.name, checked.status,
                       checked.err.substr(0, checked.err.find('\n')));
  }
  simdjson::dom::parser parser;
  const simdjson::dom::array listed = parser.parse(checked.out)["findings"];
  std::vector<Found> findings;
  for (const simdjson::dom::element finding : listed) {
    findings.push_back({std::string(finding["kind"].get_string().value()),
                        static_cast<int>(finding["line"].get_int64().value())});
  }
  return findings_disagreement(twin, findings);
}

void note(const std::string& disagreement, int& count) {
  if (disagreement.empty()) return;
  std::cout << disagreement << '\n' << std::flush;
  ++count;
}

void compare_file(Seeds seeds, const std::string& command, Tally& tally) {
  const SourceFile file = generate(seeds);
  const test::Scratch scratch;
  const std::string source = scratch.write("twins.cpp", file.text);
  build_sanitized(source, scratch.path("sanitized"));
  for (const Twin& twin : file.twins) {
    const std::string report = test::run_sanitized({scratch.path("sanitized"), twin.name}).err;
    note(sanitizer_disagreement(twin, report), tally.sanitizer_wrong);
    if (twin.is_faulty()) ++tally.seeds;
    if (twin.is_faulty() && report.empty()) ++tally.sanitizer_silent;
    if (command.empty()) continue;
    note(check_disagreement(command, source, twin),
         twin.is_faulty() ? tally.wrong_on_faulty : tally.wrong_on_correct);
  }
}

bool compare(Seeds seeds, const std::string& command) {
  Tally tally;
  for (unsigned first = seeds.first; first <= seeds.last; first += kSeedsPerFile) {
    compare_file({first, std::min(seeds.last, first + kSeedsPerFile - 1)}, command, tally);
  }
  if (!command.empty()) {
    fmt::print("Lifeline is right on {1} of {0} correct twins and {2} of {0} faulty ones.\n",
               tally.seeds, tally.seeds - tally.wrong_on_correct,
               tally.seeds - tally.wrong_on_faulty);
  }
  fmt::print("AddressSanitizer reports {} of {} faults, and disagrees on {} twins.\n",
             tally.seeds - tally.sanitizer_silent, tally.seeds, tally.sanitizer_wrong);
  return tally.wrong_on_correct + tally.wrong_on_faulty + tally.sanitizer_wrong == 0;
}

}  // namespace
}  // namespace lifeline::generated

int main(int count, char** arguments) try {
  using namespace lifeline::generated;
  if (count < 2 || count > 3) throw std::invalid_argument("usage: compare_twins SEEDS [LIFELINE]");
  return compare(parse_seeds(arguments[1]), count == 3 ? arguments[2] : "") ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "compare_twins: " << error.what() << '\n';
  return 2;
}
