#include <random>

#include "layout/comparison.hpp"
#include "layout/text.hpp"
#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

using layout::Pairing;

/// One step that prints each letter, then the exit.
replay::Trace printing(std::string_view letters) {
  std::string text = "{\"lifeline\":1}\n";
  for (const char letter : letters)
    text += std::string(R"({"event":"output","text":")") + letter + "\\n\"}\n";
  return replay::read_trace(text, "letters");
}

TEST_CASE("steps that only one side has do not put the rest out of line") {
  const layout::Comparison comparison = layout::compare(printing("abcd"), printing("axyce"));
  CHECK(comparison.rows ==
        std::vector<Pairing>{
            {1, 1, true}, {2, 2, false}, {0, 3, false}, {3, 4, true}, {4, 5, false}, {5, 6, true}});
  CHECK(comparison.first_difference == 1);
}

TEST_CASE("a comparison has every step once and in order and keeps what an edit left alone") {
  std::mt19937 random(3);
  for (int round = 0; round < 40; ++round) {
    std::string left(random() % (round < 3 ? 3000 : 40), 'a');
    for (char& letter : left) letter = static_cast<char>('a' + random() % 4);
    std::string right = left;
    const auto removed = std::min<std::size_t>(random() % 4, right.size());
    for (std::size_t i = 0; i < removed; ++i) right.erase(random() % right.size(), 1);
    right.insert(random() % (right.size() + 1), "zz");
    replay::StepNumber last_left = 0;
    replay::StepNumber last_right = 0;
    std::size_t alike = 0;
    bool is_sound = true;
    for (const Pairing& row : layout::compare(printing(left), printing(right)).rows) {
      is_sound = is_sound && (row.left == 0 || row.left == ++last_left) &&
                 (row.right == 0 || row.right == ++last_right) &&
                 (!row.same || left[row.left - 1] == right[row.right - 1]);
      alike += row.same ? 1 : 0;
    }
    CHECK(is_sound);
    CHECK(last_left == left.size() + 1);
    CHECK(last_right == right.size() + 1);
    CHECK(alike == left.size() - removed + 1);
  }
}

TEST_CASE("the order in which two objects of one name die is a difference") {
  const auto dying = [](int first, int second) {
    std::string text = R"({"lifeline":1}
{"event":"object","name":"dog","id":1}
{"event":"object","name":"dog","id":2}
)";
    for (const auto& [step, id] : {std::pair{"constructor", 1},
                                   {"constructor", 2},
                                   {"destructor", first},
                                   {"destructor", second}}) {
      text += R"({"event":"begin","id":)" + std::to_string(id) + R"(,"step":")" + step +
              "\"}\n{\"event\":\"end\"}\n";
    }
    return replay::read_trace(text, "dogs");
  };
  CHECK(layout::compare(dying(1, 2), dying(2, 1)).first_difference == 2);
  CHECK_FALSE(layout::compare(dying(2, 1), dying(2, 1)).first_difference);
}

TEST_CASE("diff marks the one step in which the dialects differ and exits with 1") {
  const Outcome outcome = run_lifeline(
      {"diff", "failing-hooks/delphi", "failing-hooks/delphi", "--dialect", "delphi,fpc"});
  CHECK(outcome.status == 1);
  CHECK(in_order(outcome.out, {"(delphi)", "(fpc)", "throw", "first difference\n", " > ",
                               "before-destruction\n"}));
  for (const std::string& line : replay::split_lines(outcome.out))
    CHECK(layout::width_of(line) <= 80);
  CHECK(run_lifeline({"diff", "birth-and-death", "birth-and-death", "--dialect", "delphi,fpc"})
            .status == 0);
  check_refused({"diff", "unwinding"}, "SOURCE");
}

TEST_CASE("real Pascal and its twin on the base class take the same steps") {
  const Scratch scratch;
  const std::string pascal = scratch.write("twin.pas", R"(uses SysUtils, Lifeline;
type TToyCar = class(TTraceable) procedure AfterConstruction; override; end;
procedure TToyCar.AfterConstruction; begin raise Exception.Create('flat'); end;
begin
  try TToyCar.Create; except WriteLn('no car'); end;
end.)");
  const std::string cpp = scratch.write("twin.cpp", R"(#include <cstdio>
#include <lifeline/lifeline.hpp>
struct ToyCar : lifeline::Class<ToyCar> { void after_construction() override { throw 1; } };
int main() {
  try { lifeline::free(ToyCar::create()); } catch (int) { std::puts("no car"); }
})");
  CHECK(run_lifeline({"diff", pascal, cpp, "--dialect", "fpc"}).status == 0);
  const Outcome outcome = run_lifeline({"diff", pascal, cpp});
  CHECK(outcome.status == 1);
  CHECK(in_order(outcome.out, {"first difference\n", "before-destruction", "The only difference"}));
}

TEST_CASE("a lesson's comparison waits for its questions") {
  CHECK(contains(run_lifeline({"step", "failing-hooks/fpc"}, "c").out, "questions first"));
  CHECK(in_order(run_lifeline({"step", "failing-hooks/fpc"}, "GGGGc").out,
                 {"Press c", "first difference"}));
}

}  // namespace
}  // namespace lifeline::test
