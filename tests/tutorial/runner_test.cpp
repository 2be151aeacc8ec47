#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "runner/child.hpp"
#include "runner/diagnostics.hpp"
#include "runner/toolchain.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kAwkward = "it's \"é\" $(x) #1/";

constexpr std::string_view kPascal = R"(program Pets;
uses Lifeline;
{$I name.inc}
type TDog = class(TTraceable) end;
begin
  TDog.Create.Free;
  WriteLn(Name);
end.
)";

/// A PATH whose g++ is the real one, and counts how often it is run.
class CountingCompiler {
 public:
  CountingCompiler() {
    const std::string script = scratch_.write(
        "g++", "#!/bin/sh\necho >>\"${0%/*}/runs\"\nexec " +
                   runner::find_compiler(replay::Language::cpp).string() + " \"$@\"\n");
    fs::permissions(script, fs::perms::owner_all);
  }

  /// What is printed, and whether the compiler ran for it.
  std::pair<std::string, bool> print(std::vector<std::string> arguments) {
    scratch_.write("runs", "");
    arguments.insert(arguments.begin(), "print");
    Command command = lifeline_command(arguments);
    command.environment.push_back("PATH=" + scratch_.path() + ":/usr/bin:/bin");
    std::string out = run(command).out;
    return {std::move(out), !read_file(scratch_.path("runs")).empty()};
  }

 private:
  Scratch scratch_;
};

TEST_CASE("a program is compiled once and again only for another content or header or flag") {
  const Scratch scratch;
  const std::string header = std::string(kAwkward) + "word.hpp";
  scratch.write(header, "#define WORD \"one\"");
  const std::string file =
      scratch.write(std::string(kAwkward) + "-a b.CPP",
                    "#include <cstdio>\n#include \"word.hpp\"\nint main() { std::puts(WORD); }");
  CountingCompiler compiler;
  const std::string first = compiler.print({file}).first;
  CHECK(contains(first, "prints \"one\""));
  scratch.write(header, "#define WORD \"one\"");
  CHECK(compiler.print({file}) == std::pair(first, false));

  const auto written = fs::last_write_time(scratch.path(header));
  scratch.write(header, "#define WORD \"two\"");
  fs::last_write_time(scratch.path(header), written);
  CHECK(contains(compiler.print({file}).first, "prints \"two\""));
  CHECK(compiler.print({file, "--flag=-DX"}).second);
  CHECK_FALSE(compiler.print({file, "--flag=-DX"}).second);
}

TEST_CASE("a program gets its standard and flags and other files and arguments and input") {
  const Scratch scratch;
  const std::string main = scratch.write("main.cpp", R"(#include <cstdio>
int twice(int);
int main(int count, char** words) {
  int number = 0;
  if (std::scanf("%d", &number) != 1) return 9;
  std::printf("%ld %s %d %d %s\n", __cplusplus, GREETING, twice(number), count, words[2]);
  return 3;
})");
  const std::string other = scratch.write("other.cc", "int twice(int n) { return 2 * n; }");
  std::vector<std::string> arguments = {
      "print", main,     other,   "--std", "c++17", "--flag", "-DGREETING=\"a; b\"",
      "--",    "--help", "$(x) *"};
  const Outcome piped = run_lifeline(arguments, "21");
  CHECK(piped.status == 0);
  CHECK(in_order(piped.out, {"other.cc:1", "201703 a; b 42 3 $(x) *", "exit 3"}));
  arguments.insert(arguments.begin() + 1, {"--stdin", scratch.write("in", "4")});
  CHECK(contains(run_lifeline(arguments, "21").out, "a; b 8 "));
}

TEST_CASE("a compile error appears as the compiler wrote it") {
  const Scratch scratch;
  const std::string file = scratch.write("bad.cpp", "int main() {\n  return oops;\n}\n");
  const Outcome outcome = run_lifeline({"print", file});
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(outcome.err ==
        run({{"g++", "-fsyntax-only", file}}).err + "lifeline: bad.cpp does not compile\n");
  check_refused({"print", scratch.write("bad.pas", "begin\n  oops\nend.")},
                "bad.pas(2,3) Error: Identifier not found");
  check_refused({"print", scratch.path("none.cpp")}, "none.cpp: No such file");
  check_refused({"print", scratch.write("wide.cpp", "\xFF\xFEi")}, "is UTF-16");
  check_refused({"print", file, "--flag=-flto"}, "cannot follow");
  check_refused({"print", file, "word"}, "go after --");
}

TEST_CASE("an error inside a header stands at the line that led there") {
  const Scratch scratch;
  scratch.write("nota.cpp", "template <class T>\nvoid f(T t) { t.oops(); }\n");
  const std::string file = scratch.write(
      "a.cpp", "#include \"nota.cpp\"\n\nint main() {\n  f(1);\n  return missing;\n}\n");
  const auto errors = runner::errors_in(run({{"g++", "-fsyntax-only", file}}).err, file);
  REQUIRE(errors.size() == 2);
  CHECK(errors[0].line == 5);
  CHECK(errors[1].line == 4);
  CHECK(contains(errors[1].message, "oops"));
}

