// The library against other tools: Free Pascal, the race detectors and Clang.
#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "replay/text_file.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

using Arguments = std::vector<std::string>;

std::string in_source(std::string_view path) {
  return std::string(LIFELINE_SOURCE_DIR "/").append(path);
}

/// With recording compiled out, and with no part of the recorder to link to.
Outcome build_unrecorded(Arguments command, const std::string& source, const std::string& program) {
  command.insert(
      command.end(),
      {"-std=c++20", "-O1", "-pthread", "-DLIFELINE_NO_RECORDING", "-I", in_source("trace"), source,
       in_source("trace/lifeline/ownership/weak_table.cpp"), "-o", program});
  return run({command});
}

/// The manual's blocks of one language, joined.
std::string manual_blocks(const std::string& language) {
  std::string text;
  bool is_inside = false;
  for (const std::string& line : replay::split_lines(read_file(in_source("docs/ownership.md")))) {
    if (line.starts_with("```")) {
      is_inside = line == "```" + language;
    } else if (is_inside) {
      text += line + '\n';
    }
  }
  return text;
}

TEST_CASE("an interfaced object counts, and miscounts, as Free Pascal's does") {
  const Scratch scratch;
  const Outcome compiled =
      run({{"fpc", "-FE" + scratch.path(), in_source("tests/ownership/programs/interfaces.pas")}});
  REQUIRE_MESSAGE(compiled.status == 0, "the tests need Free Pascal: ", compiled.out);
  for (const std::string scene :
       {"shares", "passes-object", "frees-unheld", "frees-held", "queries", "forgets",
        "forgets-and-lends", "forgets-and-shares", "fails"}) {
    INFO(scene);
    const std::string pascal = run({{scratch.path("interfaces"), scene}}).out;
    CHECK(contains(pascal, "constructor"));
    for (const std::string& setting :
         {std::string("LIFELINE_TRACE"), "LIFELINE_TRACE=" + scratch.path("trace")}) {
      CHECK(run({{PROGRAMS "/interfaces-twin", scene}, {setting}}).out == pascal);
    }
  }
}

TEST_CASE("copies, drops and weak locks on several threads have no data race") {
  const Scratch scratch;
  const std::string source = in_source("tests/ownership/programs/stress.cpp");
  const std::string program = scratch.path("stress");

  // ThreadSanitizer cannot start under some kernels' address randomisation, or without its library.
  Arguments command;
  if (build_unrecorded({COMPILER, "-fsanitize=thread"}, source, program).status == 0) {
    for (const Arguments& way : {Arguments{program}, Arguments{"setarch", "-R", program}}) {
      Arguments trial = way;
      trial.emplace_back("0");
      if (run({trial}).status == 0) command = way;
    }
  }
  int rounds = 50;
  if (command.empty()) {
    MESSAGE("ThreadSanitizer does not run here, so this is Helgrind");
    const Outcome built = build_unrecorded({COMPILER, "-DFOR_HELGRIND"}, source, program);
    REQUIRE_MESSAGE(built.status == 0, built.err);
    command = {"valgrind", "--tool=helgrind", "--fair-sched=yes", "-q", program};
    rounds = 5;
  }
  command.push_back(std::to_string(rounds));
  const Outcome sound = run({command});
  CHECK(sound.err == "");
  CHECK(sound.out == std::to_string(4 * rounds) + " destroyed, 0 turns lost\n");

  command.back() = "1";
  command.emplace_back("race");
  CHECK(contains(run({command}).err, "data race"));
}

TEST_CASE("built by Clang with no recorder, the manual's program prints what the manual says") {
  const Scratch scratch;
  const Outcome built =
      build_unrecorded({"clang++-19", "-Wall", "-Wextra", "-Werror"},
                       scratch.write("manual.cpp", manual_blocks("cpp")), scratch.path("manual"));
  REQUIRE_MESSAGE(built.status == 0, built.err);
  CHECK(run({{scratch.path("manual")}}).out == manual_blocks("text"));
}

}  // namespace
}  // namespace lifeline::test
