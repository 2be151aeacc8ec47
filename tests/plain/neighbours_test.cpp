// The probe beside things that it does not control: other code, other modes of the library, limits.
#include <doctest/doctest.h>

#include "layout/findings.hpp"
#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("a destructor that runs in code built without the probe is not called skipped") {
  const replay::Trace trace = trace_of("neighbours", "destructors");
  CHECK(labels(trace, "Handle: operator delete") == "new Handle: operator delete\n");
  CHECK(layout::findings_of(trace).empty());
}

TEST_CASE("an element that such code has added to a vector may be read") {
  CHECK(layout::findings_of(trace_of("neighbours", "vectors")).empty());
}

TEST_CASE("a deep recursion has as much stack as it does untraced") {
  const Traced traced = run_traced("neighbours", "deep");
  CHECK(traced.outcome.status == 0);
  CHECK(traced.outcome.out == "70000\n");
}

TEST_CASE("a vector is followed in the library's debug mode too") {
  CHECK(labels(trace_of("debug-mode", "unnamed-aggregate"), "crates") ==
        labels(trace_of("births", "unnamed-aggregate"), "crates"));
}

TEST_CASE("a probed program runs and is checked where the address space is limited") {
  const Scratch scratch;
  const std::string file = scratch.path("trace");
  const Outcome outcome =
      run({{"sh", "-c", "ulimit -v 2000000 && exec \"$0\" stale", PROGRAMS "/faults"},
           {"LIFELINE_TRACE=" + file}});
  CHECK(outcome.status == 0);
  CHECK(contains(read_file(file), R"("fault":"dead")"));
}

}  // namespace
}  // namespace lifeline::test
