// What the files of misconceptions share: how a choice is worded, and what to look for in a trace.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <ranges>
#include <span>

#include "course/misconceptions.hpp"
#include "layout/text.hpp"

namespace lifeline::course::guessing {

using replay::Cause;
using replay::Form;
using replay::Index;
using replay::kNone;
using replay::LifeStep;
using replay::Object;
using replay::Phase;
using replay::Span;
using replay::StepKind;
using replay::StepNumber;
using replay::Trace;

/// `text` with a name set as code in place of each "{}". No name is taken for markup.
inline Prose said(std::string_view text, std::initializer_list<std::string_view> names = {}) {
  layout::Paragraph paragraph;
  for (const std::string_view name : names) {
    const std::size_t gap = text.find("{}");
    if (gap > 0) paragraph.runs.push_back({std::string(text.substr(0, gap))});
    paragraph.runs.push_back({layout::printable(name), layout::Emphasis::code});
    text.remove_prefix(gap + 2);
  }
  if (!text.empty()) paragraph.runs.push_back({std::string(text)});
  return {paragraph};
}

inline Prose runs_on(std::string_view step, const Object& object) {
  const bool is_member = step.ends_with("structor") || step.find(' ') != std::string_view::npos;
  return said(is_member ? "The " + std::string(step) + " of {} runs"
                        : "The step " + std::string(step) + " runs on {}",
              {object.name});
}

inline Prose runs_on(std::string_view step, std::string_view level, const Object& object) {
  return said("{}'s " + std::string(step) + " runs on {}", {level, object.name});
}

/// With no "implicit" or "default": the wrong choices have none, and the right must not stand out.
inline std::string_view word_for_choice(const Span& span, const Object& object) {
  if (object.is_cpp() && span.is(LifeStep::assign)) return "assignment operator";
  if (span.form == Form::copy) return "copy constructor";
  return span.form == Form::move ? "move constructor" : name_of(span.life_step);
}

inline Pattern step_of(std::string_view step, const Object& object, std::string_view level = {}) {
  return {std::string(step), std::string(object.name), std::string(level)};
}

/// Gathers the options for one step.
class Guesses {
 public:
  Guesses(const Trace& trace, StepNumber number)
      : trace_(trace), number_(number), step_(trace.step(number)) {}

 protected:
  /// Makes the step the right choice, unless it is no step of a living object: what a dead one
  /// does is undefined, so there is nothing to predict.
  bool offer_life_step(const Span& span, const Object& object) {
    if (span.kind != replay::SpanKind::life_step || object.phases.at(number_) == Phase::gone)
      return false;
    const std::string_view word = word_for_choice(span, object);
    const bool is_by_level = span.is(LifeStep::constructor) || span.is(LifeStep::destructor);
    const bool has_levels = is_by_level && (span.name != object.type || base_of(span) != nullptr);
    options_.right = has_levels ? runs_on(word, span.name, object) : runs_on(word, object);
    return true;
  }

  void wrong(Prose text, std::string_view why, std::optional<Pattern> expected = {}) {
    options_.wrong.push_back({std::move(text), said(why)});
    if (expected) options_.wrong.back().happens = Anchor{*std::move(expected), {}};
  }

  void not_the_step(std::string_view step, const Object& object, std::string_view why) {
    wrong(runs_on(step, object), why, step_of(step, object));
  }

  void not_the_handler() {
    if (step_.exception == kNone) return;
    wrong(said("A handler catches the exception"),
          "A handler starts only when everything between it and the throw has been cleared up.",
          Pattern{"catch"});
  }

  [[nodiscard]] bool is_alive(const Object& object) const {
    return object.phases.at(number_ - 1) == Phase::alive;
  }

  /// Among the first `count` objects; null if none passes the test.
  template <class Test>
  [[nodiscard]] const Object* newest(std::size_t count, Test test) const {
    const auto objects = std::span(trace_.objects).first(count) | std::views::reverse;
    const auto found = std::ranges::find_if(objects, test);
    return found == objects.end() ? nullptr : &*found;
  }

  [[nodiscard]] const Object* newest_leak() const {
    return newest(trace_.objects.size(), [this](const Object& object) {
      return object.storage == "heap" && object.owner == kNone && object.holder == kNone &&
             !object.is_trivial && is_alive(object) && trace_.never_freed(object);
    });
  }

  /// The first span after `span`, and inside `outer`, that passes the test; or null.
  template <class Test>
  [[nodiscard]] const Span* later(const Span& outer, Test test) const {
    for (const Span& other : std::span(trace_.spans).subspan(step_.span + 1)) {
      if (other.first > outer.last) break;
      if (test(other)) return &other;
    }
    return nullptr;
  }

  /// The base's part of the same step.
  [[nodiscard]] const Span* base_of(const Span& span) const {
    return later(span, [&](const Span& other) {
      return other.object == span.object && other.is(span.life_step) &&
             other.cause == Cause::inherited && other.name != span.name;
    });
  }

  [[nodiscard]] bool ever_runs(LifeStep step, Index object) const {
    return std::ranges::any_of(
        trace_.spans, [&](const Span& span) { return span.object == object && span.is(step); });
  }

  void not_immortal(const Object& object, std::string_view why) {
    wrong(said("Nothing: {} lives on until the program frees it", {object.name}), why);
  }

  const Trace& trace_;
  StepNumber number_;
  const replay::Step& step_;
  Options options_;
};

/// For the start of a step or a method of a plain C++ object.
Options plain_options_at(const Trace& trace, StepNumber number);

}  // namespace lifeline::course::guessing
