// However a program ends, its trace opens, reaches its last step, and says how it ended.
#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "replay/reader.hpp"
#include "runner/compile.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

namespace fs = std::filesystem;
using Kind = replay::Ending::Kind;
using Words = std::vector<std::string>;

constexpr std::string_view kPrograms = LIFELINE_SOURCE_DIR "/tests/survival/programs/";

struct Subject {
  std::string name;

  [[nodiscard]] bool is_pascal() const { return name.ends_with(".pas"); }
  [[nodiscard]] std::string source() const { return std::string(kPrograms) + name; }

  /// To run without the command. That of the library has no probe.
  [[nodiscard]] std::string executable() const {
    return name == "library.cpp" ? OWN_BUILD
                                 : runner::compile({{source()}}, {}).executable.string();
  }
};

template <class Check>
void for_each_subject(Check check) {
  for (const char* name : {"library.cpp", "plain.cpp", "pascal.pas"}) {
    INFO(std::string(name));
    check(Subject{name});
  }
}

struct Expected {
  std::string words;         ///< Near the end of what `print` writes.
  std::string finding = {};  ///< The only one, if there is one.
};

struct Case {
  std::string ending;
  Words limit;
  Expected run;               ///< By the command.
  Expected alone;             ///< With LIFELINE_TRACE, and killed if it would go on for ever.
  Expected pascal_run = run;  ///< Its run-time library turns a fault into an exception.
  Expected pascal_alone = alone;
};

std::vector<Case> cases() {
  const Expected cut_off{"without an exit"};
  const Expected segfault{"Segmentation fault", "crash"};
  const Expected aborted{"Aborted", "crash"};
  const Expected unhandled{"unhandled exception", "crash"};
  const Expected flooded{"limit on events", "timeout"};
  return {{"kill", {}, {"Killed", "crash"}, cut_off},
          {"segfault", {}, segfault, segfault, unhandled, unhandled},
          {"abort", {}, aborted, aborted, aborted, cut_off},
          {"throw", {}, aborted, aborted, unhandled, unhandled},
          {"overflow", {}, segfault, segfault, segfault, cut_off},
          {"loop", {"--timeout", "1"}, {"time limit", "timeout"}, cut_off},
          {"events", {"--max-events", "2000"}, flooded, flooded},
          {"output", {"--max-events", "200"}, flooded, cut_off}};
}

Outcome lifeline(Words arguments, const std::string& ending = {}) {
  arguments.insert(arguments.begin(), LIFELINE_COMMAND);
  return run({arguments, {"ENDING=" + ending}});
}

/// Runs `executable` in the scratch folder, after the shell has done `setting`. It prints into a
/// pipe that nobody reads, so a flood of output stalls.
Command alone(const std::string& executable, const std::string& ending, const Scratch& scratch,
              const std::string& setting = ":") {
  return {{"sh", "-c",
           "ulimit -c 0; ulimit -s 2048; mkfifo out$$; " + setting + "; exec \"$0\" 1<>out$$",
           executable},
          {"ENDING=" + ending, "LIFELINE_TRACE=" + scratch.path("trace.jsonl")},
          "",
          scratch.path()};
}

replay::Trace trace_in(const Scratch& scratch) {
  return replay::read_trace(read_file(scratch.path("trace.jsonl")), "trace.jsonl");
}

/// For a trace that is still being written.
bool has_two_constructors(const Scratch& scratch) {
  const std::string text = read_file(scratch.path("trace.jsonl"));
  return text.find(R"("step":"constructor")") != text.rfind(R"("step":"constructor")");
}

/// The programs end inside this step.
bool is_constructing_last(const replay::Trace& trace) {
  return std::ranges::any_of(trace.spans, [&](const replay::Span& span) {
    return span.object != replay::kNone && trace.objects[span.object].type == "Last" &&
           span.life_step == record::LifeStep::constructor;
  });
}

void check_views(const Scratch& scratch, const Expected& expected) {
  const std::string file = scratch.path("trace.jsonl");
  CHECK(is_constructing_last(trace_in(scratch)));

  const Outcome printed = lifeline({"print", file});
  const std::string_view out = printed.out;
  const std::string end(out.substr(out.size() - std::min<std::size_t>(out.size(), 2000)));
  CHECK(printed.status == 0);
  CHECK_MESSAGE(contains(end, expected.words), end);
  for (const char* leak : {"never freed", "never de", "leak"}) CHECK_FALSE(contains(out, leak));

  const Outcome checked = lifeline({"check", file});
  INFO(checked.out);
  if (expected.finding.empty()) {
    CHECK(checked.status == 0);
    CHECK(checked.out.ends_with("no findings up to where the trace stops.\n"));
    CHECK(contains(checked.err, expected.words));
  } else {
    CHECK(checked.status == 1);
    CHECK(contains(checked.out, "error: " + expected.finding + ":"));
    CHECK(checked.out.find("error: ") == checked.out.rfind("error: "));
  }
}

