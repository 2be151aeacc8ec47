#include <simdjson.h>

#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

// Two allocations. If the second fails, nothing owns the first.
constexpr std::string_view kCareless = R"(#include <cstdio>
struct Pan { Pan() {} };
struct Egg { Egg() {} };
int main(int count, char**) {
  if (std::getchar() != 'y') return 0;
  if (count > 1) new Egg;
  Pan* pan = new Pan;
  Egg* egg = new Egg;
  delete egg;
  delete pan;
})";

/// "kind type line throw_at" for each finding.
std::vector<std::string> findings_in(const std::string& json) {
  simdjson::dom::parser parser;
  std::vector<std::string> findings;
  for (const simdjson::dom::element finding : parser.parse(json)["findings"].get_array()) {
    CHECK(finding["step"].get_uint64().value() > 0);
    CHECK_FALSE(finding["message"].get_string().value().empty());
    findings.push_back(std::string(finding["kind"].get_string().value()) + " " +
                       std::string(finding["type"].get_string().value()) + " " +
                       simdjson::minify(finding["line"].value()) + " " +
                       simdjson::minify(finding["throw_at"].value()));
  }
  return findings;
}

using Texts = std::vector<std::string>;

TEST_CASE("check exits with 1 for findings and writes them as a compiler would") {
  const Scratch scratch;
  const std::string file = scratch.write("my \"eggs\".cpp", kCareless);
  const Outcome clean = run_lifeline({"check", file, "--json"}, "y");
  CHECK(clean.status == 0);
  CHECK(findings_in(clean.out).empty());

  const Outcome leak = run_lifeline({"check", file, "--", "more"}, "y");
  CHECK(leak.status == 1);
  CHECK(leak.out.starts_with(file + ":6: error: leak: "));
  CHECK(findings_in(run_lifeline({"check", file, "--json", "--", "more"}, "y").out) ==
        Texts{"leak Egg 6 null"});
  const Outcome printed = run_lifeline({"print", file, "--", "more"}, "y");
  CHECK(printed.status == 0);
  CHECK(in_order(printed.out, {"exit 0", "\".cpp:6: leak"}));
}

TEST_CASE("check lists a leak after a misuse that it may follow from") {
  const Scratch scratch;
  const std::string file = scratch.write("tail.jsonl", R"({"lifeline":1}
{"event":"object","id":1,"type":"Node","origin":"allocation","storage":"heap"}
{"event":"begin","step":"new-instance","id":1,"line":3}
{"event":"end"}
{"event":"misuse","fault":"dead","access":"write","type":"Link","line":4}
{"event":"searched"}
{"event":"exit","status":0}
)");
  CHECK(in_order(run_lifeline({"check", file}).out, {"error: use-after-free", "error: leak"}));
  CHECK(findings_in(run_lifeline({"check", file, "--json"}).out) ==
        Texts{"leak Node 3 null", "use-after-free Link 4 null"});
}

TEST_CASE("a sweep finds the one point that leaks and says how to see it") {
  const Scratch scratch;
  const std::string file = scratch.write("it's.cpp", kCareless);
  const Outcome outcome = run_lifeline({"check", file, "--sweep", "--json"}, "y");
  CHECK(outcome.status == 1);
  CHECK(findings_in(outcome.out) == Texts{"leak Pan 7 2"});
  // The program's own leak is reported once, and makes no point unsafe.
  CHECK(findings_in(run_lifeline({"check", file, "--sweep", "--json", "--", "more"}, "y").out) ==
        Texts{"leak Egg 6 null", "leak Pan 7 3"});

  const std::string text = run_lifeline({"check", file, "--sweep"}, "y").out;
  CHECK(contains(text, "1 of 2 throw points is unsafe"));
  const std::size_t start = text.find("lifeline print ") + std::string("lifeline").size();
  Command replay = lifeline_command({}, "y");
  replay.arguments = {"sh", "-c", "\"$0\"" + text.substr(start, text.find('\n', start) - start),
                      LIFELINE_COMMAND};
  CHECK(in_order(run(replay).out,
                 {"bad_alloc", "no injected throw", "first difference", ":7: leak"}));
}

