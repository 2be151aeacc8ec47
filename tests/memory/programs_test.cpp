// What takes another program to see: the sanitizers, Helgrind, the compilers and `lifeline check`.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "replay/text_file.hpp"
#include "support/process.hpp"

namespace lifeline::test {
namespace {

std::string in_source(std::string_view path) {
  return std::string(LIFELINE_SOURCE_DIR "/").append(path);
}

TEST_CASE("seeded sequences agree with a model under the sanitizers, whichever point fails") {
  for (const auto& [model, failures] : {std::pair{"pool", " new mmap"},
                                        {"class-pool", " new mmap step"},
                                        {"list", " new mmap step"},
                                        {"placement", " new step"},
                                        {"factory", " new mmap step"},
                                        {"first-fit", ""}}) {
    const Outcome outcome = run({{SANITIZED, model}});
    INFO(std::string(model), "\n", outcome.out);
    CHECK(outcome.err == "");
    CHECK(outcome.status == 0);
    CHECK(outcome.out.ends_with(std::string("failed:") + failures + "\n"));
  }
}

TEST_CASE("AddressSanitizer reports a use of a free slot") {
  CHECK(contains(run({{SANITIZED, "use-free-slot"}, {"ASAN_OPTIONS=symbolize=0"}}).err,
                 "use-after-poison"));
}

TEST_CASE("a class's pool reports its leaks at the end, but not what a static's destructor frees") {
  const std::string report = run({{SANITIZED, "lose-two"}}).err;
  CHECK(replay::split_lines(report).size() == 1);
  CHECK(contains(report, "Ticket pool still has 2 slots in use"));
}

TEST_CASE("Helgrind finds no race in a pool that any thread may use") {
  const Outcome outcome = run({{"valgrind", "--tool=helgrind", "--fair-sched=yes", "-q", UNRECORDED,
                                "-tc=threads share*"}});
  CHECK(outcome.err == "");
  CHECK(contains(outcome.out, " 1 passed"));
}

TEST_CASE("the places behave the same while they are recorded") {
  const Scratch scratch;
  const Outcome outcome = run({{RECORDABLE, "-sfe=*programs_test.cpp", "-tce=*overhead"},
                               {"LIFELINE_TRACE=" + scratch.path("trace")}});
  CHECK_MESSAGE(outcome.status == 0, outcome.out);
  CHECK(contains(read_file(scratch.path("trace")), R"("move":"unrecycled")"));
}

/// A class `A` with a `@` in it or in its use, which compiles with `right` and not with `wrong`.
struct Refusal {
  std::string_view code;
  std::string_view right;
  std::string_view wrong;
  std::string_view message;
};

constexpr std::string_view kPlaced =
    "struct A : Class<A> { long n; }; @ room; "
    "auto spot = place<A>(room);";
constexpr std::string_view kFast = "struct A : Class<A> { @ }; FastStorage<A> room;";
constexpr std::string_view kFastChild =
    "struct P : Class<P> { @ }; struct A : Class<A, P> {}; FastStorage<A> room;";

constexpr auto kRefusals = std::to_array<Refusal>({
    {kPlaced, "Bytes<16, 8>", "Bytes<8, 8>", "storage is too small"},
    {kPlaced, "Bytes<16, 8>", "Bytes<16, 4>", "not aligned for this class"},
    {kPlaced, "Bytes<64>", "std::string", "takes raw storage"},
    {kFast, "", "void after_construction() override {}", "would skip this class's after_con"},
    {kFast, "", "void before_destruction() override {}", "or before_destruction"},
    {kFast, "", "void do_destroy() override {}", "would skip this class's do_destroy"},
    {kFast, "Field<int> n;", "Field<std::string> n;", "would not release"},
    {kFast, "int n;", "std::string n;", "would not release"},
    {kFastChild, "", "void after_construction() override {}", "would skip this class's after_con"},
    {kFastChild, "", "Field<std::string> n;", "would not release"},
    {"struct A @ {}; RecordPool<A> pool;", "", ": Class<A>", "use Pooled or ClassPool"},
    {"struct A : Class<A@> {}; Factory<A>* f(Factory<A>& g) { return &g + 1; }", ", FactoryObject",
     "", "extends FactoryObject"},
    {"struct P : Class<P> { @ }; struct A : Pooled<A, P> {};", "",
     "static Object* new_instance(const ClassInfo&);", "whose work would be lost"},
    {"struct P : Class<P> { @ }; struct A : Pooled<A, P> {};", "", "void free_instance() override;",
     "whose work would be lost"},
    {"struct G : Pooled<G> {}; struct P : Class<P, G> { @ }; struct A : Pooled<A, P> {};", "",
     "static Object* new_instance(const ClassInfo&);", "whose work would be lost"},
});

/// Compiles all the refusals at once, each in a namespace of its own.
Outcome compile_with(std::string_view Refusal::* part) {
  std::string code = "#include <lifeline/memory.hpp>\nusing namespace lifeline;\n";
  int count = 0;
  for (const Refusal& refusal : kRefusals) {
    code += "namespace case" + std::to_string(++count) + " { ";
    code += std::string(refusal.code).replace(refusal.code.find('@'), 1, refusal.*part) + " }\n";
  }
  const Scratch scratch;
  // Quoted source lines would show a message whether or not it was given.
  return run({{COMPILER, "-std=c++20", "-fsyntax-only", "-fno-diagnostics-show-caret", "-I",
               in_source("trace"), scratch.write("code.cpp", code)}});
}

TEST_CASE("what cannot be placed safely is refused with advice, and compiles once put right") {
  const Outcome control = compile_with(&Refusal::right);
  CHECK_MESSAGE(control.status == 0, control.err);

  // GCC names the instantiation on one line, and gives its errors on later ones.
  std::string instantiation;
  std::vector<std::string> errors;
  for (const std::string& line : replay::split_lines(compile_with(&Refusal::wrong).err)) {
    if (contains(line, "In instantiation of")) instantiation = line;
    if (contains(line, "static assertion failed")) errors.push_back(instantiation + line);
  }
  int count = 0;
  for (const Refusal& refusal : kRefusals) {
    const std::string name = "case" + std::to_string(++count) + "::A";
    INFO(refusal.code, " with ", refusal.wrong);
    CHECK(std::ranges::any_of(errors, [&](const std::string& error) {
      return contains(error, name) && contains(error, refusal.message);
    }));
  }
}

/// The manual's blocks of one language, joined.
std::string manual_blocks(const std::string& language) {
  std::string text;
  bool is_inside = false;
  for (const std::string& line : replay::split_lines(read_file(in_source("docs/memory.md")))) {
    if (line.starts_with("```")) {
      is_inside = line == "```" + language;
    } else if (is_inside) {
      text += line + '\n';
    }
  }
  return text;
}

TEST_CASE("built by Clang with no recorder, the manual's program prints what the manual says") {
  const Scratch scratch;
  const Outcome built = run({{"clang++-19", "-std=c++20", "-Wall", "-Wextra", "-Werror", "-pthread",
                              "-O1", "-DLIFELINE_NO_RECORDING", "-I", in_source("trace"),
                              scratch.write("manual.cpp", manual_blocks("cpp")), UNTRACED_LIBRARY,
                              "-o", scratch.path("manual")}});
  REQUIRE_MESSAGE(built.status == 0, built.err);
  const Outcome outcome = run({{scratch.path("manual")}});
  CHECK(outcome.out == manual_blocks("text"));
  CHECK(outcome.err == "");
}

void check_correct(const std::string& source, const std::string& name) {
  const Outcome outcome = run({{LIFELINE_COMMAND, "check", source, "--sweep", "--", name}});
  INFO(outcome.out, outcome.err);
  CHECK(outcome.out.substr(0, outcome.out.find('\n')).ends_with(": no findings in this run."));
  CHECK(contains(outcome.out, "throw points"));
  for (const std::string& line : replay::split_lines(outcome.out)) {
    if (contains(line, "after a throw at point")) CHECK(contains(line, ", before-destruction of"));
  }
}

void check_faulty(const std::string& source, const std::string& name, const std::string& start) {
  const Outcome outcome = run({{LIFELINE_COMMAND, "check", source, "--", name}});
  INFO(outcome.out, outcome.err);
  CHECK(outcome.status == 1);
  CHECK(outcome.out.starts_with(start));
  CHECK(replay::split_lines(outcome.out).size() == 1);
}

TEST_CASE("check finds nothing in correct use, even by a sweep, and each misuse at its line") {
  const std::string source = in_source("tests/memory/programs/cases.cpp");
  int number = 0;
  int cases = 0;
  for (const std::string& line : replay::split_lines(read_file(source))) {
    ++number;
    const std::size_t comment = line.find("  // ");
    if (comment == std::string::npos) continue;
    const std::size_t colon = line.find(": ", comment);
    const std::string name = line.substr(comment + 5, colon - comment - 5);
    const std::string kind = line.substr(colon + 2);
    INFO(name);
    if (kind == "none") {
      check_correct(source, name);
    } else {
      std::string report = source + ":" + std::to_string(number);
      report += ": error: " + kind + ":";
      check_faulty(source, name, report);
    }
    ++cases;
  }
  CHECK(cases > 30);
}

}  // namespace
}  // namespace lifeline::test