void check_full_file(const Scratch& scratch, const Outcome& outcome, std::string_view cause) {
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "cannot write " + scratch.path()));
  CHECK(contains(outcome.err, cause));
  CHECK(std::ranges::count(outcome.err, '\n') == 1);
  check_views(scratch, {"could take no more"});
}

TEST_CASE("the command shows a program up to its last step, and how it ended") {
  for_each_subject([](const Subject& subject) {
    for (const Case& each : cases()) {
      INFO(each.ending);
      const Scratch scratch;
      Words arguments = {"export", subject.source(), "-o", scratch.path("trace.jsonl")};
      arguments.insert(arguments.end(), each.limit.begin(), each.limit.end());
      const Outcome outcome = lifeline(arguments, each.ending);
      REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
      check_views(scratch, subject.is_pascal() ? each.pascal_run : each.run);
    }
  });
}

TEST_CASE("a program that records by itself leaves its last step, and how it ended if it can") {
  for_each_subject([](const Subject& subject) {
    const std::string executable = subject.executable();
    for (const Case& each : cases()) {
      INFO(each.ending);
      const Scratch scratch;
      Command command = alone(executable, each.ending, scratch);
      if (each.ending == "events") command.environment.emplace_back("LIFELINE_MAX_EVENTS=2000");
      scratch.write("trace.jsonl", "");
      Process process(command);
      if (each.ending == "loop" || each.ending == "output") {
        REQUIRE(eventually([&] { return has_two_constructors(scratch); }));
        kill(process.id(), SIGKILL);
      }
      const int status = process.wait().status;
      if (each.limit.empty()) {
        command.environment.back() = "LIFELINE_TRACE";
        CHECK(status == run(command).status);
      }
      check_views(scratch, subject.is_pascal() ? each.pascal_alone : each.alone);
    }
  });
}

TEST_CASE("a flood of long lines is stopped at the memory limit") {
  for_each_subject([](const Subject& subject) {
    const Outcome checked = lifeline({"check", subject.source(), "--max-memory", "15"}, "output");
    CHECK(checked.status == 1);
    CHECK(contains(checked.out, "timeout: The program is stopped at the memory limit"));
  });
}

TEST_CASE("at the limit on a file's size the trace says so and the program goes on") {
  for_each_subject([](const Subject& subject) {
    const std::string executable = subject.executable();
    const Scratch scratch;
    constexpr std::size_t kLimit = std::size_t{200} * 512;
    check_full_file(scratch, run(alone(executable, "long", scratch, "ulimit -f 200")),
                    "File too large");
    CHECK(fs::file_size(scratch.path("trace.jsonl")) > kLimit - 300);

    const Outcome checked = run(
        {{"sh", "-c", R"(ulimit -f 200; exec "$0" check "$1")", LIFELINE_COMMAND, subject.source()},
         {"ENDING=long"}});
    CHECK(checked.status == 2);
    CHECK(contains(checked.err, "could take no more"));
  });
}

TEST_CASE("on a full disk the trace says so and the program goes on") {
  if (run({{"unshare", "-rm", "mount", "-t", "tmpfs", "none", Scratch().path()}}).status != 0) {
    MESSAGE("not tried: this system lets no user mount a small file system");
    return;
  }
  for_each_subject([](const Subject& subject) {
    const Scratch scratch;
    fs::create_directory(scratch.path("disk"));
    const Outcome outcome =
        run({{"unshare", "-rm", "sh", "-c",
              R"(mount -t tmpfs -o size=100k none disk && "$0" && cp disk/trace.jsonl .)",
              subject.executable()},
             {"ENDING=long", "LIFELINE_TRACE=" + scratch.path("disk/trace.jsonl")},
             "",
             scratch.path()});
    check_full_file(scratch, outcome, "No space left on device");
  });
}

TEST_CASE("a child leaves the trace alone, also if it is another traced program or comes late") {
  for_each_subject([](const Subject& subject) {
    const std::string executable = subject.executable();
    for (const std::string ending : {"fork", "exec", "orphan"}) {
      INFO(ending);
      const Scratch scratch;
      CHECK(run(alone(executable, ending, scratch)).status == 0);
      if (ending != "fork")
        REQUIRE(eventually([&] { return fs::exists(scratch.path("child-ran")); }));
      const replay::Trace trace = trace_in(scratch);
      CHECK(trace.objects.size() == 2);  // A child makes more.
      CHECK(trace.ending.kind == Kind::exit);
      CHECK(lifeline({"check", scratch.path("trace.jsonl")}).out.ends_with("in this run.\n"));
    }
  });
}

TEST_CASE("the trace and the program's own files stay apart") {
  const Scratch scratch;
  Command command = alone(OWN_BUILD, "closes", scratch);
  const Outcome outcome = run(command);
  CHECK(outcome.status == 0);
  CHECK(read_file(scratch.path("own")) == "mine");
  CHECK(trace_in(scratch).ending.kind == Kind::exit);

  command.arguments = {"sh", "-c", R"(ENDING=prints exec "$0" >&-)", OWN_BUILD};
  CHECK(run(command).status == 0);
  CHECK(trace_in(scratch).ending.kind == Kind::exit);
}

}  // namespace
}  // namespace lifeline::test
