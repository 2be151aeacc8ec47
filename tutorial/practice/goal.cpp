#include "practice/goal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "course/lesson_file.hpp"
#include "layout/text.hpp"

namespace lifeline::practice {
namespace {

using course::Pattern;
using replay::StepNumber;

/// "the destructor of Lamp", "the output "Click" in a call of Radio::switch_off"
std::string phrase_for(const Pattern& pattern) {
  std::string subject = pattern.name.empty() ? pattern.type : pattern.name;
  if (!pattern.object.empty()) subject = pattern.object;
  std::string step = pattern.step;
  if (step.ends_with("-constructor") || step.ends_with("-assignment"))
    std::ranges::replace(step, '-', ' ');
  if (step == "new-instance") step = "allocation";
  if (step == "take") step = "handing out of a slot";
  if (step == "give") step = "return of a slot";
  if (step == "recycle") step = "recycling";
  if (step == "free-instance") step = "freeing";

  std::string phrase = (step == "call" || step == "throw" ? "a " : "the ") + step;
  if (!pattern.text.empty()) phrase = fmt::format("the output \"{}\"", pattern.text);
  if (!subject.empty()) phrase += " of " + subject;
  if (!pattern.cause.empty()) phrase += fmt::format(" (cause: {})", pattern.cause);
  if (pattern.nth > 1) phrase += fmt::format(" {} times", pattern.nth);
  return layout::printable(phrase);
}

std::string whole_phrase_for(const Pattern& pattern) {
  std::string phrase = phrase_for(pattern);
  for (const Pattern& outer : pattern.inside) phrase += " in " + phrase_for(outer);
  return phrase;
}

std::optional<Miss> miss_of_order(const std::vector<Pattern>& order, const replay::Trace& trace) {
  StepNumber reached = 0;
  const Pattern* before = nullptr;
  for (const Pattern& pattern : order) {
    const std::vector<StepNumber> steps = course::find_steps(trace, pattern, 0);
    const auto ahead = std::ranges::upper_bound(steps, reached);
    if (static_cast<std::size_t>(steps.end() - ahead) >= pattern.nth) {
      reached = *(ahead + static_cast<std::ptrdiff_t>(pattern.nth - 1));
      before = &pattern;
    } else if (steps.size() < pattern.nth || before == nullptr) {
      return Miss{fmt::format("This run lacks {}.", whole_phrase_for(pattern)),
                  std::max<StepNumber>(reached, 1)};
    } else {
      return Miss{fmt::format("Step {} is {}. It is needed after {}, which is step {}.",
                              *std::prev(ahead), phrase_for(pattern), phrase_for(*before), reached),
                  *std::prev(ahead)};
    }
  }
  return std::nullopt;
}

}  // namespace

Goal read_goal(const course::Settings& settings) {
  Goal goal{course::read_prose(settings["text"])};
  if (!settings.has("count")) {
    settings.allow({"text", "order"});
    for (const course::Settings& anchor : settings["order"].items())
      goal.order.push_back(course::read_anchor(anchor).pattern);
    if (goal.order.empty()) settings.origin().fail("\"order\" needs at least one anchor");
    return goal;
  }
  goal.count = course::read_anchor(settings["count"]).pattern;
  if (settings.has("most")) {
    settings.allow({"text", "count", "most"});
    goal.most = settings["most"].number_from(0);
  } else {
    settings.allow({"text", "count", "is"});
    goal.least = goal.most = settings["is"].number_from(0);
  }
  return goal;
}

std::optional<Miss> miss_of(const Goal& goal, const replay::Trace& trace) {
  if (!goal.count) return miss_of_order(goal.order, trace);
  const std::vector<StepNumber> steps = course::find_steps(trace, *goal.count, 0);
  if (goal.least <= steps.size() && steps.size() <= goal.most) return std::nullopt;
  const std::string phrase = whole_phrase_for(*goal.count);
  if (steps.empty()) return Miss{fmt::format("This run lacks {}.", phrase), 1};
  return Miss{fmt::format("This run has {} {}.", phrase,
                          steps.size() == 1 ? "once" : fmt::format("{} times", steps.size())),
              steps[std::min(goal.most, steps.size() - 1)]};
}

}  // namespace lifeline::practice
