// Sources, lessons and progress as editors and shells save them, and past their limits.
#include <sys/stat.h>

#include "course/progress.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

const std::string kMark = "\xEF\xBB\xBF";

std::string with_each(std::string text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string times(std::size_t count, std::string_view text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

std::string encoded(const std::string& text, const char* encoding) {
  const Outcome outcome = run({{"iconv", "-f", "UTF-8", "-t", encoding}, {}, text});
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

std::string as_notepad_saves(const std::string& text) {
  return kMark + with_each(with_each(text, "\n", "\r\n"), "    ", "\t") + "\r\n\r\n";
}

std::vector<std::string> ordinary_forms_of(const std::string& text) {
  const std::string crlf = with_each(text, "\n", "\r\n");
  return {as_notepad_saves(text),
          kMark + kMark + text,
          "\n \n" + text.substr(0, text.size() - 1),
          with_each(with_each(text, " = ", "\t=\t"), "\n", " \r"),
          encoded(kMark + crlf, "UTF-16LE"),
          encoded(kMark + crlf, "UTF-16BE")};
}

/// What `print` says below its heading, which has the file's name.
std::string steps_of(const std::string& file) {
  const Outcome outcome = run_lifeline({"print", file});
  CHECK(outcome.err == "");
  REQUIRE(outcome.status == 0);
  return outcome.out.substr(outcome.out.find('\n'));
}

// The probe reads the text at a column: a closing brace tells it why a destructor runs.
const std::string kCups = R"(struct Cup { ~Cup() {} }; void f() { { Cup first; } }
int main() {
    f();  // Café
    Cup* cup = new Cup;
    cup->~Cup();
    operator delete(cup);
}
)";

const std::string kPascalCup = R"(program Cups;
uses Lifeline;
type TCup = class(TTraceable) end;
begin
    TCup.Create.Free;  // Café
end.
)";

TEST_CASE("C++ with a byte-order mark, tabs, any line end and any extension runs the same") {
  const Scratch scratch;
  const auto events_of = [&](const char* name, const std::string& text) {
    const std::string trace = runner::record({{scratch.write(name, text)}}, {}).text;
    return trace.substr(trace.find('\n', trace.find(R"("event":"source")")));
  };
  const std::string clean = events_of("cups.cpp", kCups);
  CHECK(in_order(clean, {"scope-exit", "explicit-call"}));
  CHECK(events_of("CUPS.CXX", as_notepad_saves(kCups)) == clean);
  CHECK(events_of("cups.cc", with_each(kCups, "\n", "\r")) == clean);
  CHECK(steps_of(scratch.path("CUPS.CXX")) == steps_of(scratch.path("cups.cpp")));
  CHECK(steps_of(scratch.path("cups.cc")) == steps_of(scratch.path("cups.cpp")));
}

TEST_CASE("Pascal with a byte-order mark, tabs, any line end and any extension runs the same") {
  const Scratch scratch;
  const std::string clean = steps_of(scratch.write("cups.pp", kPascalCup));
  CHECK(in_order(clean, {"5  TCup.Create.Free;  // Café", "constructor", "free-instance"}));
  CHECK(steps_of(scratch.write("CUPS.DPR", as_notepad_saves(kPascalCup) + "\x1A")) == clean);
  CHECK(steps_of(scratch.write("cups.lpr", with_each(kPascalCup, "\n", "\r"))) == clean);
}

TEST_CASE("a source whose letters will not show as typed runs with a warning at that line") {
  const Scratch scratch;
  scratch.write("menu.hpp", encoded("\n// Thé\n", "CP1252"));
  const std::string file =
      scratch.write("cups.cpp", encoded(kCups + "#include \"menu.hpp\"\n", "CP1252"));
  for (const char* run : {"compiled", "cached"}) {
    const Outcome outcome = run_lifeline({"print", file});
    INFO(run);
    CHECK(contains(outcome.out, "first: destructor"));
    CHECK(in_order(outcome.err, {"cups.cpp:3: warning: this line is not UTF-8",
                                 "menu.hpp:2: warning: this line is not UTF-8"}));
  }
  const std::string marked = kMark + with_each(kPascalCup, "end.", "WriteLn('Thé')\nend.");
  CHECK(contains(run_lifeline({"print", scratch.write("cups.pas", marked)}).err,
                 "cups.pas:6: warning: after a byte-order mark"));
}

TEST_CASE("a source, a header or a unit in UTF-16 or UTF-32 is refused by name") {
  const Scratch scratch;
  for (const std::string encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const std::string& text : {kCups, kMark + kCups}) {
      check_refused({"print", scratch.write("cups.cpp", encoded(text, encoding.c_str()))},
                    ("cups.cpp is " + encoding.substr(0, 6)).c_str());
    }
  }
  scratch.write("parts/cup 2.hpp", encoded("struct Cup {};\r\n", "UTF-16"));
  check_refused({"print", scratch.write("main.cpp", "#include \"parts/cup 2.hpp\"\nint main() {}")},
                "cup 2.hpp is UTF-16");
  scratch.write("cups.pas", encoded("unit Cups; interface implementation end.", "UTF-16"));
  check_refused({"print", scratch.write("main.pas", "uses Cups; begin end.")},
                "cups.pas is UTF-16");
}

