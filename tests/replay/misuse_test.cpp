#include "layout/caption.hpp"
#include "layout/marks.hpp"
#include "layout/outline.hpp"
#include "replay/small_trace.hpp"

namespace lifeline::test {
namespace {

std::string misuse(const std::string& keys, int line = 9) {
  return "{'event':'misuse','line':" + std::to_string(line) + "," + keys + "}\n";
}

doctest::String story_for(const std::string& keys) {
  return only_finding_of(trace_of(misuse(keys))).message.c_str();
}

const std::string kDeadLogger = allocation(1, "Logger", 3) + deletion(1, 5);
const std::string kReadsLogger = misuse("'fault':'dead','access':'read','through':'o','id':1");
const std::string kCallsLogger =
    "{'event':'call','function':'Logger::notify','id':1,'line':9}\n{'event':'body','line':2}\n";
const std::string kReturns = "{'event':'return'}\n";

TEST_CASE("a misuse is a step with a label, a caption and a mark in its object's lane") {
  const replay::Trace trace =
      trace_of(
          R"({'event':'object','id':1,'type':'Player','name':'team[0]','origin':'element'}
         {'event':'appear','id':1,'line':12}
         {'event':'expire','id':1,'cause':'growth','line':14}
      )" + misuse("'fault':'dead','access':'read','through':'captain','id':1,'member':'goals',"
                  "'contents':true,'name':'team','cause':'growth','ended_line':14,"
                  "'ended_via':'std::vector::push_back'",
                  15));
  const layout::Row row = layout::row_of(trace, 4);
  CHECK(row.text == "reads team[0].goals through captain, after its end");
  CHECK(row.tone == layout::Tone::bad);
  CHECK(row.place.line == 15);
  CHECK(layout::caption(trace, 4).c_str() == Contains("`team[0].goals` through `captain`"));
  const layout::Lane lane = layout::lay_out_timeline(trace, trace.last()).lanes.at(1);
  REQUIRE(lane.marks.back().step == 4);
  CHECK(layout::style_of(trace, lane, lane.marks.back()).tone == layout::Tone::bad);
  CHECK(only_finding_of(trace).message.c_str() ==
        Contains("push_back at line 14 made `team` grow"));
}

TEST_CASE("each fault has its kind of finding, and a whole story with no other key") {
  const std::vector<std::pair<std::string, std::string>> kinds = {
      {"dead", "use-after-free"},
      {"unbuilt", "use-before-construction"},
      {"null", "null-use"},
      {"bounds", "out-of-bounds"},
      {"freed-twice", "double-free"},
      {"not-allocated", "invalid-free"},
      {"wrong-deallocator", "invalid-free"}};
  for (const auto& [fault, kind] : kinds) {
    const layout::Finding finding =
        only_finding_of(trace_of("{'event':'misuse','fault':'" + fault + "'}"));
    INFO(finding.message);
    CHECK(finding.kind == kind);
    CHECK(finding.message.starts_with("The program "));
    CHECK(finding.message.ends_with('.'));
    for (const char* hole : {"  ", " ,", " .", "``", "line"})
      CHECK(finding.message.find(hole) == std::string::npos);
  }
}

TEST_CASE("a fault of the future is passed over, and a misuse with none is damage") {
  CHECK(trace_of(misuse("'fault':'racy'")).last() == 2);
  CHECK_THROWS_WITH(trace_of("{'event':'misuse'}"),
                    Contains(R"(trace:3: "misuse" without "fault")"));
}

