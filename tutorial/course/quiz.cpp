#include "course/quiz.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <tuple>

#include "course/misconceptions.hpp"
#include "layout/caption.hpp"

namespace lifeline::course {
namespace {

constexpr std::size_t kMostWrongChoices = 3;
constexpr std::size_t kMostOfATopic = 2;
constexpr std::size_t kMostLooksAtATopic = 40;  // A look may search the whole trace.

/// Steps of one topic teach the same thing.
using Topic =
    std::tuple<replay::StepKind, replay::LifeStep, replay::Cause, replay::Form, bool, bool>;

Topic topic_of(const replay::Trace& trace, const replay::Step& step) {
  if (step.kind != replay::StepKind::enter) return {step.kind, {}, {}, {}, false, false};
  const replay::Span& span = trace.spans[step.span];
  return {step.kind, span.life_step, span.cause, span.form, span.is_elided, span.is_virtual};
}

/// The step before `number`, or before the calls that an exception leaves on its way there.
StepNumber step_to_ask_at(const replay::Trace& trace, StepNumber number) {
  StepNumber asked = number - 1;
  while (asked > 1 && trace.step(asked).kind == replay::StepKind::leave) --asked;
  return asked;
}

/// Two questions that turn on the same rules are one too many.
std::string rules_in(const Options& options) {
  std::string rules;
  for (const Choice& choice : options.wrong) rules += choice.why.front().runs.front().text;
  return rules;
}

Prose plain_prose(std::string text) { return {{{{std::move(text)}}}}; }

}  // namespace

std::vector<PlacedQuestion> quiz_for(const replay::Trace& trace) {
  struct Tally {
    std::size_t looks = 0;
    std::set<std::string> asked;
  };
  std::map<Topic, Tally> tallies;
  std::mt19937 dice(trace.last());  // The standard fixes its numbers, unlike a distribution's.
  const bool has_threads = std::ranges::any_of(
      trace.steps, [&](const replay::Step& step) { return step.thread != trace.step(1).thread; });

  std::vector<PlacedQuestion> questions;
  for (StepNumber number = 2; number <= trace.last(); ++number) {
    const replay::Step& step = trace.step(number);
    Tally& tally = tallies[topic_of(trace, step)];
    if (tally.asked.size() == kMostOfATopic || ++tally.looks > kMostLooksAtATopic) continue;
    Options options = options_at(trace, number);
    if (options.wrong.size() <= tally.asked.size()) continue;  // A second has to offer more.
    const StepNumber asked = step_to_ask_at(trace, number);
    if (trace.step(asked).thread != step.thread || !tally.asked.insert(rules_in(options)).second)
      continue;

    std::vector<Choice>& choices = options.wrong;
    choices.resize(std::min(choices.size(), kMostWrongChoices));
    const std::size_t right = dice() % (choices.size() + 1);
    choices.insert(choices.begin() + static_cast<std::ptrdiff_t>(right),
                   {options.right, plain_prose(layout::caption(trace, number))});
    questions.push_back(
        {asked,
         plain_prose(has_threads ? "What happens next on this thread?" : "What happens next?"),
         std::move(choices), right, number});
  }
  return questions;
}

}  // namespace lifeline::course
