#include "course/pattern.hpp"

#include <algorithm>
#include <array>

namespace lifeline::course {
namespace {

using replay::Form;
using replay::kNone;
using replay::LifeStep;
using replay::SpanKind;
using replay::Step;
using replay::StepKind;
using replay::Trace;

// In the order of StepKind.
constexpr std::array<std::string_view, 18> kKindWords = {
    "call",      "leave",  "set",    "release", "variable", "free",   "throw", "catch",  "replace",
    "terminate", "output", "appear", "expire",  "count",    "memory", "hold",  "misuse", "exit"};
static_assert(kKindWords.size() == static_cast<std::size_t>(StepKind::exit) + 1);

/// A narrower word for some of C++'s constructors or assignments.
struct FormWord {
  std::string_view word;
  LifeStep step;
  Form form;
};
constexpr std::array<FormWord, 6> kFormWords = {{
    {"default-constructor", LifeStep::constructor, Form::by_default},
    {"value-constructor", LifeStep::constructor, Form::value},
    {"copy-constructor", LifeStep::constructor, Form::copy},
    {"move-constructor", LifeStep::constructor, Form::move},
    {"copy-assignment", LifeStep::assign, Form::copy},
    {"move-assignment", LifeStep::assign, Form::move},
}};

std::string_view word_for(const Trace& trace, const Step& step) {
  if (step.kind == StepKind::enter) {
    const replay::Span& span = trace.spans[step.span];
    if (span.kind == SpanKind::life_step) return name_of(span.life_step);
    if (span.kind != SpanKind::function) return span.name;
  }
  return kKindWords.at(static_cast<std::size_t>(step.kind));
}

std::string_view name_in(const Trace& trace, const Step& step) {
  switch (step.kind) {
    case StepKind::enter:
    case StepKind::leave: return trace.spans[step.span].name;
    case StepKind::set:
    case StepKind::release: return trace.objects[step.object].fields[step.detail].name;
    case StepKind::appear:
    case StepKind::expire:
    case StepKind::count: return trace.objects[step.object].type;
    case StepKind::memory: return trace.stores[trace.moves[step.detail].store].type;
    case StepKind::hold: return trace.name_of(trace.holds[step.detail].holder);
    case StepKind::misuse: return trace.misuses[step.detail].through;
    case StepKind::variable: return trace.variables[step.detail].name;
    case StepKind::thrown:
    case StepKind::caught:
    case StepKind::replaced: return trace.exceptions[step.detail].type;
    default: return {};
  }
}

bool has_word(const Trace& trace, const Step& step, std::string_view word) {
  if (word == word_for(trace, step)) return true;
  if (step.kind == StepKind::memory) return word == name_of(trace.moves[step.detail].move);
  if (step.kind == StepKind::hold) return word == name_of(trace.holds[step.detail].action);
  if (step.kind != StepKind::enter) return false;
  const replay::Span& span = trace.spans[step.span];
  return std::ranges::any_of(kFormWords, [&](const FormWord& form) {
    return form.word == word && span.is(form.step) && span.form == form.form;
  });
}

bool matches(const Trace& trace, const Step& step, const Pattern& pattern);

bool is_inside(const Trace& trace, const Step& step, const Pattern& outer) {
  replay::Index span = step.kind == StepKind::enter ? trace.spans[step.span].parent : step.span;
  while (span != kNone && !matches(trace, trace.step(trace.spans[span].first), outer))
    span = trace.spans[span].parent;
  return span != kNone;
}

bool matches(const Trace& trace, const Step& step, const Pattern& pattern) {
  const std::string_view type = step.object != kNone ? trace.objects[step.object].type : "";
  const std::string_view cause =
      step.kind == StepKind::enter ? name_of(trace.spans[step.span].cause) : "";
  const std::string_view object = step.object != kNone ? trace.objects[step.object].name : "";
  const bool prints = step.kind == StepKind::output &&
                      trace.outputs[step.detail].text.find(pattern.text) != std::string::npos;
  return (pattern.step.empty() || has_word(trace, step, pattern.step)) &&
         (pattern.object.empty() || pattern.object == object) &&
         (pattern.name.empty() || pattern.name == name_in(trace, step)) &&
         (pattern.text.empty() || prints) && (pattern.type.empty() || pattern.type == type) &&
         (pattern.cause.empty() || pattern.cause == cause) &&
         std::ranges::all_of(pattern.inside,
                             [&](const Pattern& outer) { return is_inside(trace, step, outer); });
}

}  // namespace

std::vector<std::string_view> step_words() {
  std::vector<std::string_view> words(record::kLifeStepNames.begin(), record::kLifeStepNames.end());
  for (const FormWord& form : kFormWords) words.push_back(form.word);
  words.insert(words.end(), {"try", "finally", "retain", "move", "miss"});
  words.insert(words.end(), kKindWords.begin(), kKindWords.end());
  words.insert(words.end(), record::kMoveNames.begin(), record::kMoveNames.end());
  return words;
}

std::vector<replay::StepNumber> find_steps(const Trace& trace, const Pattern& pattern,
                                           replay::StepNumber after) {
  std::vector<replay::StepNumber> found;
  for (replay::StepNumber number = after + 1; number <= trace.last(); ++number) {
    if (matches(trace, trace.step(number), pattern)) found.push_back(number);
  }
  return found;
}

}  // namespace lifeline::course
