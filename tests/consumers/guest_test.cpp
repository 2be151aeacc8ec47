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

std::string succeed(const Command& command) {
  const Outcome outcome = run(command);
  REQUIRE_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
  return outcome.out;
}

/// For the project in guest/. Its `example` is all the C++ in the manual.
Command configuring(const Scratch& folder, const Lines& options) {
  Lines configure = {CMAKE,
                     "-G",
                     GENERATOR,
                     "-S",
                     std::string(kRoot) + "/tests/consumers/guest",
                     "-B",
                     folder.path(),
                     std::string("-DCMAKE_CXX_COMPILER=") + COMPILER,
                     std::string("-Ddoctest_DIR=") + DOCTEST_FOLDER,
                     "-DEXAMPLE=" + folder.write("example.cpp", from_manual("cpp"))};
  configure.insert(configure.end(), options.begin(), options.end());
  return {configure};
}

void build_guest(const Scratch& folder, const Lines& options, const Lines& targets) {
  succeed(configuring(folder, options));
  Lines build = {CMAKE, "--build", folder.path(), "--parallel", "2", "--target"};
  build.insert(build.end(), targets.begin(), targets.end());
  succeed({build});
}

/// Commits the source tree, as it stands, to a new repository in `folder`. Returns its URL.
std::string publish(const Scratch& folder) {
  const Lines environment = {"GIT_DIR=" + folder.path(), std::string("GIT_WORK_TREE=") + kRoot,
                             "GIT_INDEX_FILE", "GIT_CONFIG_GLOBAL=/dev/null"};
  succeed({{"git", "init", "--initial-branch=main"}, environment});
  succeed({{"git", "add", "--all"}, environment});
  succeed({{"git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "commit",
            "--message=Publish"},
           environment});
  return "file://" + folder.path();
}

/// Runs guest/kennel.cpp and reads its trace with the command.
void check_kennel(const Scratch& folder) {
  const std::string trace = folder.path("kennel.jsonl");
  CHECK(succeed({{folder.path("kennel")}, {"LIFELINE_TRACE=" + trace}}) ==
        "not born yet\nexpired\n");
  const std::string story = succeed({{LIFELINE_COMMAND, "print", trace}});
  // The exception's type shows that the link options came with the target.
  for (const std::string part :
       {"std::invalid_argument", "Bowl", "recycle", "Cat", "age = 4", "exit 0"}) {
    CHECK_MESSAGE(contains(story, part), part, " is not in\n", story);
  }
  succeed({{LIFELINE_COMMAND, "check", trace}});
}

std::string story_of(const Command& command) {
  return outline(run_recorded(command).events,
                 {"object", "begin", "end", "set", "release", "throw", "catch", "replace", "exit"},
                 {"id", "type", "step", "class", "cause", "unwound", "field", "value"});
}

TEST_CASE("find_package finds an installed library that was moved, by either spelling") {
  const Scratch prefixes;
  succeed({{CMAKE, "--install", BUILD_FOLDER, "--component", "library", "--prefix",
            prefixes.path("first")}});
  const std::string prefix = prefixes.path("moved à côté");
  std::filesystem::rename(prefixes.path("first"), prefix);
  for (const auto& file : std::filesystem::recursive_directory_iterator(prefix)) {
    if (file.path().extension() == ".cmake") CHECK_FALSE(contains(read_file(file), kRoot));
  }

  const Scratch folder;
  build_guest(folder,
              {"-DROUTE=package", "-DPACKAGE=lifeline", std::string("-DVERSION=") + VERSION,
               "-DCMAKE_PREFIX_PATH=" + prefix},
              {"kennel"});
  check_kennel(folder);

  succeed(configuring(folder, {"-DPACKAGE=Lifeline"}));
  CHECK(contains(read_file(folder.path("CMakeCache.txt")), "Lifeline_DIR:PATH=" + prefix));
  CHECK(contains(run(configuring(folder, {"-DVERSION=99"})).err, "version: " VERSION));
}

TEST_CASE("fetched from Git and built by Clang, the library behaves and records as with GCC") {
  if (!available("clang++-19", "--version") || !available("git", "--version")) return;
  const Scratch repository;
  const Scratch folder;
  // CMake may look for packages, headers and libraries only under a folder that has none.
  build_guest(
      folder,
      {"-DROUTE=fetch", "-DURL=" + publish(repository), "-DCMAKE_CXX_COMPILER=clang++-19",
       "-DCMAKE_FIND_ROOT_PATH=" + repository.path(), "-DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY",
       "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY", "-DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY",
       "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON"},
      {"all"});
  check_kennel(folder);

  succeed({{CMAKE, "--install", folder.path(), "--prefix", folder.path("installed")}});
  CHECK_FALSE(std::filesystem::exists(folder.path("installed")));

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
  build_guest(folder, {"-DCMAKE_CXX_FLAGS=-O1", "-DLIFELINE_NO_RECORDING=ON"},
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
