#include <doctest/doctest.h>

#include "plain/traced.hpp"

namespace lifeline::test {
namespace {

using replay::Trace;

TEST_CASE("what fills braces or a lambda is on the line of its statement") {
  const Trace trace = trace_of("unseen", "braces");
  CHECK(contains(code_of(trace, "temporary: constructor"), "// lists"));
  CHECK(contains(code_of(trace, "temporary#2.model: copy constructor from model"), "// captures"));
  CHECK(contains(code_of(trace, "pair.second: constructor"), "// returns"));
}

TEST_CASE("an unnamed lambda is there before it is moved from") {
  const Trace trace = trace_of("unseen", "braces");
  CHECK(step_labelled(trace, "temporary#2: made without a call") <
        step_labelled(trace, "function(lambda): implicit move constructor from temporary#2"));
}

TEST_CASE("an object from new has its type although nothing writes to it") {
  CHECK(labels(trace_of("unseen", "unwritten"), "new Lamp: ") ==
        "new Lamp: operator new\nnew Lamp: destructor\nnew Lamp: operator delete\n");
}

TEST_CASE("an element ends because its container does") {
  CHECK(contains(caption_of(trace_of("unseen", "braces"), "row[0]: destructor"),
                 "the std::vector that holds it is being destroyed"));
}

TEST_CASE("each throw is recorded once, with its type and line, wherever it comes from") {
  const Trace trace = trace_of("unseen", "throws");
  CHECK(labels(trace, "throw ") ==
        "throw std::invalid_argument\nthrow (anonymous namespace)::Own\n");
  CHECK(contains(code_of(trace, "throw std::invalid_argument"), "// converts"));
  CHECK(trace.exceptions.at(0).message == "stoi");
  CHECK(trace.exceptions.at(1).message == "own");
  CHECK(labels(trace, "what") == "");
}

TEST_CASE("a move takes the value before it clears its source") {
  CHECK(labels(trace_of("unseen", "moving"), "coins") ==
        "old.coins = 12\nfresh.coins = 12\nold.coins = 0\n");
}

TEST_CASE("a defaulted constructor is called so, and sets the members when delegated to") {
  const Trace trace = trace_of("unseen", "defaulted");
  CHECK(step_labelled(trace, "cart: delegates to defaulted default constructor") <
        step_labelled(trace, "cart.load = null"));
}

TEST_CASE("a variable is a new object in each round only if it is declared in the loop") {
  const Trace trace = trace_of("unseen", "loops");
  CHECK(labels(trace, "made") ==
        "each: made without a call\neach#2: made without a call\nonce: made without a call\n");
  CHECK(labels(trace, "each.x") == "");
}

TEST_CASE("a capture by reference leads to its object") {
  CHECK(labels(trace_of("unseen", "borrowing"), "→") == "spend.purse → purse\n");
}

}  // namespace
}  // namespace lifeline::test