TEST_CASE("a story names the death and the fix for that very situation") {
  struct Case {
    std::string keys;
    const char* death;
    const char* fix;
  };
  const std::vector<Case> cases = {
      {"'fault':'dead','through':'text','through_kind':'view','contents':true,'origin':'temporary',"
       "'type':'std::basic_string','cause':'statement-end','ended_line':8",
       "The temporary std::string ended with its statement at line 8", "A view owns nothing"},
      {"'fault':'dead','through':'order','through_kind':'iterator','contents':true,'name':'orders',"
       "'cause':'library','ended_via':'std::map::erase','ended_line':8",
       "The erase at line 8 removed it from `orders`", "`order = orders.erase(order)`"},
      {"'fault':'dead','name':'total','storage':'stack','returned':'sum','ended_line':4",
       "`total` belonged to a call of sum", "leave its function"},
      {"'fault':'dead','name':'n','through_kind':'capture','cause':'scope-exit','ended_line':4",
       "`n` ended with its block at line 4", "capture by value"},
      {"'fault':'dead','name':'m','cause':'scope-exit','thread':1", "`m` ended with its block.",
       "Join the thread"},
      {"'fault':'dead','through_kind':'capture','contents':true,'type':'std::function','name':'f',"
       "'cause':'library','ended_via':'std::function::operator=','ended_line':8",
       "The assignment to `f` at line 8", "captures end with its closure"},
      {"'fault':'dead','name':'log','cause':'program-end'", "`log` is a static", "reverse order"},
      {"'fault':'null','access':'call','function':'Job::run','through':'job','emptied':'move','"
       "ended_line':8",
       "`job` was moved from at line 8", "before the move"},
      {"'fault':'unbuilt','name':'card','member':'text','via':'std::basic_string::size'",
       "`card.text` (in std::string::size)", "Declare `text` before"},
      {"'fault':'unbuilt','name':'rate','storage':'static'", "no fixed order", "static local"},
      {"'fault':'unbuilt','through':'p','unset':true", "`p`, which has never been given",
       "nullptr"},
      {"'fault':'bounds','access':'write','name':'new "
       "int[7]','offset':28,'size':28,'element_size':4",
       "writes to element 7 of new int[7], although it has only 7 elements",
       "keep the index below the size"},
      {"'fault':'bounds','name':'v','offset':4,'before':true,'element_size':4", "element -1 of `v`",
       "below zero"},
      {"'fault':'bounds','name':'v','contents':true,'offset':0,'size':0,'element_size':4",
       "it is empty", "empty()"},
      {"'fault':'bounds','name':'v','contents':true,'reserved':true", "within its capacity",
       "resize"},
      {"'fault':'bounds','end':true,'contents':true,'name':'m','offset':72,'size':48",
       "follows an iterator of `m`, although it equals end()", "Compare an iterator with end()"},
      {"'fault':'null','end':true,'through':'it','through_kind':'iterator'",
       "follows the iterator `it`", "find"},
      {"'fault':'dead','cause':'free','ended_via':'realloc','ended_line':6",
       "The realloc at line 6", "pointer that realloc returns"},
      {"'fault':'dead','cause':'library','ended_via':'fclose','ended_line':6",
       "The fclose at line 6 closed", "Close a file only once"},
      {"'fault':'dead','cause':'library','ended_via':'getline'", "The getline replaced",
       "before you read the next"},
      {"'fault':'dead','cause':'library','ended_via':'free','ended_line':6", "was freed at line 6",
       "Free it only after"},
      {"'fault':'dead','cause':'handled','ended_line':6", "its catch block", "inside the catch"},
      {"'fault':'bounds','access':'read','via':'std::operator<<','type':'char[4]','name':'buf'",
       "`buf`", "read up to its terminating"},
      {"'fault':'bounds','access':'write','via':'strcpy'", "in strcpy", "strlen + 1"},
      {"'fault':'unbuilt','name':'d','member':'n'", "`d.n`", "A base class is built before"},
      {"'fault':'dead','through':'it','through_kind':'iterator','contents':true,'name':'d',"
       "'cause':'library','ended_via':'std::deque::push_back'",
       "uses the iterator `it` of `d`, after it has become invalid", "again after the change"},
      {"'fault':'dead','name':'new char[3]','member':'[0]'", "element 0 of new char[3]",
       "last use"},
  };
  for (const Case& each : cases) {
    CHECK(story_for(each.keys) == Contains("At line 9 the program"));
    CHECK(story_for(each.keys) == Contains(each.death));
    CHECK(story_for(each.keys) == Contains(each.fix));
  }
}

TEST_CASE("reading the link of a deleted node is told as such, and loses the rest of the list") {
  const layout::Finding finding = only_finding_of(
      trace_of(allocation(1, "Node", 3) + allocation(2, "Node", 4) +
               "{'event':'field','id':2,'field':0,'name':'rest','link':'pointer','target':1}\n" +
               deletion(2, 6) +
               misuse("'fault':'dead','access':'read','id':2,'member':'rest','through':'node'")));
  CHECK(finding.message.c_str() == Contains("new Node#2 was made at line 4 and deleted at line 6"));
  CHECK(finding.message.c_str() == Contains("Copy `node->rest` into a variable before the delete"));
}

TEST_CASE("a member read too early in a static is a matter of member order") {
  const layout::Finding finding = only_finding_of(trace_of(
      R"({'event':'object','id':1,'type':'Desk','name':'desk','origin':'variable','storage':'static'}
         {'event':'object','id':2,'type':'Card','name':'card','origin':'member','owner':1}
         {'event':'begin','step':'constructor','id':2}
         {'event':'field','id':2,'field':0,'name':'text','value':'?'}
      )" +
      misuse("'fault':'unbuilt','access':'read','id':2,'member':'text'")));
  CHECK(finding.message.c_str() == Contains("reads `desk.card.text`"));
  CHECK(finding.message.c_str() == Contains("Declare `text` before"));
}

