#include "layout/snapshot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <span>
#include <utility>

#include "layout/text.hpp"
#include "layout/words.hpp"
#include "replay/text_file.hpp"

namespace lifeline::layout {
namespace {

using replay::Link;
using replay::Phase;
using replay::Step;
using replay::StepKind;

constexpr std::size_t kMostObjectCards = 200;
constexpr std::size_t kMostLiveCards = 150;  // The others show what has just come and gone.
constexpr std::size_t kMostSlots = 100;
constexpr std::size_t kMostInnerCalls = 100;
constexpr std::size_t kMostInFlight = 100;
constexpr std::size_t kMostOutputLines = 500;
constexpr std::size_t kMostOutputBytes = 64'000;

Slot slot_of(const Trace& trace, std::string_view name, replay::Value value, Link link,
             StepNumber number) {
  const bool dangles = value.target != kNone && link != Link::weak &&
                       trace.objects[value.target].phases.at(number) == Phase::gone;
  std::string text = value_label(trace, value, number);
  if (value.target != kNone && (record::owns(link) || link == Link::weak)) {
    const bool is_our_weak = link == Link::weak && !trace.objects[value.target].is_cpp();
    text = std::string(is_our_weak ? "weak" : name_of(link)) + " " + text;
  }
  return {printable(name), std::move(text), dangles ? Tone::bad : Tone::plain};
}

replay::Holder changed_by(const Trace& trace, const Step& step) {
  switch (step.kind) {
    case StepKind::hold: return trace.holds[step.detail].holder;
    case StepKind::variable: return {kNone, step.detail};
    case StepKind::set:
    case StepKind::release: return {step.object, step.detail};
    default: return {};
  }
}

/// Adds `index` to a sorted list that lacks it.
void include(std::vector<Index>& indexes, Index index) {
  const auto place = std::ranges::lower_bound(indexes, index);
  if (place == indexes.end() || *place != index) indexes.insert(place, index);
}

std::vector<Slot> fields_at(const Trace& trace, Index index, StepNumber number) {
  const std::vector<replay::Field>& fields = trace.objects[index].fields;
  const replay::Holder changed = changed_by(trace, trace.step(number));
  std::vector<Slot> slots;
  slots.reserve(std::min(fields.size(), kMostSlots) + 1);
  const auto add = [&](Index i) {
    const replay::Field& field = fields[i];
    if (field.first > number) return;
    slots.push_back(field.released <= number
                        ? Slot{printable(field.name), "released", Tone::faded}
                        : slot_of(trace, field.name, field.values.at(number), field.link, number));
    slots.back().changed = changed == replay::Holder{index, i};
  };
  for (Index i = 0; i < std::min(fields.size(), kMostSlots); ++i) add(i);
  if (fields.size() <= kMostSlots) return slots;

  // That many are the items of a list, which are in the order of their first steps.
  const auto items = std::span(fields).subspan(kMostSlots);
  auto more = std::ranges::upper_bound(items, number, {}, &replay::Field::first) - items.begin();
  if (changed.object == index && changed.index >= kMostSlots) {
    add(changed.index);
    --more;
  }
  if (more > 0) slots.push_back({"…", fmt::format("{} more", more), Tone::faded});
  return slots;
}

Card card_of(const Trace& trace, Index index, StepNumber number) {
  const replay::Object& object = trace.objects[index];
  const Step& step = trace.step(number);
  const bool active = step.object == index;
  Card card{index,
            printable(object.name),
            printable(object.type),
            state_of(trace, object, number),
            active,
            {}};
  if (!object.exists_at(number)) return card;
  card.fields = fields_at(trace, index, number);
  // Pascal's count is among the fields.
  const replay::Counts counts = object.counts.at(number);
  if ((counts.strong > 0 || counts.link != Link::shared) &&
      trace.language != replay::Language::pascal) {
    card.fields.push_back(
        {object.is_cpp() ? "(shared)" : "(counted)", counts_label(counts),
         counts.below_zero > 0 ? Tone::bad : Tone::plain,
         active && (step.kind == StepKind::count || step.kind == StepKind::hold)});
  }
  return card;
}

std::vector<Index> objects_to_show(const Trace& trace, StepNumber number) {
  std::vector<Index> shown = trace.index.objects.newest_at(number, kMostLiveCards);
  std::ranges::sort(shown);
  if (const Index active = trace.step(number).object;
      active != kNone && trace.objects[active].first <= number) {
    include(shown, active);
  }
  if (const Index owner = changed_by(trace, trace.step(number)).object;
      owner != kNone && trace.objects[owner].first <= number) {
    include(shown, owner);
  }
  const auto appeared = trace.index.objects.begun_by(number);
  for (auto next = appeared.rbegin(); next != appeared.rend() && shown.size() < kMostObjectCards;
       ++next) {
    include(shown, next->index);
  }
  return shown;
}

/// In a long trace these lie far apart and in no cache. Asked for a level at a time, their memory
/// arrives together and not piece after piece.
void prefetch(const Trace& trace, std::span<const Index> objects) {
  for (const Index index : objects) {
    const replay::Object& object = trace.objects[index];
    __builtin_prefetch(object.name.data());
    __builtin_prefetch(object.phases.changes().data());
    __builtin_prefetch(object.counts.changes().data());
    __builtin_prefetch(object.fields.data());
  }
  for (const Index index : objects) {
    for (const replay::Field& field : trace.objects[index].fields | std::views::take(kMostSlots))
      __builtin_prefetch(field.values.changes().data());
  }
}

std::vector<Slot> variables_at(const Trace& trace, StepNumber number) {
  std::vector<Index> shown = trace.index.variables.newest_at(number, kMostSlots + 1);
  std::vector<Slot> slots;
  slots.reserve(shown.size() + 1);
  if (shown.size() > kMostSlots) {
    shown.pop_back();
    slots.push_back({"…", "older ones are not shown", Tone::faded});
  }
  std::ranges::sort(shown);
  const replay::Holder changed = changed_by(trace, trace.step(number));
  if (changed && changed.object == kNone && trace.variables[changed.index].gone > number) {
    include(shown, changed.index);
  }
  for (const Index index : shown) {
    const replay::Variable& variable = trace.variables[index];
    slots.push_back(
        slot_of(trace, variable.name, variable.values.at(number), variable.link, number));
    slots.back().changed = changed == replay::Holder{kNone, index};
  }
  return slots;
}

std::vector<std::string> in_flight_at(const Trace& trace, StepNumber number) {
  std::vector<std::string> texts;
  for (const Index index : trace.index.exceptions.newest_at(number, kMostInFlight)) {
    const replay::Exception& exception = trace.exceptions[index];
    std::string& text = texts.emplace_back(exception_name(exception));
    if (const replay::Place place = trace.step(exception.thrown).place) {
      text.append(", ").append(words_of(trace).thrown).append(" at " + place_label(trace, place));
    }
  }
  return texts;
}

std::vector<OutputLine> output_at(const Trace& trace, StepNumber number) {
  const auto end = std::ranges::upper_bound(trace.outputs, number, {}, &replay::Output::step);
  auto first = end;
  std::size_t bytes = 0;
  while (first != trace.outputs.begin() && bytes < kMostOutputBytes &&
         std::cmp_less(end - first, kMostOutputLines)) {
    bytes += (--first)->text.size();
  }
  std::size_t excess = bytes - std::min(bytes, kMostOutputBytes);
  std::vector<OutputLine> lines;
  if (first != trace.outputs.begin() || excess > 0)
    lines.push_back({"… earlier output is not shown"});

  bool line_is_open = false;
  for (const replay::Output& output : std::span(first, end)) {
    std::string_view text = std::string_view(output.text).substr(std::exchange(excess, 0));
    while (!text.empty() && (static_cast<unsigned char>(text[0]) & 0xC0U) == 0x80U) {
      text.remove_prefix(1);  // The rest of a letter that was cut.
    }
    for (; !text.empty(); line_is_open = false) {
      if (!line_is_open) lines.push_back({{}, output.is_error});
      lines.back().text += printable_line(replay::take_line(text));
      lines.back().is_new = output.step == number;
    }
    line_is_open = !lines.empty() && !output.text.ends_with('\n');
  }
  return lines;
}

}  // namespace

Snapshot snapshot_at(const Trace& trace, StepNumber number) {
  Snapshot snapshot{
      {}, variables_at(trace, number), in_flight_at(trace, number), {}, output_at(trace, number)};
  const std::vector<Index> shown = objects_to_show(trace, number);
  prefetch(trace, shown);
  snapshot.objects.reserve(shown.size());
  for (const Index index : shown) {
    snapshot.objects.push_back(card_of(trace, index, number));
  }
  const std::size_t more = trace.index.objects.begun_by(number).size() - snapshot.objects.size();
  if (more > 0) {
    snapshot.left_out =
        fmt::format("{} older {} not shown", more, more == 1 ? "object is" : "objects are");
  }
  Index span = trace.step(number).span;
  for (; span != kNone && snapshot.stack.size() < kMostInnerCalls;
       span = trace.spans[span].parent) {
    snapshot.stack.push_back(span_label(trace, trace.spans[span]));
  }
  std::ranges::reverse(snapshot.stack);
  if (span != kNone) snapshot.outer_calls = trace.spans[span].depth + 1;
  return snapshot;
}

}  // namespace lifeline::layout
