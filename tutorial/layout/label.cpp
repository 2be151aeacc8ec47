#include "layout/label.hpp"

#include <fmt/core.h>

#include <cstring>

#include "layout/text.hpp"
#include "layout/words.hpp"

namespace lifeline::layout {
namespace {

using replay::Ending;
using replay::ObjectKind;
using replay::Phase;
using replay::SpanKind;
using replay::StepKind;

std::string holding(const Trace& trace, replay::Value value, StepNumber number) {
  return (value.target == kNone ? "= " : "") + value_label(trace, value, number);
}

std::string ending_label(const Ending& ending) {
  switch (ending.kind) {
    case Ending::Kind::exit: return ending.code < 0 ? "exit" : fmt::format("exit {}", ending.code);
    case Ending::Kind::signal: return "killed: " + signal_name(ending.code);
    case Ending::Kind::timeout: return "stopped at the time limit";
    case Ending::Kind::out_of_memory: return "stopped at the memory limit";
    case Ending::Kind::too_many_events: return "stopped at the limit on events";
    case Ending::Kind::not_run: return "not run";
    case Ending::Kind::cut_off: break;
  }
  return "the trace stops here";
}

std::string raw_step_label(const Trace& trace, StepNumber number) {
  const replay::Step& step = trace.step(number);
  const Words& words = words_of(trace);
  switch (step.kind) {
    case StepKind::enter: {
      const replay::Span& span = trace.spans[step.span];
      if (span.source == kNone) return span_label(trace, span);
      return fmt::format("{} from {}", span_label(trace, span), trace.objects[span.source].name);
    }
    case StepKind::leave: return "leaves " + span_label(trace, trace.spans[step.span]);
    case StepKind::set: {
      const replay::Value value = trace.objects[step.object].fields[step.detail].values.at(number);
      return fmt::format("{} {}", field_name(trace, step), holding(trace, value, number));
    }
    case StepKind::release: return "release " + field_name(trace, step);
    case StepKind::variable: {
      const replay::Variable& variable = trace.variables[step.detail];
      return fmt::format("variable {} {}", variable.name,
                         holding(trace, variable.values.at(number), number));
    }
    case StepKind::idle_free:
      if (step.object == kNone) return fmt::format("{} does nothing", words.free_null);
      return fmt::format("{} is freed a second time", trace.objects[step.object].name);
    case StepKind::thrown: {
      const replay::Exception& exception = trace.exceptions[step.detail];
      return fmt::format("{}{}{}", exception.rethrown ? words.rethrow_word : words.throw_word,
                         exception.type.empty() ? "" : " ", exception.type);
    }
    case StepKind::caught: return std::string(words.catch_word);
    case StepKind::replaced: return "the older exception is dropped";
    case StepKind::terminate: return std::string(words.terminate);
    case StepKind::output: {
      std::string_view text = trace.outputs[step.detail].text;
      if (text.ends_with('\n')) text.remove_suffix(1);
      return fmt::format("prints \"{}\"", text);
    }
    case StepKind::exit: break;
  }
  return ending_label(trace.ending);
}

}  // namespace

std::string span_name(const Trace& trace, const replay::Span& span) {
  if (span.kind == SpanKind::function) return printable(span.name) + "()";
  if (span.kind != SpanKind::life_step) return printable(span.name);
  const replay::Object& object = trace.objects[span.object];
  const bool handed_on = span.cause == replay::Cause::inherited;
  const bool obvious =
      span.name == object.type || (span.name == words_of(trace).root_class && !handed_on);
  const std::string step(name_of(span.life_step));
  return obvious ? step : fmt::format("{} ({})", step, printable(span.name));
}

std::string span_label(const Trace& trace, const replay::Span& span) {
  if (span.object == kNone) return span_name(trace, span);
  return fmt::format("{}: {}", printable(trace.objects[span.object].name), span_name(trace, span));
}

std::string step_label(const Trace& trace, StepNumber number) {
  return printable(raw_step_label(trace, number));
}

std::string value_label(const Trace& trace, replay::Value value, StepNumber number) {
  if (value.target == kNone) return printable(value.text);
  const replay::Object& target = trace.objects[value.target];
  if (target.phases.at(number) != Phase::gone) return "→ " + printable(target.name);
  return fmt::format("→ {} ({})", printable(target.name), state_of(trace, target, number).name);
}

std::string field_name(const Trace& trace, const replay::Step& step) {
  const replay::Object& object = trace.objects[step.object];
  return printable(fmt::format("{}.{}", object.name, object.fields[step.detail].name));
}

std::string exception_name(const replay::Exception& exception) {
  return exception.type.empty() ? "an exception" : printable(exception.type);
}

std::string signal_name(int signal) { return strsignal(signal); }

State state_of(const Trace& trace, const replay::Object& object, StepNumber number) {
  const bool is_record = object.kind == ObjectKind::record;
  if (number == trace.last() && trace.never_freed(object)) {
    return {is_record ? "never finalized" : "never freed", Tone::bad};
  }
  switch (object.phases.at(number)) {
    case Phase::unborn: return {"not made yet", Tone::faded};
    case Phase::allocating: return {"being allocated", Tone::busy};
    case Phase::constructing: return {is_record ? "being initialized" : "being built", Tone::busy};
    case Phase::alive: return {"alive", Tone::good};
    case Phase::half_built: return {"half built", Tone::bad};
    case Phase::destroying: return {is_record ? "being finalized" : "being destroyed", Tone::busy};
    case Phase::stranded: return {"not freed", Tone::bad};
    case Phase::never_made: return {"never made", Tone::faded};
    case Phase::gone: break;
  }
  if (is_record) return {"finalized", Tone::faded};
  return {object.kind == ObjectKind::instance ? "freed" : "destroyed", Tone::faded};
}

std::vector<Skipped> skipped_at(const Trace& trace, StepNumber number) {
  std::vector<Skipped> groups;
  for (const replay::Skip& skip : trace.skips_at(number)) {
    std::string name(name_of(skip.life_step));
    if (!skip.level.empty()) name += fmt::format(" ({})", printable(skip.level));
    if (!groups.empty() && groups.back().object == skip.object &&
        groups.back().after == skip.after) {
      groups.back().steps += ", " + name;
    } else {
      groups.push_back({skip.object, skip.after, name});
    }
  }
  return groups;
}

std::string skipped_label(const Trace& trace, const Skipped& skipped) {
  return fmt::format("skipped for {}: {}", printable(trace.objects[skipped.object].name),
                     skipped.steps);
}

std::string dialect_label(const Trace& trace) {
  for (const replay::Object& object : trace.objects) {
    if (!object.dialect.empty()) return fmt::format("({})", printable(object.dialect));
  }
  return {};
}

std::string place_label(const Trace& trace, replay::Place place) {
  if (!place) return {};
  if (trace.sources.size() == 1) return fmt::format("line {}", place.line);
  return fmt::format("{}:{}", printable(trace.sources[place.source].name), place.line);
}

}  // namespace lifeline::layout