TEST_CASE("a misuse of an instance is advised in the library's terms") {
  const replay::Trace trace = trace_of(
      R"({'event':'object','id':1,'type':'Dog','name':'dog','kind':'instance','storage':'heap'}
         {'event':'gone','id':1}
      )" +
      misuse(
          "'fault':'dead','access':'write','id':1,'member':'legs','cause':'free','ended_line':7"));
  CHECK(only_finding_of(trace).message.c_str() == Contains("`dog` was freed at line 7"));
  CHECK(only_finding_of(trace).message.c_str() == Contains("free_and_nil"));
}

TEST_CASE("a call on a dead object is one finding with the misuse before it or inside it") {
  const std::string inside = misuse("'fault':'dead','access':'read','through':'this','id':1", 2);
  const replay::Trace before =
      trace_of(kDeadLogger + kReadsLogger + kCallsLogger + inside + kReturns);
  CHECK(summary_of(before) == Texts{"use-after-free 9 x1"});
  CHECK(only_finding_of(before).message.c_str() ==
        Contains("calls Logger::notify on new Logger through `o`"));
  const replay::Trace within = trace_of(kDeadLogger + kCallsLogger + inside + kReturns);
  CHECK(summary_of(within) == Texts{"use-after-free 9 x1"});
  CHECK(only_finding_of(within).message.find("`this`") == std::string::npos);
}

TEST_CASE("a second delete is a double free, although it reads the object first") {
  CHECK(
      summary_of(trace_of(kDeadLogger + kReadsLogger + kReadsLogger +
                          "{'event':'begin','step':'destructor','id':1,'line':9}\n{'event':'end'}\n"
                          "{'event':'free','id':1,'line':9}")) == Texts{"double-free 9 x1"});
  CHECK(summary_of(trace_of(misuse("'fault':'dead'") + misuse("'fault':'freed-twice'"))) ==
        Texts{"double-free 9 x1"});
}

TEST_CASE("nothing inside a call through null is another finding") {
  CHECK(summary_of(trace_of(misuse("'fault':'null','access':'call'") +
                            "{'event':'call','function':'Job::run','line':9}\n" +
                            misuse("'fault':'null','access':'read'", 2) + kReturns)) ==
        Texts{"null-use 9 x1"});
}

TEST_CASE("a crash or a limit after a misuse is its symptom, but only if it can be") {
  const std::string_view crash = "{'event':'exit','signal':11}";
  const std::string_view limit = "{'event':'exit','limit':'time'}";
  CHECK(summary_of(trace_of(misuse("'fault':'null'"), crash)) == Texts{"null-use 9 x1"});
  CHECK(summary_of(trace_of(misuse("'fault':'dead'"), limit)) == Texts{"use-after-free 9 x1"});
  CHECK(summary_of(trace_of(misuse("'fault':'bounds'"), limit)) ==
        Texts{"out-of-bounds 9 x1", "timeout 9 x1"});
  const auto throwing = [](const std::string& type) {
    return summary_of(trace_of(misuse("'fault':'dead'") + "{'event':'throw','line':10,'type':'" +
                                   type + "'}\n{'event':'terminate'}",
                               "{'event':'exit','signal':6}"));
  };
  CHECK(throwing("std::length_error") == Texts{"use-after-free 9 x1"});
  CHECK(throwing("OutOfTea") == Texts{"use-after-free 9 x1", "crash 10 x1"});
}

TEST_CASE("a crash after an object that was not recycled is a finding of its own") {
  CHECK(summary_of(trace_of(R"({'event':'store','store':1,'kind':'factory'}
      {'event':'object','id':1,'kind':'instance','placing':'factory'}
      {'event':'memory','store':1,'move':'unrecycled','id':1,'line':4})",
                            "{'event':'exit','signal':11}")) ==
        Texts{"unrecycled 4 x1", "crash 4 x1"});
}