TEST_CASE("a source past a limit is refused before any compiler starts") {
  const Scratch scratch;
  const auto refusal = [&](const std::string& file) {
    Command command = lifeline_command({"print", file});
    command.environment.emplace_back("PATH=/nowhere");
    const Outcome outcome = run(command);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  const auto refusal_of = [&](const std::string& text) {
    return refusal(scratch.write("big.cpp", text));
  };
  CHECK(contains(refusal_of(times(4194305, "\n")), "has 4194305 bytes, and the limit is 4 MB"));
  CHECK(contains(refusal_of("\n" + times(50'001, ";")), "big.cpp:2: this line has 50001 bytes"));
  CHECK(contains(refusal_of(times(1001, "{\n")), "big.cpp:1001: brackets are nested more than"));
  CHECK(contains(refusal_of(times(1000, "{\n") + times(50'000, ";") + "\n'(' // ("), "no g++"));
  REQUIRE(mkfifo(scratch.path("pipe.cpp").c_str(), 0600) == 0);
  CHECK(contains(refusal(scratch.path("pipe.cpp")), "it is a pipe"));
}

const std::string kCafeLesson = R"(# Café
```lesson
part = "Thé"
```
## A cup
```scene
file = "cups.cpp"
```
Two
lines.
```note
at = { step = "destructor" }
text = """
Crème
brûlée"""
```
)";

course::Lesson lesson_from(const std::string& text, const std::string& name = "lesson.md") {
  const Scratch scratch;
  scratch.write("01-cafe/cups.cpp", "");
  scratch.write("01-cafe/" + name, text);
  return course::load_catalog(scratch.path()).at(0);
}

void check_lesson_refused(const std::string& text, const char* cause) {
  CHECK_THROWS_WITH(lesson_from(text), doctest::Contains(cause));
}

TEST_CASE("a lesson reads the same however it was saved") {
  const auto check = [](const course::Lesson& lesson) {
    CHECK(lesson.title == "Café");
    CHECK(lesson.part == "Thé");
    REQUIRE(lesson.scenes.size() == 1);
    CHECK(lesson.scenes[0].text.at(0).runs.at(0).text == "Two lines.");
    CHECK(lesson.scenes[0].notes.at(0).text.at(0).runs.at(0).text == "Crème brûlée");
  };
  for (const std::string& text : ordinary_forms_of(kCafeLesson)) check(lesson_from(text));
  check(lesson_from(with_each(kCafeLesson, "```note", "```Note"), "LESSON.MD"));
  for (const char* line_end : {"\r\n", "\r"}) {
    check_lesson_refused(with_each(with_each(kCafeLesson, "at =", "on ="), "\n", line_end),
                         "lesson.md:12: ");
  }
}

TEST_CASE("a lesson that cannot be read as it was meant is refused with the line and the cause") {
  check_lesson_refused(encoded(kCafeLesson, "CP1252"), "lesson.md:1: this line is not UTF-8");
  check_lesson_refused(encoded(kCafeLesson, "UTF-16LE"), "as text in UTF-16 has");
  check_lesson_refused(encoded(kCafeLesson, "UTF-32"), "UTF-32");
  check_lesson_refused(kCafeLesson + encoded("Added with >>\r\n", "UTF-16LE"),
                       "lesson.md:17: this line has a zero byte");
  check_lesson_refused(kCafeLesson + "##\u00A0Another", "lesson.md:17: a no-break space follows");
  check_lesson_refused(kCafeLesson + "\t```note\n\ttext = 'A'\n\t```\n",
                       "lesson.md:17: this ```note block is indented");
}

TEST_CASE("a lesson past a limit is refused and one of a newer format by that alone") {
  const auto with_note = [](const std::string& toml) {
    return kCafeLesson + "```note\ntext = 'A'\n" + toml + "\n```\n";
  };
  const auto nested = [&](std::size_t depth) {
    return with_note("at = " + times(depth, "{ inside = ") + "{ step = 'call' }" +
                     times(depth, "}"));
  };
  CHECK(lesson_from(nested(8)).scenes[0].notes.size() == 2);
  check_lesson_refused(nested(9), "lesson.md:19: tables and lists are nested more than 10 deep");
  check_lesson_refused(with_note(times(9900, "a.") + "a = 1"), "nested more than 10 deep");
  check_lesson_refused(with_note(times(20'000, "\n")), "and the limit is 20000");
  check_lesson_refused(kCafeLesson + times(5'000'000, "\n"), "the limit is 4 MB");
  check_lesson_refused(kCafeLesson + times(60'000, ">"), "lesson.md:17: this line has 60000");
  CHECK(lesson_from(kCafeLesson + times(10'000, "> - ") + "deep").scenes[0].text.size() == 2);
  std::string scenes = kCafeLesson;
  for (int id = 0; id < 200; ++id)
    scenes += "## B\n```scene\nfile = 'cups.cpp'\nid = " + std::to_string(id) + "\n```\n";
  check_lesson_refused(scenes, "a lesson has at most 200 scenes");
  CHECK_THROWS_WITH(lesson_from("No title\n```note\n```\n```lesson\nformat = 2\nnew = 1\n```\n"),
                    doctest::Contains("lesson.md:5: this lesson has format 2, and this Lifeline "
                                      "reads format 1: open it with a newer one"));
}

TEST_CASE("progress reads the same however it was saved, or is set aside with the cause") {
  const std::string clean = "format = 1\n[scenes.\"a/b\".answers]\nkey = \"Crème\"\n";
  for (const std::string& text : ordinary_forms_of(clean)) {
    const Scratch state;
    state.write("progress.toml", text);
    course::ProgressStore store(state.path());
    CHECK(store.take_messages().empty());
    CHECK(store.progress().scenes.at("a/b").answers.at("key") == "Crème");
  }
  for (const auto& [text, cause] :
       {std::pair{encoded(clean, "CP1252"), ":3: this line is not UTF-8"},
        {times(100'000, "a.") + "a = 1", "the limit is 50000"},
        {times(24'990, "a.") + "a = 1", "it names no format"}}) {
    const Scratch state;
    state.write("progress.toml", text);
    CHECK(contains(course::ProgressStore(state.path()).take_messages().at(0), cause));
    CHECK(read_file(state.path("progress.toml.damaged-1")) == text);
  }
}

}  // namespace
}  // namespace lifeline::test
