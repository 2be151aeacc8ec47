// Lessons of one's own.
#include "course/markdown.hpp"
#include "replay/text_file.hpp"
#include "terminal/line.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("new writes a lesson that works by its id and by its path") {
  const Scratch scratch;
  const std::string folder = scratch.path("course/my-灯");
  REQUIRE(run_lifeline({"new", folder + "/"}).status == 0);
  for (const std::string& lessons : {folder, folder + "/.", scratch.path("course")}) {
    CHECK(contains(run_lifeline({"list", "--json", "--lessons", lessons}).out, R"("id": "my-灯")"));
  }
  CHECK(run_lifeline({"check", "my-灯", "--lessons", scratch.path("course")}).status == 0);
  CHECK(contains(run_lifeline({"check", folder + "/lesson.md"}).out, "my-灯: all 2 scenes"));
  CHECK(in_order(run_lifeline({"step", folder}, "G2\n").out, {"Predict", "Right."}));
}

TEST_CASE("new overwrites nothing and refuses a name that is no id") {
  const Scratch scratch;
  const std::string mine = scratch.write("taken/lesson.md", "mine");
  check_refused({"new", scratch.path("taken")}, "already there");
  check_refused({"new", scratch.write("file", "")}, "already there");
  check_refused({"new", scratch.path("file/below")}, "Not a directory");
  CHECK(read_file(mine) == "mine");
  for (const char* name : {"two words", "a.b", "-x", "01-", "a\x1b[2J", "caf\xE9"}) {
    check_refused({"new", scratch.path(name)}, "cannot be one");
    CHECK_FALSE(std::filesystem::exists(scratch.path(name)));
  }
}

TEST_CASE("check names the file and line of each mistake and of nothing else") {
  const Scratch scratch;
  scratch.write("other/lesson.md", "Not this lesson's business");
  scratch.write("mine/a.cpp", "struct A { ~A() {} };\nint main() { new A; }\n");
  scratch.write("mine/b.cpp", "int main() {\n  return nothing;\n}\n");
  const std::string text = R"(# Mine
## A
```scene
file = "a.cpp"              # wrong: it leaks
colour = "red"              # wrong
compare = "nobody"          # wrong
```
```note
at = { step = "thorw" }     # wrong
text = ""                   # wrong
```
```note
at = { step = "throw" }     # wrong: it does not happen
text = "One"
```
```note
at = { object = "bus" }     # wrong
text = "Two"
```
```question
at = { step = "new-instance" }
ask = "Well?"
[[choice]]
text = 3.5                  # wrong
why = "No"
[[choice]]
text = "B"
why = "No"
happens = { nth = 0 }       # wrong
```
```note
at = {                      # wrong
```
## B
```scene
file = "b.cpp"
```
## No program               # wrong
)";
  const std::string file = scratch.write("mine/lesson.md", text);
  std::vector<std::string> expected = {scratch.path("mine/b.cpp:2")};
  const std::vector<std::string> lines = replay::split_lines(text);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (contains(lines[i], "# wrong")) expected.push_back(file + ":" + std::to_string(i + 1));
  }
  const Outcome outcome = run_lifeline({"check", "mine", "--lessons", scratch.path()});
  std::vector<std::string> places;
  for (const std::string& line : replay::split_lines(outcome.err))
    places.push_back(line.substr(0, line.find(": ")));
  INFO(outcome.err);
  CHECK(outcome.status == 2);
  CHECK(places == expected);
}

TEST_CASE("two lessons cannot have one id") {
  const Scratch scratch;
  for (const char* name : {"01-same", "02-same"}) run_lifeline({"new", scratch.path(name)});
  check_refused({"list", "--lessons", scratch.path()}, "has the id \"same\" too");
}

TEST_CASE("Chinese wraps between its letters but never before a stop or after a bracket") {
  const auto wrapped = [](std::string_view markdown, std::size_t width) {
    std::string text;
    for (const terminal::Line& line : terminal::set_prose(course::parse_prose(markdown), width))
      text += line.render(false) + "|";
    return text;
  };
  CHECK(wrapped("C++ 对象何时销毁", 10) == "C++ 对象何|时销毁|");
  CHECK(wrapped("对象销毁。然后", 8) == "对象销|毁。然后|");
  CHECK(wrapped("调用了（析构）", 8) == "调用了|（析构）|");
  CHECK(wrapped("先调用`free`，再说", 10) == "先调用|free，再说|");
  CHECK(wrapped("对象\n销毁\nnow\nok", 40) == "对象销毁 now ok|");
}

}  // namespace
}  // namespace lifeline::test