TEST_CASE("repeats from one line, and later uses of one dead object, are counted") {
  const std::string bounds = misuse("'fault':'bounds'");
  const replay::Trace trace = trace_of(bounds + bounds + misuse("'fault':'bounds'", 10) +
                                       R"({'event':'repeats','fault':'bounds','line':9,'count':5}
                                          {'event':'repeats','fault':'bounds','line':9,'count':40})");
  CHECK(summary_of(trace) == Texts{"out-of-bounds 9 x42", "out-of-bounds 10 x1"});
  CHECK(layout::findings_of(trace)[0].message.c_str() == Contains("42 times"));
  CHECK(summary_of(trace_of(kDeadLogger + kReadsLogger + misuse("'fault':'dead','id':1", 10))) ==
        Texts{"use-after-free 9 x2"});
  // The second call's misuse is no step, and is among the repeats.
  CHECK(summary_of(trace_of(kDeadLogger + kReadsLogger + kCallsLogger + kReturns + kCallsLogger +
                            kReturns + "{'event':'repeats','fault':'dead','line':9,'count':1}")) ==
        Texts{"use-after-free 9 x2"});
}

TEST_CASE("a crash stands at the line where the signal came, if the trace has it") {
  const std::string_view crash = "{'event':'exit','signal':11}";
  const std::string output = "{'event':'output','text':'a','line':2}";
  const replay::Trace trace = trace_of(output + "\n{'event':'signal','line':3}", crash);
  CHECK(summary_of(trace) == Texts{"crash 3 x1"});
  CHECK(only_finding_of(trace).message.c_str() == Contains(") at line 3."));
  CHECK(only_finding_of(trace_of(output, crash)).message.c_str() ==
        Contains("last seen at line 2"));
}

TEST_CASE("the advice on an overrun speaks of a loop or of parentheses only if the code has them") {
  const auto story = [](const std::string& code, const std::string& keys) -> doctest::String {
    return only_finding_of(
               trace_of(
                   "{'event':'source','text':'" + code + "'}\n" +
                   misuse("'fault':'bounds','offset':4,'size':4,'element_size':4,'made_line':1," +
                              keys,
                          1)))
        .message.c_str();
  };
  CHECK(story("for (int i = 0; i <= 1; ++i) a[i] = 0;", "'name':'a'") ==
        Contains("< in place of <="));
  CHECK(story("a[1] = 0;", "'name':'a'") != Contains("loop"));
  CHECK(story("(new int(10))[1] = 0;", "'name':'new int','type':'int'") ==
        Contains("`new int[10]`"));
  CHECK(story("", "'name':'new int','type':'int'") == Contains("`new int[n]`"));
}

TEST_CASE("the overruns of one storage are one finding") {
  const std::string keys = "'fault':'bounds','name':'a','made_line':";
  CHECK(
      summary_of(trace_of(misuse(keys + "1", 7) + misuse(keys + "1", 8) + misuse(keys + "2", 9))) ==
      Texts{"out-of-bounds 7 x2", "out-of-bounds 9 x1"});
}

TEST_CASE("a lambda's this and a coroutine's reference parameter have advice of their own") {
  const std::string dead =
      "'fault':'dead','origin':'temporary','cause':'statement-end','ended_line':6";
  const auto story = [](const std::string& events) -> doctest::String {
    return only_finding_of(trace_of(events + kReturns)).message.c_str();
  };
  CHECK(story("{'event':'call','function':'lambda'}\n" + misuse(dead + ",'through':'this'")) ==
        Contains("captures `this`"));
  const std::string resumes = "{'event':'call','function':'chars','resumed':true}\n" + misuse(dead);
  CHECK(story("{'event':'call','function':'chars','line':6}\n" + kReturns + resumes) ==
        Contains("parameter by value"));
  CHECK(story(resumes) != Contains("parameter"));
}

TEST_CASE("what a sentence has between two backquotes is code") {
  const std::vector<layout::Run> runs = layout::runs_of("`a` holds '`'");
  REQUIRE(runs.size() == 2);
  CHECK(runs[0].text == "a");
  CHECK(runs[0].emphasis == layout::Emphasis::code);
  CHECK(runs[1].text == " holds '`'");
}

TEST_CASE("the words on a life keep clear of its first mark, and say when it is moved from") {
  const replay::Trace trace = trace_of(
      R"({'event':'object','id':1,'type':'Box','name':'a','origin':'variable'}
         {'event':'appear','id':1}
         {'event':'object','id':2,'type':'Box','name':'b','origin':'variable'}
         {'event':'begin','step':'constructor','id':2,'form':'move','source':1}
         {'event':'end'})");
  const layout::Lane lane = layout::lay_out_timeline(trace, trace.last()).lanes.at(1);
  const std::vector<layout::LifeLabel> labels = layout::life_labels(trace, lane, lane.alive.at(0));
  REQUIRE(labels.size() == 2);
  CHECK(labels[0].steps.first == 3);
  CHECK(labels[1].steps.first == 4);
  CHECK(labels[1].is_moved_from);
}

}  // namespace
}  // namespace lifeline::test
