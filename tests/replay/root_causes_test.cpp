#include "replay/small_trace.hpp"

namespace lifeline::test {
namespace {

doctest::String only_story(const std::string& events) {
  return only_finding_of(trace_of(events)).message.c_str();
}

const std::string kPoster =
    allocation(1, "char[16]", 3) +
    R"({'event':'object','id':2,'type':'Poster','name':'a','origin':'variable','storage':'stack'}
       {'event':'appear','id':2,'line':10}
       {'event':'field','id':2,'field':0,'name':'text','link':'pointer','target':1}
       {'event':'object','id':3,'type':'Poster','name':'b','origin':'variable','storage':'stack'}
    )";

/// `copy` gives b the pointer of a. Then b's destructor frees the buffer.
std::string after_copy(const std::string& copy) {
  return kPoster + copy + "\n{'event':'begin','step':'destructor','id':3,'line':12}\n" +
         deletion(1, 4) + "{'event':'end'}\n";
}

const std::string kHasPointer =
    "\n{'event':'field','id':3,'field':0,'name':'text','link':'pointer','target':1}";
const std::string kFreesAgain =
    "{'event':'begin','step':'destructor','id':2,'line':13}\n{'event':'free','id':1,'line':4}\n{'"
    "event':'end'}";

std::string copy_step(const std::string& keys) {
  return "{'event':'begin','id':3,'source':2,'form':'copy','line':11," + keys + R"(}
      {'event':'field','id':3,'field':0,'name':'text','link':'pointer','value':'?'}
      {'event':'set','id':3,'field':0,'target':1}
      {'event':'end'})";
}

TEST_CASE("a shallow copy is named with its line, both owners and the buffer") {
  for (const std::string& copy :
       {"{'event':'appear','id':3,'source':2,'line':11}" + kHasPointer,
        copy_step("'step':'constructor','implicit':true"),
        "{'event':'appear','id':3,'line':9}\n" + copy_step("'step':'assign','trivial':true")}) {
    const doctest::String story = only_story(after_copy(copy) + kFreesAgain);
    CHECK(story == Contains("a shallow copy of `a` at line 11"));
    CHECK(story == Contains("both own new char[16]"));
    CHECK(story == Contains("destructor of `b` frees it at line 4"));
    CHECK(story == Contains("rule of three"));
  }
  CHECK(only_story(after_copy("{'event':'appear','id':3,'source':2,'line':11}" + kHasPointer) +
                   "{'event':'misuse','fault':'dead','access':'read','id':1,'line':13}") ==
        Contains("rule of three"));
}

TEST_CASE("a pointer that the program shared by its own code is no shallow copy") {
  CHECK(only_story(after_copy("{'event':'appear','id':3,'line':11}" + kHasPointer) + kFreesAgain) !=
        Contains("both own"));
}

TEST_CASE("a copy or a move that the program wrote is named if it leaves two owners") {
  std::string copy = copy_step("'step':'constructor'");
  CHECK(only_story(after_copy(copy) + kFreesAgain) ==
        Contains(
            "`a` is copied to `b` at line 11: the copy constructor of Poster takes the pointer"));
  copy.replace(copy.find("copy"), 4, "move");
  CHECK(only_story(after_copy(copy) + kFreesAgain) == Contains("source's `text` to nullptr"));
}

TEST_CASE("a shallow copy is one finding, whatever follows from it") {
  CHECK(summary_of(
            trace_of(after_copy("{'event':'appear','id':3,'source':2,'line':11}" + kHasPointer) +
                     "{'event':'misuse','fault':'dead','id':1,'line':6}\n" + kFreesAgain)) ==
        Texts{"use-after-free 6 x1"});
  CHECK(summary_of(trace_of(after_copy(allocation(4, "char[8]", 3) +
                                       R"({'event':'appear','id':3,'line':9}
      {'event':'field','id':3,'field':0,'name':'text','link':'pointer','target':4}
      {'event':'begin','step':'assign','id':3,'source':2,'trivial':true,'line':11}
      {'event':'set','id':3,'field':0,'target':1,'line':11}
      {'event':'end'})") + kFreesAgain)) == Texts{"double-free 4 x1"});
}

TEST_CASE("two smart pointers that each own one object are both named") {
  CHECK(only_story(allocation(1, "Egg", 3) +
                   R"({'event':'variable','variable':1,'name':'a','link':'shared_ptr','target':1}
      {'event':'variable','variable':2,'name':'b','link':'shared_ptr','target':1}
      {'event':'variable','variable':2,'value':'destroyed'}
      {'event':'begin','step':'free-instance','id':1,'cause':'last-owner','line':7}
      {'event':'expire','id':1,'cause':'free'}
      {'event':'end'}
      {'event':'variable','variable':1,'value':'destroyed'}
      {'event':'free','id':1,'line':7})") == Contains("`a` and `b` each own new Egg"));
}

TEST_CASE("a leak from a constructor that threw says that the destructor never ran") {
  CHECK(
      only_story(R"({'event':'object','id':2,'type':'Box','name':'box','origin':'variable'}
      {'event':'begin','step':'constructor','id':2,'line':9}
      )" + allocation(1, "Egg", 4) +
                 R"({'event':'field','id':2,'field':0,'name':'egg','link':'pointer','target':1}
      {'event':'throw','type':'int','line':5}
      {'event':'end','unwound':true}
      {'event':'catch','line':9})") ==
      Contains(
          "Box threw at line 5 while `box.egg` pointed to it, so the destructor of Box never ran"));
}

TEST_CASE("a self-assignment is named only if the object is its own source") {
  const auto assigning = [](const std::string& source) {
    return only_story(kPoster + "{'event':'begin','step':'assign','id':2,'line':14,'source':" +
                      source + "}\n" + deletion(1, 6) +
                      "{'event':'misuse','fault':'dead','access':'read','id':1,'through':'o.text','"
                      "line':7}\n{'event':'end'}");
  };
  CHECK(assigning("2") == Contains("`a` is assigned to itself at line 14"));
  CHECK(assigning("2") == Contains("reads it through `o.text` at line 7"));
  CHECK(assigning("3") != Contains("itself"));
}

TEST_CASE("a leak names the line where the last pointer was lost, if the trace shows it") {
  const std::string start =
      allocation(1, "Egg", 3) +
      "{'event':'variable','variable':1,'name':'egg','link':'pointer','target':1}\n";
  const std::string overwrites = "{'event':'variable','variable':1,'value':'null','line':5}\n";
  const std::string shares =
      "{'event':'variable','variable':2,'name':'spare','link':'pointer','target':1}\n";
  CHECK(only_story(start + overwrites) == Contains("`egg`, is overwritten at line 5"));
  CHECK(only_story(start + shares + overwrites + "{'event':'forget','variable':2,'line':8}") ==
        Contains("`spare`, goes out of scope at line 8"));
  CHECK(only_story(start + overwrites + "{'event':'dropped','id':1,'name':'eggs','line':7}") ==
        Contains("was in `eggs`, and went at line 7"));
  CHECK(only_story(start + allocation(2, "Box", 4) +
                   "{'event':'field','id':2,'field':0,'name':'egg','link':'pointer','target':1}\n" +
                   overwrites + deletion(2, 6)) ==
        Contains("new Box.egg, ends with its object at line 6"));
  const std::string shared = start + shares + overwrites;
  for (const std::string unknown : {"", "{'event':'forget','variable':2}"}) {
    CHECK(only_story(shared + unknown) == Contains("Nothing points to it when the program ends"));
  }
}

}  // namespace
}  // namespace lifeline::test
