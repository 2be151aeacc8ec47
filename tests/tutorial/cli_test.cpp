#include <simdjson.h>

#include <filesystem>

#include "layout/text.hpp"
#include "replay/text_file.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

std::string after_first_line(const std::string& text) { return text.substr(text.find('\n')); }

TEST_CASE("list gives the lessons and their scenes as JSON") {
  simdjson::dom::parser parser;
  const simdjson::dom::array lessons = parser.parse(run_lifeline({"list", "--json"}).out);
  std::string ids;
  for (const simdjson::dom::element lesson : lessons) {
    const std::string id(lesson["id"].get_string().value());
    ids += id + " ";
    CHECK_FALSE(lesson["title"].get_string().value().empty());
    CHECK(lesson["scenes"].at(1).get_string().value().starts_with(id + "/"));
  }
  CHECK(
      ids.starts_with("birth-and-death reference-and-object inheritance failing-constructor "
                      "failing-hooks unwinding managed-records "));
}

TEST_CASE("print shows the eight steps of a life in order with no colour in a pipe") {
  const Outcome outcome = run_lifeline({"print", "birth-and-death"});
  CHECK(outcome.status == 0);
  CHECK(in_order(outcome.out, {": new-instance", ": init", ": constructor", ": after-construction",
                               ": before-destruction", ": destructor", ": free-instance",
                               ": cleanup", "exit 0"}));
  CHECK_FALSE(contains(outcome.out, "\x1b"));
  CHECK_FALSE(contains(outcome.out, "skipped"));
}

TEST_CASE("print sets unwinding apart and names the skipped steps") {
  CHECK(in_order(run_lifeline({"print", "failing-constructor"}).out,
                 {"! ", "throw", "! ", "leaves", "! ", "skipped",
                  "after-construction, before-destruction", "! ", "destructor", "! ", "catch"}));
}

TEST_CASE("every scene prints the same twice and within 80 columns") {
  for_each_scene([](const course::Tour& tour) {
    const std::string text = run_lifeline({"print", tour.player().show().name}).out;
    CHECK(contains(text, "main"));
    CHECK(text == run_lifeline({"print", tour.player().show().name}).out);
    for (const std::string& line : replay::split_lines(text)) CHECK(layout::width_of(line) <= 80);
  });
}

TEST_CASE("an exported trace prints as its scene does") {
  const Scratch scratch;
  const std::string file = scratch.path("it's a \"café\".JSONL");
  REQUIRE(run_lifeline({"export", "failing-constructor", "-o", file}).status == 0);
  CHECK(read_file(file).starts_with("{\"lifeline\":1}\n"));
  CHECK(after_first_line(run_lifeline({"print", file}).out) ==
        after_first_line(run_lifeline({"print", "failing-constructor"}).out));
}

TEST_CASE("an export that cannot be done leaves the files as they were") {
  const Scratch scratch;
  const std::string trace = scratch.write("mine.jsonl", "{\"lifeline\":1}\n{\"torn");
  check_refused({"export", trace, "-o", trace}, "onto itself");
  check_refused({"export", "nothing-like-it", "-o", trace}, "no lesson");
  check_refused({"export", "unwinding", "-o", scratch.path("a.doc")}, ".jsonl");
  check_refused({"export", "unwinding", "-o", scratch.path("no/a.jsonl")}, "No such file");
  CHECK(read_file(trace) == "{\"lifeline\":1}\n{\"torn");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
}

TEST_CASE("bad usage and bad input exit with 2 and name the cause") {
  check_refused({"print", "inheritence"}, "The nearest: inheritance");
  check_refused({"print", "hooks"}, "failing-hooks");
  check_refused({"print", "missing.jsonl"}, "missing.jsonl: No such file");
  check_refused({"print"}, "SOURCE");
  check_refused({"pirnt", "unwinding"}, "pirnt");
  check_refused({"print", "unwinding", "--dialect", "turbo"}, "turbo");
  check_refused({"print", "unwinding", "--timeout", "0"}, "--timeout");
  check_refused({"step", "unwinding", "--at", "9999"}, "has only");
}

TEST_CASE("without a display view points to step and the bare command prints") {
  check_refused({"view", "unwinding"}, "lifeline step unwinding");
  const Outcome bare = run_lifeline({});
  CHECK(bare.status == 0);
  CHECK(bare.out == run_lifeline({"print", "birth-and-death"}).out);
}

TEST_CASE("escapes in a trace stay text") {
  const Scratch scratch;
  const std::string file = scratch.write("\x1b[31m.jsonl", R"({"lifeline":1}
{"event":"source","name":"\u001b]0;a\u0007","text":"\u001b[2J {0} %s\u009b"}
{"event":"object","id":1,"type":"\u001b[1m{}","name":"a\nb\u202e"}
{"event":"begin","step":"constructor","id":1,"line":1}
{"event":"output","text":"\u001b[H\r"}
{"event":"throw","type":"\u001b","message":"\u001b"}
)");
  for (const char* verb : {"print", "step"}) {
    const Outcome outcome = run_lifeline({verb, file}, "nnnt\n");
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.out, R"(\x1b[2J {0} %s\u009b)"));
    CHECK(contains(outcome.out, R"(a\nb\u202e)"));
    CHECK(outcome.out.find_first_of("\x1b\x07\r") == std::string::npos);
  }
}

}  // namespace
}  // namespace lifeline::test
