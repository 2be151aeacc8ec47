#include "layout/snapshot.hpp"

#include <algorithm>

#include "layout/text.hpp"
#include "layout/words.hpp"
#include "replay/text_file.hpp"

namespace lifeline::layout {
namespace {

using replay::Link;
using replay::Phase;
using replay::Step;
using replay::StepKind;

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

bool is_changed_by(const Trace& trace, const Step& step, replay::Holder holder) {
  if (step.kind == StepKind::hold) return trace.holds[step.detail].holder == holder;
  if (holder.object == kNone) return step.kind == StepKind::variable && step.detail == holder.index;
  return (step.kind == StepKind::set || step.kind == StepKind::release) &&
         replay::Holder{step.object, step.detail} == holder;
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
  for (Index i = 0; i < object.fields.size(); ++i) {
    const replay::Field& field = object.fields[i];
    if (field.first > number) continue;
    Slot slot = field.released <= number
                    ? Slot{printable(field.name), "released", Tone::faded}
                    : slot_of(trace, field.name, field.values.at(number), field.link, number);
    slot.changed = is_changed_by(trace, step, {index, i});
    card.fields.push_back(std::move(slot));
  }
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

std::vector<Slot> variables_at(const Trace& trace, StepNumber number) {
  const Step& step = trace.step(number);
  std::vector<Slot> slots;
  for (Index i = 0; i < trace.variables.size() && trace.variables[i].first <= number; ++i) {
    const replay::Variable& variable = trace.variables[i];
    if (variable.gone <= number) continue;
    slots.push_back(
        slot_of(trace, variable.name, variable.values.at(number), variable.link, number));
    slots.back().changed = is_changed_by(trace, step, {kNone, i});
  }
  return slots;
}

std::vector<std::string> in_flight_at(const Trace& trace, StepNumber number) {
  std::vector<std::string> texts;
  for (const replay::Exception& exception : trace.exceptions) {
    if (exception.thrown > number) break;
    if (exception.ended <= number) continue;
    std::string text = exception_name(exception);
    if (const replay::Place place = trace.step(exception.thrown).place) {
      text.append(", ").append(words_of(trace).thrown).append(" at " + place_label(trace, place));
    }
    texts.insert(texts.begin(), std::move(text));
  }
  return texts;
}

std::vector<OutputLine> output_at(const Trace& trace, StepNumber number) {
  std::vector<OutputLine> lines;
  bool line_is_open = false;
  for (const replay::Output& output : trace.outputs) {
    if (output.step > number) break;
    for (std::string_view text = output.text; !text.empty(); line_is_open = false) {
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
  for (Index i = 0; i < trace.objects.size(); ++i) {
    if (trace.objects[i].first <= number) snapshot.objects.push_back(card_of(trace, i, number));
  }
  for (Index span = trace.step(number).span; span != kNone; span = trace.spans[span].parent) {
    snapshot.stack.push_back(span_label(trace, trace.spans[span]));
  }
  std::ranges::reverse(snapshot.stack);
  return snapshot;
}

}  // namespace lifeline::layout
