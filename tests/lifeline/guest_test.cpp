#include <doctest/doctest.h>

#include <filesystem>

#include "protocol.hpp"
#include "recording.hpp"

namespace lifeline::test {
namespace {

constexpr const char* kRoot = LIFELINE_SOURCE_DIR;

/// The manual's blocks of one language, joined.
std::string from_manual(const std::string& language) {
  std::string text;
  bool inside = false;
  for (const std::string& line : lines_of(read_file(std::string(kRoot) + "/docs/library.md"))) {
    if (line.starts_with("```")) {
      inside = line == "```" + language;
    } else if (inside) {
      text += line + '\n';
    }
  }
  return text;
}

/// Builds `targets` of the project in guest/. Its `example` is all the C++ in the manual.
void build_guest(const Scratch& folder, const Lines& options, const Lines& targets) {
  Lines configure = {CMAKE,
                     "-G",
                     GENERATOR,
                     "-S",
                     std::string(kRoot) + "/tests/lifeline/guest",
                     "-B",
                     folder.path(),
                     std::string("-Ddoctest_DIR=") + DOCTEST_FOLDER,
                     "-DEXAMPLE=" + folder.write("example.cpp", from_manual("cpp"))};
  configure.insert(configure.end(), options.begin(), options.end());
  Lines build = {CMAKE, "--build", folder.path(), "--parallel", "2", "--target"};
  build.insert(build.end(), targets.begin(), targets.end());
  for (const Lines& arguments : {configure, build}) {
    const Outcome outcome = run({arguments});
    REQUIRE_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
  }
}

std::string story_of(const Command& command) {
  return outline(run_recorded(command).events,
                 {"object", "begin", "end", "set", "release", "throw", "catch", "replace", "exit"},
                 {"id", "type", "step", "class", "cause", "unwound", "field", "value"});
}

TEST_CASE("built by Clang in another project, the library behaves and records as with GCC") {
  if (!available("clang++-19", "--version")) return;
  const Scratch folder;
  build_guest(folder, {"-DCMAKE_CXX_COMPILER=clang++-19"}, {"all"});

  const Outcome objects = run({{folder.path("object_test")}});
  CHECK_MESSAGE(objects.status == 0, objects.out);
  CHECK(run_recorded({{folder.path("example")}}).outcome.out == from_manual("text"));
  CHECK((story_of({{folder.path("protocol")}, {}, every_case()}) ==
         story_of({{PROTOCOL}, {}, every_case()})));
  for (const char* scenario : {"life", "values", "records", "finally", "through-noexcept"}) {
    CHECK(story_of({{folder.path("scenarios"), scenario}}) == story_of({{SCENARIOS, scenario}}));
  }
}

TEST_CASE("with recording compiled out, programs behave the same and write no trace") {
  const Scratch folder;
  build_guest(folder,
              {std::string("-DCMAKE_CXX_COMPILER=") + COMPILER, "-DCMAKE_CXX_FLAGS=-O1",
               "-DLIFELINE_NO_RECORDING=ON"},
              {"example", "protocol"});

  const Lines environment = {"LIFELINE_TRACE=" + folder.path("trace.jsonl")};
  CHECK(run({{folder.path("example")}, environment}).out == from_manual("text"));
  CHECK((run({{folder.path("protocol")}, environment, every_case()}).out ==
         run({{PROTOCOL}, {}, every_case()}).out));
  CHECK_FALSE(std::filesystem::exists(folder.path("trace.jsonl")));
  CHECK_FALSE(contains(read_file(folder.path("protocol")), "LIFELINE_TRACE"));
}

}  // namespace
}  // namespace lifeline::test
