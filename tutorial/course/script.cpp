#include "course/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "layout/label.hpp"

namespace lifeline::course {
namespace {

using replay::kNever;
using replay::kNone;
using replay::Trace;

const replay::Object& object_named(const Trace& trace, std::string_view name,
                                   const Origin& origin) {
  const auto object = std::ranges::find(trace.objects, name, &replay::Object::name);
  if (object == trace.objects.end()) origin.fail(fmt::format("no object is called \"{}\"", name));
  return *object;
}

/// A misspelt name would never match, and so make some other choice look right.
std::vector<StepNumber> find_checked(const Trace& trace, const Anchor& anchor, StepNumber after) {
  const Pattern& pattern = anchor.pattern;
  if (!pattern.object.empty()) object_named(trace, pattern.object, anchor.origin);
  if (!pattern.name.empty() && !trace.texts->contains(pattern.name)) {
    anchor.origin.fail(fmt::format("nothing in the trace is called \"{}\"", pattern.name));
  }
  return find_steps(trace, pattern, after);
}

StepNumber find_or_never(const Trace& trace, const Anchor& anchor, StepNumber after) {
  const std::vector<StepNumber> steps = find_checked(trace, anchor, after);
  return anchor.pattern.nth <= steps.size() ? steps[anchor.pattern.nth - 1] : kNever;
}

StepNumber find(const Trace& trace, const Anchor& anchor, StepNumber after) {
  const StepNumber step = find_or_never(trace, anchor, after);
  if (step == kNever) {
    anchor.origin.fail(after == 0 ? "no such step happens" : "no such step follows the question");
  }
  return step;
}

replay::Value value_named(const Trace& trace, const Question& question, StepNumber step) {
  const std::string_view subject = question.subject;
  if (const std::size_t dot = subject.rfind('.'); dot != std::string_view::npos) {
    const replay::Object& object = object_named(trace, subject.substr(0, dot), question.at.origin);
    for (const replay::Field& field : object.fields) {
      if (field.name != subject.substr(dot + 1) || !object.exists_at(step)) continue;
      if (field.first <= step && step < field.released) return field.values.at(step);
    }
  }
  for (const replay::Variable& variable : trace.variables | std::views::reverse) {
    if (variable.name == subject && variable.first <= step && step < variable.gone) {
      return variable.values.at(step);
    }
  }
  question.at.origin.fail(
      fmt::format("at step {} there is no field or variable {}", step, subject));
}

/// "dog.count" is the reference count of dog, unless it has a field of that name.
std::optional<std::string> count_named(const Trace& trace, std::string_view subject,
                                       StepNumber step) {
  constexpr std::string_view kCount = ".count";
  if (!subject.ends_with(kCount)) return std::nullopt;
  subject.remove_suffix(kCount.size());
  const auto object = std::ranges::find(trace.objects, subject, &replay::Object::name);
  if (object == trace.objects.end() || object->counts.changes().empty() ||
      std::ranges::count(object->fields, kCount.substr(1), &replay::Field::name) > 0) {
    return std::nullopt;
  }
  return std::to_string(object->counts.at(step).signed_count());
}

struct Fact {
  std::string text;
  StepNumber evidence;
};

Fact read_fact(const Trace& trace, const Question& question, StepNumber asked) {
  const StepNumber when = question.when ? find(trace, *question.when, asked) : trace.last();
  if (question.steps && question.reading == Reading::count) {
    const std::vector<StepNumber> steps = find_checked(trace, *question.steps, asked);
    return {std::to_string(std::ranges::upper_bound(steps, when) - steps.begin()), when};
  }
  if (question.steps) {
    const StepNumber number = find(trace, *question.steps, asked);
    const replay::Step& step = trace.step(number);
    if (step.kind != replay::StepKind::enter) question.steps->origin.fail("this step has no cause");
    return {std::string(name_of(trace.spans[step.span].cause)), number};
  }
  if (question.reading == Reading::state) {
    const replay::Object& object = object_named(trace, question.subject, question.at.origin);
    const std::string_view state = layout::state_of(trace, object, when).name;
    // It is alive too, and a question need not tell the two apart.
    const bool is_just_alive = state == layout::kMovedFrom &&
                               std::ranges::count(question.choices, state, &Choice::is) == 0;
    return {std::string(is_just_alive ? "alive" : state), when};
  }
  if (const auto count = count_named(trace, question.subject, when)) return {*count, when};
  const replay::Value value = value_named(trace, question, when);
  return {std::string(value.target != kNone ? trace.objects[value.target].name : value.text), when};
}

PlacedQuestion place(const Trace& trace, const Question& question) {
  const StepNumber asked = find(trace, question.at, 0);
  if (asked == trace.last())
    question.at.origin.fail("at the last step there is nothing to predict");

  std::vector<std::string> outcomes;  // One for each choice.
  Fact fact;
  if (question.reading == Reading::first) {
    const auto outcome = [](StepNumber step) {
      return step == kNever ? "none of them happens" : fmt::format("step {} comes first", step);
    };
    StepNumber first = kNever;
    for (const Choice& choice : question.choices) {
      const StepNumber step =
          choice.happens ? find_or_never(trace, *choice.happens, asked) : kNever;
      outcomes.push_back(choice.happens && step == kNever ? "" : outcome(step));
      first = std::min(first, step);
    }
    fact = {outcome(first), std::min(first, trace.last())};
  } else {
    fact = read_fact(trace, question, asked);
    for (const Choice& choice : question.choices) outcomes.push_back(choice.is);
  }

  if (const auto right = std::ranges::count(outcomes, fact.text); right != 1) {
    question.at.origin.fail(
        fmt::format("{} choices agree with the trace, not one; it says: {}", right, fact.text));
  }
  const auto right =
      static_cast<std::size_t>(std::ranges::find(outcomes, fact.text) - outcomes.begin());
  return {asked, question.ask, question.choices, right, fact.evidence, question.at.pattern};
}

template <class Placed>
void insert_in_order(std::vector<Placed>& list, Placed placed, const Origin& origin) {
  const auto position = std::ranges::lower_bound(list, placed.step, {}, &Placed::step);
  if (position != list.end() && position->step == placed.step) {
    origin.fail(fmt::format("step {} already has one of these", placed.step));
  }
  list.insert(position, std::move(placed));
}

}  // namespace

Script resolve(const Scene& scene, const Trace& trace) {
  Script script;
  Mistakes mistakes;
  for (const Note& note : scene.notes) {
    mistakes.attempt([&] {
      insert_in_order(script.notes, {find(trace, note.at, 0), note.text}, note.at.origin);
    });
  }
  for (const Question& question : scene.questions) {
    for (const Choice& choice : question.choices) {
      if (choice.happens) mistakes.attempt([&] { find_checked(trace, *choice.happens, 0); });
    }
    mistakes.attempt(
        [&] { insert_in_order(script.questions, place(trace, question), question.at.origin); });
  }
  mistakes.raise();
  return script;
}

}  // namespace lifeline::course
