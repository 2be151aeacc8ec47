#include <doctest/doctest.h>

#include <array>
#include <sstream>
#include <string>

#include "account.hpp"
#include "layout/caption.hpp"
#include "layout/label.hpp"
#include "program.hpp"

namespace lifeline::test {
namespace {

using replay::StepKind;

constexpr std::array kScenes = {"bare",
                                "levels",
                                "delegating",
                                "forgets-inherited",
                                "forgets-override",
                                "hidden-destructor",
                                "base-create",
                                "owner",
                                "on-instance",
                                "counted",
                                "handlers",
                                "exits"};

int count_points(const PascalProgram& twin, const std::string& scene, int raise_at = 0) {
  return std::stoi(twin.run({scene, std::to_string(raise_at)}).err);
}

void check_against_twin(const PascalProgram& traced, const PascalProgram& twin,
                        const std::vector<std::string>& arguments) {
  INFO(arguments.front(), " ", arguments[1], " ", arguments.back());
  const Outcome expected = twin.run(arguments);
  const Recorded recorded = traced.record(arguments);
  REQUIRE(recorded.outcome.status == expected.status);
  REQUIRE(recorded.outcome.out == expected.out);
  REQUIRE(account_of(recorded.trace) == expected.out);
  REQUIRE(output_of(recorded.trace) == expected.out);
  for (const replay::Span& span : recorded.trace.spans) REQUIRE(span.finished);
  REQUIRE(recorded.trace.steps.back().exception == replay::kNone);
}

void check_every_point(const std::vector<std::string>& flags) {
  const PascalProgram traced("steps.pas", Build::probed, flags);
  const PascalProgram twin("steps.pas", Build::twin, flags);
  for (const char* scene : kScenes) {
    const int points = count_points(twin, scene);
    for (int point = 0; point <= points; ++point) {
      check_against_twin(traced, twin, {scene, std::to_string(point)});
    }
  }
}

bool is_part_of(const std::vector<std::string>& some, const std::string& account) {
  std::size_t from = 0;
  for (const std::string& line : some) {
    from = account.find(line, from);
    if (from++ == std::string::npos) return false;
  }
  return true;
}

TEST_CASE("in delphi mode the trace is what the program reports, wherever it raises") {
  check_every_point({"-Mdelphi"});
}

TEST_CASE("in objfpc mode the trace is what the program reports, wherever it raises") {
  check_every_point({"-Mobjfpc"});
}

TEST_CASE("the trace follows a second exception that is raised while the first is under way") {
  const PascalProgram traced("steps.pas", Build::probed);
  const PascalProgram twin("steps.pas", Build::twin);
  for (const char* scene : {"forgets-inherited", "counted", "handlers", "exits"}) {
    for (int first = count_points(twin, scene); first > 0; --first) {
      for (int second = count_points(twin, scene, first); second > first; --second) {
        check_against_twin(traced, twin, {scene, std::to_string(first), std::to_string(second)});
      }
    }
  }
}

TEST_CASE("the steps that nobody overrides are TObject's, and every step has its cause") {
  const PascalProgram program("steps.pas", Build::probed);
  const Recorded bare = program.record({"bare"});
  CHECK(bare.trace.objects.at(0).dialect == "fpc");
  CHECK(bare.trace.objects.at(0).kind == replay::ObjectKind::instance);
  CHECK(life_of(bare.trace, 0) ==
        "new-instance TObject create\n"
        "  init TObject\n"
        "constructor TObject create\n"
        "after-construction TObject create\n"
        "before-destruction TObject free\n"
        "destructor TObject free\n"
        "free-instance TObject free\n"
        "  cleanup TObject\n");

  // Points 1 and 2 are in new-instance, 3 and 4 in the constructor, 5 in after-construction.
  CHECK(life_of(program.record({"forgets-inherited", "5"}).trace, 0) ==
        "new-instance TBase create\n"
        "  new-instance TObject inherited\n"
        "    init TObject\n"
        "constructor TForgetsInherited create\n"
        "after-construction TForgetsInherited create unwound\n"
        "before-destruction TForgetsInherited failed-construction\n"
        "destructor TForgetsInherited failed-construction\n"
        "free-instance TBase failed-construction\n"
        "  free-instance TObject inherited\n"
        "    cleanup TObject\n");
  CHECK(contains(life_of(program.record({"delegating"}).trace, 0),
                 "constructor TDerived create\n"
                 "  constructor TDerived\n"
                 "    constructor TBase inherited\n"
                 "      constructor TObject inherited\n"));
  CHECK(contains(life_of(program.record({"on-instance"}).trace, 0),
                 "constructor TBase existing-instance\n"));

  const Recorded two = program.record({"base-create"});
  CHECK_FALSE(two.trace.never_freed(two.trace.objects.at(0)));
  CHECK(two.trace.never_freed(two.trace.objects.at(1)));
}

TEST_CASE("the views speak of a Pascal trace in Pascal's words") {
  const PascalProgram program("steps.pas", Build::probed);
  for (const char* scene : {"handlers", "owner"}) {
    const replay::Trace trace = program.record({scene, "1"}).trace;
    std::string all;
    for (replay::StepNumber number = 1; number <= trace.last(); ++number) {
      all += layout::step_label(trace, number) + " " + layout::caption(trace, number) + "\n";
    }
    CHECK(contains(all, "raise EAbort"));
    CHECK(contains(all, ": init Init fills"));
    for (const char* word : {"throw", "threw", "a catch", "null", " Object"}) {
      CHECK_FALSE(contains(all, word));
    }
  }
}

TEST_CASE("without the flags a trace has fewer steps, all of them true") {
  for (const char* option : {"-Mobjfpc", "-O2"}) {
    const PascalProgram plain("steps.pas", Build::plain, {option});
    const PascalProgram twin("steps.pas", Build::twin, {option});
    for (const char* scene : kScenes) {
      for (int point = count_points(twin, scene); point >= 0; --point) {
        INFO(scene, " ", point);
        const Outcome expected = twin.run({scene, std::to_string(point)});
        const Recorded recorded = plain.record({scene, std::to_string(point)});
        REQUIRE(recorded.outcome.out == expected.out);
        REQUIRE(output_of(recorded.trace) == expected.out);
        std::vector<std::string> seen;
        for (const replay::Span& span : recorded.trace.spans) {
          REQUIRE(span.finished);
          if (span.name == "TObject" || span.name == "TTraceableInterfaced") continue;
          std::ostringstream line;
          line << "> " << name_of(span.life_step) << ' ' << span.name << ' '
               << recorded.trace.objects[span.object].type << ' ';
          seen.push_back(line.str());
        }
        REQUIRE(is_part_of(seen, expected.out));
        REQUIRE(labels_of(recorded.trace, {StepKind::thrown, StepKind::caught}).empty());
      }
    }
    CHECK(life_of(plain.record({"forgets-inherited"}).trace, 0) ==
          "new-instance TObject inherited\n"
          "  init TObject\n"
          "after-construction TForgetsInherited\n"
          "before-destruction TForgetsInherited free\n"
          "destructor TForgetsInherited free\n"
          "free-instance TBase free\n"
          "  cleanup TObject\n");
  }
}

TEST_CASE("optimized code is recorded without the probe, and the trace says so") {
  const Recorded recorded = PascalProgram("steps.pas", Build::probed, {"-O2"}).record({"levels"});
  CHECK(contains(recorded.text, "Recorded without the probe"));
  CHECK_FALSE(recorded.trace.never_freed(recorded.trace.objects.at(0)));
}

}  // namespace
}  // namespace lifeline::test