TEST_CASE("at a limit or a crash the trace so far is shown with the reason") {
  const Scratch scratch;
  const std::string file = scratch.write("wild.cpp", R"(#include <unistd.h>
#include <cstdlib>
#include <cstring>
struct Dog { Dog() {} ~Dog() {} };
int main(int, char** words) {
  Dog rex;
  while (*words[1] == 'e') Dog puppy;
  for (int i = 0; *words[1] == 'm' && i < 1000; ++i) std::memset(std::malloc(1 << 20), 1, 1 << 20);
  if (*words[1] == 'c') std::abort();
  pause();
})");
  const std::vector<std::pair<std::vector<std::string>, const char*>> cases = {
      {{"--timeout", "1", "--", "t"}, "time limit"},
      {{"--max-memory", "50", "--", "m"}, "memory limit"},
      {{"--max-events", "200", "--", "e"}, "limit on events"},
      {{"--", "c"}, "Aborted"}};
  for (auto [arguments, reason] : cases) {
    arguments.insert(arguments.begin(), {"print", file});
    const Outcome outcome = run_lifeline(arguments);
    CHECK(outcome.status == 0);
    CHECK(in_order(outcome.out, {"rex: ", "constructor", reason}));
    CHECK_FALSE(contains(outcome.out, "leak"));
    CHECK_FALSE(contains(outcome.out, "never destroyed"));
  }
}

TEST_CASE("a program that the probe cannot follow is said to be one") {
  const Scratch scratch;
  const std::string file = scratch.write("own.cpp", R"(#include <cstdlib>
void* operator new(std::size_t size) { return std::malloc(size); }
int main() {})");
  CHECK(contains(run_lifeline({"print", file}).out, "replaces operator new"));
}

TEST_CASE("a program's children end with it and with us") {
  const Scratch scratch;
  const std::string file = scratch.write("daemon.cpp", R"(#include <unistd.h>
#include <cstdio>
int main(int, char** words) {
  if (fork() == 0 && setsid() > 0 && fork() == 0) {
    std::FILE* file = std::fopen(words[1], "w");
    std::fprintf(file, "%d\n", getpid());
    std::fclose(file);
  }
  sleep(100);
})");
  for (const bool kills_us : {false, true}) {
    const std::string report = scratch.write("pid", "");
    Process lifeline(
        lifeline_command({"print", file, "--timeout", kills_us ? "100" : "2", "--", report}));
    REQUIRE(eventually([&] { return read_file(report).ends_with('\n'); }));
    const pid_t grandchild = std::stoi(read_file(report));
    if (kills_us) kill(lifeline.id(), SIGKILL);
    lifeline.wait();
    CHECK(eventually([&] { return kill(grandchild, 0) != 0; }));
  }
}

#ifdef __SANITIZE_ADDRESS__
extern "C" int __sanitizer_install_malloc_and_free_hooks(void (*)(const volatile void*,
                                                                  std::size_t),
                                                         void (*)(const volatile void*));

TEST_CASE("nothing is allocated after the fork where another thread's lock would stay held") {
  static const pid_t kSelf = getpid();
  static bool is_watching = false;
  const auto end_a_forked_process = [](auto...) {
    if (is_watching && getpid() != kSelf) _exit(1);
  };
  REQUIRE(__sanitizer_install_malloc_and_free_hooks(end_a_forked_process, end_a_forked_process));
  is_watching = true;
  const replay::Ending ending =
      runner::run_child({.command = {"/bin/sh", "-c", "sleep 0.2; exit 7"},
                         .folder = "/",
                         .timeout = runner::Seconds(60),
                         .memory = 1 << 30});
  is_watching = false;
  CHECK(ending.kind == replay::Ending::Kind::exit);
  CHECK(ending.code == 7);
}
#endif

TEST_CASE("a Pascal program finds the unit and is compiled again when an included file changes") {
  for (const std::string_view folder : {kAwkward, std::string_view("it's é x/")}) {
    const Scratch scratch;
    const std::string file = scratch.write(std::string(folder) + "my pets.pas", kPascal);
    for (const std::string name : {"Rex", "Bo"}) {
      scratch.write(std::string(folder) + "name.inc", "const Name = '" + name + "';");
      CHECK(in_order(run_lifeline({"print", file}).out,
                     {"new-instance", "TDog.Create.Free", "free-instance", "prints \"" + name}));
    }
  }
}

TEST_CASE("without Free Pascal a scene shows its source and what to install") {
  const Scratch scratch;
  scratch.write("pets/pets.pas", kPascal);
  scratch.write("pets/lesson.md", "# Pets\n## A dog\n```scene\nfile = 'pets.pas'\n```\n");
  const auto without_fpc = [&](const std::vector<std::string>& arguments) {
    Command command = lifeline_command(arguments);
    command.environment.push_back("PATH=" + scratch.path());
    return run(command);
  };
  for (const char* verb : {"print", "step"}) {
    const Outcome outcome = without_fpc({verb, "pets", "--lessons", scratch.path()});
    CHECK(outcome.status == 0);
    CHECK(in_order(outcome.out, {"fp-compiler", "TDog.Create.Free"}));
  }
  const Outcome own = without_fpc({"print", scratch.path("pets/pets.pas")});
  CHECK(own.status == 2);
  CHECK(contains(own.err, "fp-compiler"));
  CHECK(without_fpc({"print", "birth-and-death"}).status == 0);
}

}  // namespace
}  // namespace lifeline::test
