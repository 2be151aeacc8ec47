#include "layout/caption.hpp"
#include "layout/label.hpp"
#include "replay/small_trace.hpp"

namespace lifeline::test {
namespace {

/// Steps 1 and 2: main starts, and the Circle c appears. The Shape s and the Circle d are to come.
const std::string kShapes =
    R"({'event':'object','id':1,'type':'Circle','name':'c','origin':'variable'}
    {'event':'appear','id':1}
    {'event':'field','id':1,'field':0,'name':'name','value':'1'}
    {'event':'object','id':2,'type':'Shape','name':'s','origin':'variable'}
    {'event':'object','id':3,'type':'Circle','name':'d','origin':'variable'}
)";

std::string label_of(const std::string& event) {
  return layout::step_label(trace_of(kShapes + event), 3);
}

TEST_CASE("a copy with no call is shown as a copy") {
  CHECK(label_of("{'event':'appear','id':3,'source':1}") == "d: trivial copy of c");
  CHECK(label_of("{'event':'appear','id':3,'late':true}") == "d: first seen; made earlier");
  CHECK(label_of(
            "{'event':'begin','step':'assign','id':3,'source':1,'form':'copy','trivial':true}") ==
        "d: trivial copy assignment from c");
}

TEST_CASE("slicing is named, and the copy of a base inside a whole copy is not") {
  const std::string copies = "{'event':'begin','source':1,'form':'copy','class':'Shape',";
  for (const std::string& event :
       {copies + "'step':'constructor','id':2}", copies + "'step':'assign','id':3}",
        std::string("{'event':'appear','id':2,'source':1,'class':'Shape'}")}) {
    CHECK(label_of(event).ends_with("only the Shape part of c"));
    CHECK(layout::caption(trace_of(kShapes + event), 3).c_str() == Contains("slicing"));
  }
  CHECK(label_of(copies + "'step':'constructor','id':3,'cause':'inherited'}") ==
        "d: copy constructor (Shape) from c");
}

TEST_CASE("an object is moved from until it gets a new value or ends, and that is no finding") {
  const std::string moves =
      kShapes + R"({'event':'begin','step':'constructor','id':3,'source':1,'form':'move'}
      {'event':'set','id':1,'field':0,'value':'0'}
      {'event':'end'}
      {'event':'call','function':'Circle::area','id':1}
      {'event':'return'}
  )";
  const auto state_after = [&](const std::string& events) {
    const replay::Trace trace = trace_of(moves + events, "");
    CHECK(layout::findings_of(trace).empty());
    CHECK(layout::state_of(trace, trace.objects[0], 3).name == "alive");
    CHECK(layout::state_of(trace, trace.objects[0], 5).name == "moved from");
    return std::string(layout::state_of(trace, trace.objects[0], trace.last()).name);
  };
  CHECK(state_after("") == "moved from");
  CHECK(state_after("{'event':'set','id':1,'field':0,'value':'2'}") == "alive");
  CHECK(state_after(
            "{'event':'begin','step':'assign','id':1,'source':3,'form':'copy'}\n{'event':'end'}") ==
        "alive");
  CHECK(state_after("{'event':'begin','step':'destructor','id':1}\n{'event':'end'}") ==
        "destroyed");
}

}  // namespace
}  // namespace lifeline::test
