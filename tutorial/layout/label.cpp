#include "layout/label.hpp"

#include <fmt/format.h>

#include <cstring>

#include "layout/hold_caption.hpp"
#include "layout/memory_caption.hpp"
#include "layout/misuse_words.hpp"
#include "layout/text.hpp"
#include "layout/words.hpp"

namespace lifeline::layout {
namespace {

using replay::Ending;
using replay::LifeStep;
using replay::Link;
using replay::ObjectKind;
using replay::Phase;
using replay::SpanKind;
using replay::StepKind;

std::string holding(const Trace& trace, replay::Value value, Link link, StepNumber number) {
  if (link != Link::none && value.text == record::kDestroyedText) return "is destroyed";
  return (value.target == kNone ? "= " : "") + value_label(trace, value, number);
}

std::string_view variable_word(const replay::Variable& variable) {
  if (!variable.is_cpp) return "variable";
  return variable.link != Link::none ? name_of(variable.link) : "vector";
}

std::string expire_label(const replay::Object& object) {
  if (object.skipped_destructor) return fmt::format("{}: gone, destructor skipped", object.name);
  return fmt::format("{}: {}", object.name,
                     object.is_trivial ? "gone, no destructor needed" : "gone");
}

std::string source_label(const Trace& trace, Index source, std::string_view only_part) {
  const std::string_view name = trace.objects[source].name;
  return only_part.empty() ? std::string(name)
                           : fmt::format("only the {} part of {}", only_part, name);
}

std::string appear_label(const Trace& trace, StepNumber number) {
  const replay::Object& object = trace.objects[trace.step(number).object];
  const replay::Appearance* how = trace.appearance_at(number);
  if (how == nullptr) {
    return fmt::format("{}: {}", object.name,
                       object.is_cpp() ? "made without a call" : "class pointer set");
  }
  if (how->source == kNone) return fmt::format("{}: first seen; made earlier", object.name);
  return fmt::format("{}: trivial copy of {}", object.name,
                     source_label(trace, how->source, is_slicing(trace, *how) ? how->level : ""));
}

std::string ending_label(const Ending& ending) {
  switch (ending.kind) {
    case Ending::Kind::exit: return ending.code < 0 ? "exit" : fmt::format("exit {}", ending.code);
    case Ending::Kind::signal: return "killed: " + signal_name(ending.code);
    case Ending::Kind::timeout: return "stopped at the time limit";
    case Ending::Kind::out_of_memory: return "stopped at the memory limit";
    case Ending::Kind::too_many_events: return "stopped at the limit on events";
    case Ending::Kind::file_full: return "no room for more of the trace";
    case Ending::Kind::not_run: return "not run";
    case Ending::Kind::escaped: return "the injected exception leaves the program";
    case Ending::Kind::cut_off: break;
  }
  return "the trace stops here";
}

std::string injection_note(const Trace& trace, const replay::Exception& exception) {
  if (!exception.is_injected) return "";
  const replay::ThrowPoint* point = trace.injected_at();
  if (point == nullptr || exception.rethrown) return ", injected";
  return fmt::format(", injected in {}", point->what);
}

std::string idle_free_label(const Trace& trace, StepNumber number) {
  const Index index = trace.step(number).object;
  if (index == kNone) return fmt::format("{} does nothing", words_of(trace).free_null);
  const replay::Object& object = trace.objects[index];
  if (!object.is_cpp() || object.freed <= number)
    return fmt::format("{} is freed a second time", object.name);
  if (!trace.allocator_of(object).empty())
    return fmt::format("{}: free of an address inside it", object.name);
  return fmt::format("{}: operator delete of storage not from new", object.name);
}

std::string raw_step_label(const Trace& trace, StepNumber number) {
  const replay::Step& step = trace.step(number);
  const Words& words = words_of(trace);
  switch (step.kind) {
    case StepKind::enter: {
      const replay::Span& span = trace.spans[step.span];
      if (span.source == kNone) return span_label(trace, span);
      return fmt::format(
          "{} from {}", span_label(trace, span),
          source_label(trace, span.source, is_slicing(trace, span) ? span.name : ""));
    }
    case StepKind::leave: return "leaves " + span_label(trace, trace.spans[step.span]);
    case StepKind::set: {
      const replay::Value value = trace.objects[step.object].fields[step.detail].values.at(number);
      const Link link = trace.objects[step.object].fields[step.detail].link;
      return fmt::format("{} {}", field_name(trace, step), holding(trace, value, link, number));
    }
    case StepKind::release: return "release " + field_name(trace, step);
    case StepKind::variable: {
      const replay::Variable& variable = trace.variables[step.detail];
      const replay::Value value = variable.values.at(number);
      std::string held = holding(trace, value, variable.link, number);
      if (value.target != kNone && trace.objects[value.target].name == variable.name) {
        held.insert(held.find(' '), " object");
      }
      return fmt::format("{} {} {}", variable_word(variable), variable.name, held);
    }
    case StepKind::idle_free: return idle_free_label(trace, number);
    case StepKind::thrown: {
      const replay::Exception& exception = trace.exceptions[step.detail];
      if (!exception.ends_thread.empty() && !exception.rethrown) {
        return exception.ends_thread == "exit" ? "pthread_exit" : "the thread is cancelled";
      }
      return fmt::format("{}{}{}{}", exception.rethrown ? words.rethrow_word : words.throw_word,
                         exception.type.empty() ? "" : " ", exception.type,
                         injection_note(trace, exception));
    }
    case StepKind::caught:
      if (!trace.exceptions[step.detail].ends_thread.empty() && !step.place) {
        return "the thread's stack is unwound";
      }
      return std::string(words.catch_word);
    case StepKind::replaced: return "the older exception is dropped";
    case StepKind::terminate: return std::string(words.terminate);
    case StepKind::output: {
      std::string_view text = trace.outputs[step.detail].text;
      if (text.ends_with('\n')) text.remove_suffix(1);
      return fmt::format("prints \"{}\"", text);
    }
    case StepKind::appear: return appear_label(trace, number);
    case StepKind::expire: return expire_label(trace.objects[step.object]);
    case StepKind::count: {
      const replay::Object& object = trace.objects[step.object];
      return fmt::format("{}: {}", object.name, counts_label(object.counts.at(number)));
    }
    case StepKind::memory: return move_label(trace, trace.moves[step.detail]);
    case StepKind::hold: return hold_label(trace, number);
    case StepKind::misuse: return misuse_label(trace, step);
    case StepKind::exit: break;
  }
  return ending_label(trace.ending);
}

}  // namespace

std::string step_name(const Trace& trace, const replay::Span& span) {
  if (!trace.objects[span.object].is_cpp()) return std::string(name_of(span.life_step));
  if (!span.allocator.empty()) return printable(span.allocator);
  if (span.is(LifeStep::new_instance)) return "operator new";
  if (span.is(LifeStep::free_instance)) return "operator delete";
  std::string name = span.is_implicit ? "implicit " : "";
  if (span.is_defaulted) name = "defaulted ";
  if (span.is_trivial) name = "trivial ";
  if (span.form != replay::Form::none && span.form != replay::Form::value) {
    name += fmt::format("{} ", name_of(span.form));
  }
  return name.append(span.is(LifeStep::assign) ? "assignment" : name_of(span.life_step));
}

std::string span_name(const Trace& trace, const replay::Span& span) {
  if (span.kind == SpanKind::function) return printable(span.name) + "()";
  if (span.kind != SpanKind::life_step) return printable(span.name);
  const replay::Object& object = trace.objects[span.object];
  const bool handed_on = span.cause == replay::Cause::inherited;
  // A Pascal class may declare a Destroy that lacks "override", and so is not the one that runs.
  const bool may_surprise =
      trace.language == replay::Language::pascal && span.is(LifeStep::destructor);
  const bool obvious = span.name == object.type ||
                       (span.name == words_of(trace).root_class && !handed_on && !may_surprise);
  std::string step = step_name(trace, span);
  if (object.is_cpp() && span.is(LifeStep::new_instance)) return step;
  if (object.is_cpp() && span.is(LifeStep::free_instance)) return step;
  if (span.cause == replay::Cause::delegation) return "delegates to " + step;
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
  if (const Phase phase = target.phases.at(number); phase != Phase::gone && phase != Phase::idle)
    return "→ " + printable(target.name);
  return fmt::format("→ {} ({})", printable(target.name), state_of(trace, target, number).name);
}

std::string counts_label(replay::Counts counts) {
  const std::string count =
      fmt::format("{}count {}", counts.link == Link::shared ? "use " : "", counts.signed_count());
  return counts.weak == 0 ? count : fmt::format("{}, weak {}", count, counts.weak);
}

std::string everyday_name(std::string_view name) {
  std::string text(name);
  constexpr std::string_view kBasic = "basic_";
  if (text.find("std::") == std::string::npos) return text;
  for (auto at = text.find(kBasic); at != std::string::npos; at = text.find(kBasic, at + 1)) {
    const std::size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", at);
    const std::string_view before = std::string_view(text).substr(0, at);
    const bool is_a_whole_name = before.ends_with("::") || before.ends_with("::~");
    // With its arguments, it may be of another character type.
    if (is_a_whole_name && (end == std::string::npos || text[end] != '<'))
      text.erase(at, kBasic.size());
  }
  return text;
}

bool is_slicing(const Trace& trace, const replay::Span& span) {
  if (span.source == kNone || (span.form != replay::Form::copy && span.form != replay::Form::move))
    return false;
  if (span.cause == replay::Cause::inherited || span.cause == replay::Cause::delegation)
    return false;
  const bool is_whole = span.name == trace.objects[span.object].type || span.is(LifeStep::assign);
  return is_whole && is_slicing(trace, replay::Appearance{span.source, span.name});
}

bool is_slicing(const Trace& trace, const replay::Appearance& appearance) {
  if (appearance.source == kNone || appearance.level.empty()) return false;
  const std::string_view type = trace.objects[appearance.source].type;
  // An array's element, or what lies in untyped storage, is no base of it.
  return type != appearance.level && type != "storage" && !type.ends_with(']');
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
    if (object.is_cpp() && object.allocated == replay::kNever && object.lost == kNone)
      return {"never destroyed", Tone::bad};
    return {is_record ? "never finalized" : "never freed", Tone::bad};
  }

  switch (object.phases.at(number)) {
    case Phase::unborn: return {"not made yet", Tone::faded};
    case Phase::allocating: return {"being allocated", Tone::busy};
    case Phase::constructing: return {is_record ? "being initialized" : "being built", Tone::busy};
    case Phase::alive:
      return object.is_moved_from.at(number) ? State{kMovedFrom, Tone::plain}
                                             : State{"alive", Tone::good};
    case Phase::idle: return {"in the factory", Tone::faded};
    case Phase::requesting: return {"being requested", Tone::busy};
    case Phase::recycling: return {"being recycled", Tone::busy};
    case Phase::half_built: return {"half built", Tone::bad};
    case Phase::destroying: return {is_record ? "being finalized" : "being destroyed", Tone::busy};
    case Phase::stranded: return {"not freed", Tone::bad};
    case Phase::never_made: return {"never made", Tone::faded};
    case Phase::gone: break;
  }
  if (object.skipped_destructor) return {"gone, destructor skipped", Tone::bad};
  if (object.is_cpp() && object.is_trivial)
    return {object.freed <= number ? "freed" : "gone", Tone::faded};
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
