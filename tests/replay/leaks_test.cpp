#include "layout/caption.hpp"
#include "layout/label.hpp"
#include "layout/unchecked.hpp"
#include "replay/small_trace.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("the leaks of one line and type are one finding with a count") {
  CHECK(summary_of(trace_of(allocation(1, "int", 4) + allocation(2, "int", 4) +
                            allocation(3, "Egg", 4) + allocation(4, "int", 5))) ==
        Texts{"leak 4 x2", "leak 4 x1", "leak 5 x1"});
}

TEST_CASE("leaked arrays of one element type from one line are one finding") {
  CHECK(summary_of(trace_of(allocation(1, "int[2]", 4) + allocation(2, "int[4]", 4) +
                            allocation(3, "char[4]", 4))) == Texts{"leak 4 x2", "leak 4 x1"});
}

TEST_CASE("a long list of what is lost with a root ends in a count") {
  std::string events = allocation(1, "Node", 3);
  for (int id = 2; id <= 31; ++id) {
    events +=
        allocation(id, "Node", 4) + "{'event':'link','id':1,'target':" + std::to_string(id) + "}\n";
  }
  const layout::Finding finding = only_finding_of(trace_of(events));
  CHECK(finding.message.c_str() == Contains("the 30 objects under it"));
  REQUIRE(finding.parts.size() == 12);
  CHECK(finding.parts.back() == "and 19 more");
}

TEST_CASE("a cycle is found through a container") {
  const layout::Finding finding = only_finding_of(
      trace_of(allocation(1, "Dir", 6) + allocation(2, "Dir", 7) +
               R"({'event':'field','id':2,'field':0,'name':'parent','link':'shared_ptr','target':1}
         {'event':'link','id':1,'target':2,'name':'kids[\'sub\']','link':'shared_ptr'})"));
  CHECK(finding.kind == "cycle");
  CHECK(finding.parts == Texts{R"(new Dir#2, made at line 7, is owned by new Dir.kids["sub"])",
                               "new Dir, made at line 6, is owned by new Dir#2.parent"});
}

TEST_CASE("an allocation with no step leaks, or owns itself, at the line that made it") {
  const std::string lost =
      R"({'event':'object','id':1,'type':'std::function<void()>','name':'new function','origin':'allocation'}
         {'event':'lost','id':1,'line':5}
      )";
  const replay::Trace leak = trace_of(lost);
  CHECK(summary_of(leak) == Texts{"leak 5 x1"});
  CHECK(layout::caption(leak, leak.last()) ==
        "The program ends, and new function was never freed.");
  const replay::Trace ring =
      trace_of(lost + "{'event':'link','id':1,'target':1,'link':'shared_ptr'}");
  CHECK(summary_of(ring) == Texts{"cycle 5 x1"});
  CHECK(only_finding_of(ring).message.c_str() == Contains("capture a std::weak_ptr"));
}

TEST_CASE("what is stored through a dead pointer is no leak as well") {
  CHECK(summary_of(trace_of(allocation(1, "Egg", 9) +
                            "{'event':'misuse','fault':'dead','access':'write','line':9}")) ==
        Texts{"use-after-free 9 x1"});
}

TEST_CASE("storage from malloc is told in C's terms") {
  const std::string made = allocation(1, "Node", 3, "malloc");
  const std::string freed = deletion(1, 4, ",'allocator':'free'");
  const auto story = [](const std::string& events) {
    return doctest::String(only_finding_of(trace_of(events)).message.c_str());
  };
  const replay::Trace correct = trace_of(made + freed);
  CHECK(layout::step_label(correct, 2) == "malloc Node: malloc");
  CHECK(layout::step_label(correct, 4) == "malloc Node: free");
  CHECK(layout::caption(correct, 4).c_str() == Contains("runs no destructor"));
  CHECK(story(made) == Contains("is never freed"));
  CHECK(story(made + freed + "{'event':'free','id':1,'line':5}") ==
        Contains("freed at line 4. It is freed again at line 5"));
  CHECK(story(made + deletion(1, 4, ",'mismatched':true")) ==
        Contains("made with malloc at line 3, and is given to delete"));
  CHECK(story(allocation(1, "Node", 3) + deletion(1, 4, ",'mismatched':true,'allocator':'free'")) ==
        Contains("made with new at line 3, and is given to free"));
}

TEST_CASE("what was not checked is said, and nothing else") {
  const std::string egg = allocation(1, "Egg", 3);
  const std::string_view unsearched = "{'event':'exit','status':0}";
  const auto only_gap = [](const replay::Trace& trace) {
    const Texts gaps = layout::unchecked_in(trace);
    REQUIRE(gaps.size() == 1);
    return doctest::String(gaps[0].c_str());
  };
  CHECK(layout::unchecked_in(trace_of(egg + "{'event':'note','text':'Hello'}")).empty());
  CHECK(layout::unchecked_in(trace_of(egg + deletion(1, 4), unsearched)).empty());
  CHECK(only_gap(trace_of(egg, unsearched)) == Contains("Leaks were not checked"));
  CHECK(only_gap(trace_of(egg, "")) == Contains("the trace stops"));
  CHECK(only_gap(trace_of(egg + "{'event':'call','function':'work','thread':1}")) ==
        Contains("another thread"));
  CHECK(only_gap(trace_of(
            egg + "{'event':'language','name':'pascal'}\n{'event':'call','function':'Quit'}")) ==
        Contains("inside a routine"));
  CHECK(only_gap(trace_of("{'event':'note','text':'Off.','unchecked':true,'unprobed':true}")) ==
        Contains("The probe was off"));
  CHECK(only_gap(trace_of("{'event':'note','text':'Fibers were not checked.','unchecked':true}")) ==
        "Fibers were not checked.");
}

}  // namespace
}  // namespace lifeline::test
