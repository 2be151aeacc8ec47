// No compiler flag spoils a trace in silence.
#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "runner/compile.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

using Flags = std::vector<std::string>;

constexpr const char* kLeakingProgram = R"(#include <memory>
struct Part { int size = 1; Part() {} ~Part() {} };
struct Car { Part engine; std::unique_ptr<Part> spare; };
static Part early;
int main() {
  Car car;
  car.spare.reset(new Part);
  new Part;
}
)";

Outcome run_with_flags(const char* verb, const std::string& file, const Flags& flags) {
  Command command{{LIFELINE_COMMAND, verb, file}};
  for (const std::string& flag : flags) command.arguments.push_back("--flag=" + flag);
  return run(command);
}

TEST_CASE("flags that only change the debug information or the kind of code leave the same trace") {
  const Scratch scratch;
  const std::string file = scratch.write("car.cpp", kLeakingProgram);
  const std::string usual = run_with_flags("print", file, {}).out;
  REQUIRE(contains(usual, "car.engine: destructor"));
  for (const Flags& flags :
       {Flags{"-gdwarf-2", "-gstrict-dwarf", "-fomit-frame-pointer", "-pipe", "-fPIC"},
        Flags{"-g1", "-fdebug-types-section", "-gz", "-fno-pie", "-no-pie"},
        Flags{"-g0", "-fno-exceptions", "-fno-asynchronous-unwind-tables", "-fno-use-cxa-atexit"},
        Flags{"-femit-struct-debug-baseonly", "-ffile-prefix-map=/=/elsewhere/"}}) {
    INFO(flags.front());
    CHECK(run_with_flags("print", file, flags).out == usual);
  }
}

TEST_CASE("a flag that the probe cannot work with is refused by name") {
  const Scratch scratch;
  const std::string file = scratch.write("car.cpp", kLeakingProgram);
  for (const Flags& flags : {Flags{"-Wl,-s"}, Flags{"-Wl,--strip-all"}, Flags{"-Wl,-O1,-S"},
                             Flags{"-Xlinker", "-s"}, Flags{"-gtoggle"}, Flags{"-m32"}, Flags{"-E"},
                             Flags{"-finstrument-functions-exclude-function-list=Part"}}) {
    const Outcome outcome = run_with_flags("check", file, flags);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, "--flag=" + flags.back() + ": "));
  }
}

TEST_CASE("a program without exceptions has no throw points, since nothing would clean up") {
  const Scratch scratch;
  const std::string file = scratch.write("car.cpp", kLeakingProgram);
  CHECK(contains(run({{LIFELINE_COMMAND, "check", file, "--sweep", "--flag=-fno-exceptions"}}).out,
                 "There are no throw points"));
}

TEST_CASE("a program that was stripped after it was built says so in its trace") {
  const Scratch scratch;
  const runner::Built built = runner::compile({{scratch.write("car.cpp", kLeakingProgram)}}, {});
  REQUIRE(run({{"strip", "-o", scratch.path("car"), built.executable}}).status == 0);
  const std::string trace = scratch.path("trace.jsonl");
  const Outcome outcome = run({{scratch.path("car")}, {"LIFELINE_TRACE=" + trace}});
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "stripped"));
  CHECK(contains(read_file(trace), R"("event":"note","unprobed":true,"unchecked":true)"));
}

}  // namespace
}  // namespace lifeline::test