TEST_CASE(
    "an object left in a Pascal program's variable leaks and one that a unit or class keeps does "
    "not") {
  const Scratch scratch;
  scratch.write("kennel.pas", "unit Kennel; interface var Kept: TObject; implementation end.");
  const std::string file = scratch.write("pets.pas", R"(uses Lifeline, Kennel;
type TDog = class(TTraceable) class var Only: TDog; end;
var Rex, Bo: TDog;
begin
  Rex := TDog.Create;
  Bo := TDog.Create;
  Kept := Bo;
  TDog.Only := TDog.Create;
end.)");
  CHECK(findings_in(run_lifeline({"check", file, "--json"}).out) == Texts{"leak TDog 5 null"});
}

TEST_CASE("check says what it could not check, and exits with 2 only if the run was its own") {
  const Scratch scratch;
  const std::string file =
      scratch.write("stop.cpp", "#include <csignal>\nint main() { std::raise(SIGTERM); }");
  const Outcome own = run_lifeline({"check", file});
  CHECK(own.status == 2);
  CHECK(contains(own.out, "were not checked, because the program was interrupted"));
  CHECK_FALSE(contains(own.out, "no findings in this run"));

  const Outcome stored =
      run_lifeline({"check", scratch.write("cut.jsonl", "{\"lifeline\":1}\n"), "--json"});
  CHECK(stored.status == 0);
  simdjson::dom::parser parser;
  CHECK(parser.parse(stored.out)["unchecked"].get_array().size() == 1);
}

TEST_CASE("check mentions a program's failure status, which is no finding") {
  const Scratch scratch;
  const std::string file = scratch.write("fails.cpp", "int main() { return 3; }");
  const Outcome outcome = run_lifeline({"check", file});
  CHECK(outcome.status == 0);
  CHECK(in_order(outcome.out, {"failure status 3", "no findings in this run"}));
  CHECK(contains(run_lifeline({"check", file, "--json"}).out, R"("status": 3)"));
}

TEST_CASE("a lesson may declare a repeated finding once, or once for each time") {
  const Scratch scratch;
  const std::string file = scratch.write(
      "eggs/lost.cpp",
      "struct Egg { Egg() {} };\nint main() { for (int i = 0; i < 2; ++i) new Egg; }");
  const auto status_with = [&](const std::string& kinds) {
    scratch.write("eggs/lesson.md",
                  "# Eggs\n## One\n```scene\nfile = 'lost.cpp'\nfindings = [" + kinds + "]\n```\n");
    return run_lifeline({"check", "eggs", "--lessons", scratch.path()}).status;
  };
  CHECK(status_with("'leak'") == 0);
  CHECK(status_with("'leak', 'leak'") == 0);
  CHECK(status_with("'leak', 'leak', 'leak'") == 2);
  CHECK(contains(run_lifeline({"check", file, "--json"}).out, R"("count": 2)"));
}

TEST_CASE("an injected exception that nothing catches is no finding") {
  const Outcome outcome =
      run_lifeline({"check", "birth-and-death/one-dog", "--throw-at", "2", "--json"});
  CHECK(outcome.status == 0);
  CHECK(findings_in(outcome.out).empty());
  CHECK(run_lifeline({"diff", "birth-and-death", "birth-and-death", "--throw-at", "2"}).status ==
        1);
  check_refused({"print", "birth-and-death", "--throw-at", "99"}, "no throw point 99");
}

TEST_CASE("checking a lesson names each claim that its scenes do not bear out") {
  const Scratch scratch;
  scratch.write("eggs/lost.cpp", "struct Egg { Egg() {} };\nint main() { new Egg; }");
  const auto check_with = [&](const std::string& claims) {
    scratch.write("eggs/lesson.md",
                  "# Eggs\n## One\n```scene\nfile = 'lost.cpp'\n" + claims + "\n```\n");
    return run_lifeline({"check", "eggs", "--lessons", scratch.path()});
  };
  CHECK(check_with("findings = ['leak']\nunsafe_points = 0").status == 0);
  const Outcome undeclared = check_with("");
  CHECK(undeclared.status == 2);
  CHECK(contains(undeclared.err,
                 "lesson.md:4: the scene declares the findings [], and its trace has [leak]"));
  CHECK(contains(check_with("findings = ['leak']\nunsafe_points = 1").err, "a sweep finds 0"));
  CHECK(contains(check_with("findings = ['leek']").err, "lesson.md:5: unknown finding"));
}

}  // namespace
}  // namespace lifeline::test
