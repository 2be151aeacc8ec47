// The short names of things in a trace. Every result is printable.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "layout/tone.hpp"
#include "replay/trace.hpp"

namespace lifeline::layout {

using replay::Index;
using replay::kNone;
using replay::StepNumber;
using replay::Trace;

/// A step of an object's life in its language's words: "new-instance", "operator new", "implicit
/// copy constructor".
std::string step_name(const Trace& trace, const replay::Span& span);

/// "constructor", or "constructor (Animal)" where the code is not the object's own class's and not
/// Object's; "main()"; "try".
std::string span_name(const Trace& trace, const replay::Span& span);

/// The same with its object: "dog: constructor".
std::string span_label(const Trace& trace, const replay::Span& span);

/// The step in a few words, as a row of a printed trace.
std::string step_label(const Trace& trace, StepNumber number);

/// What a field or variable holds at a step: "4", "null", "→ dog", "→ dog (freed)".
std::string value_label(const Trace& trace, replay::Value value, StepNumber number);

/// "use count 2", "use count 1, weak 1"
std::string counts_label(replay::Counts counts);

/// A name from the standard library as a program spells it: "std::string::size" for
/// "std::basic_string::size". It is not yet printable.
std::string everyday_name(std::string_view name);

/// Whether a copy, a move or an assignment takes only a base of its source.
bool is_slicing(const Trace& trace, const replay::Span& span);
bool is_slicing(const Trace& trace, const replay::Appearance& appearance);

/// "dog.name"
std::string field_name(const Trace& trace, const replay::Step& step);

/// "std::runtime_error", or "an exception" where the trace does not have the type.
std::string exception_name(const replay::Exception& exception);

/// "Segmentation fault"
std::string signal_name(int signal);

/// The state of an object that is alive, and has had no new value since a move from it.
inline constexpr std::string_view kMovedFrom = "moved from";

struct State {
  std::string_view name;
  Tone tone;
};

/// "being built", "alive", "moved from", "freed", "never freed" and so on.
State state_of(const Trace& trace, const replay::Object& object, StepNumber number);

/// The steps that one object misses at one place.
struct Skipped {
  Index object;
  bool after;         ///< They were due after the step, not before it.
  std::string steps;  ///< "after-construction, before-destruction"
};
std::vector<Skipped> skipped_at(const Trace& trace, StepNumber number);

/// "skipped for dog: after-construction, before-destruction"
std::string skipped_label(const Trace& trace, const Skipped& skipped);

/// "(fpc)"; empty if no object has a dialect.
std::string dialect_label(const Trace& trace);

/// "line 9", or "car.hpp:9" if the trace has several sources.
std::string place_label(const Trace& trace, replay::Place place);

}  // namespace lifeline::layout
