#include "layout/caption.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/hold_caption.hpp"
#include "layout/label.hpp"
#include "layout/memory_caption.hpp"
#include "layout/misuse_words.hpp"
#include "layout/plain_caption.hpp"
#include "layout/text.hpp"
#include "layout/words.hpp"

namespace lifeline::layout {
namespace {

using replay::Cause;
using replay::Ending;
using replay::LifeStep;
using replay::Object;
using replay::ObjectKind;
using replay::Span;
using replay::SpanKind;
using replay::Step;
using replay::StepKind;

/// Whether the step is one that the class has not overridden.
bool is_built_in(const Span& span) { return span.name == "Object" || span.name == "TObject"; }

// The sentences below are templates, in which {object}, {type}, {level} and {step} are filled in.

std::string_view new_instance_sentence(const Span& span) {
  if (is_built_in(span)) {
    return "New-instance asks the heap for {room}, because the program wants a new {type}.";
  }
  return "{level}'s own new-instance has to find {size}, because the program wants a new {type}.";
}

std::string_view constructor_sentence(const Span& span) {
  if (span.cause == Cause::existing_instance) {
    return "The constructor runs again on {object}, with no new storage and no zeroing, because "
           "it was called on an existing object.";
  }
  if (is_built_in(span)) {
    return "{level}'s empty constructor runs on {object}, because {type} has none of its own.";
  }
  return "{level}'s constructor starts on {object}, now that there is zeroed storage to work on.";
}

std::string_view destructor_sentence(const Span& span) {
  if (span.cause == Cause::failed_construction) {
    return "The destructor of {object} starts although nobody freed it, because its construction "
           "{threw}.";
  }
  if (is_built_in(span)) {
    return "{level}'s empty destructor runs on {object}, because {type} has none of its own.";
  }
  return "{level}'s destructor starts on {object}, because before-destruction has returned.";
}

std::string_view instance_sentence(const Span& span, const Object& object) {
  if (span.cause == Cause::inherited) {
    return span.is(LifeStep::new_instance)
               ? "{level}'s new-instance runs, because the override handed on with inherited."
               : "{level}'s {step} runs on the same object, {object}, because the derived class "
                 "handed on with inherited.";
  }
  switch (span.life_step) {
    case LifeStep::new_instance: return new_instance_sentence(span);
    case LifeStep::init:
      return "Init fills the storage with zeros and marks it with the class {type}, so that no "
             "field of {object} starts as garbage.";
    case LifeStep::constructor: return constructor_sentence(span);
    case LifeStep::after_construction:
      return "After-construction runs on {object}, because the whole constructor has returned.";
    case LifeStep::before_destruction:
      if (span.cause == Cause::count_zero)
        return "Before-destruction runs on {object}, because its reference count has reached zero.";
      if (span.cause == Cause::unique_owner)
        return "Before-destruction runs on {object}, because its only owner has let go.";
      return span.cause == Cause::failed_construction
                 ? "Before-destruction runs on {object}, because that is Free Pascal's answer to a "
                   "{throw} in after-construction."
                 : "Before-destruction runs on {object}, because the program has asked to free it.";
    case LifeStep::destructor: return destructor_sentence(span);
    case LifeStep::free_instance:
      return is_built_in(span)
                 ? "Free-instance starts on {object}, because its destructor has returned: first "
                   "cleanup, then the storage goes back."
                 : "{level}'s own free-instance runs on {object}, because its destructor has "
                   "returned.";
    case LifeStep::cleanup:
      return std::ranges::any_of(object.fields, &replay::Field::managed)
                 ? "Cleanup goes through the managed fields of {object}, so that what they hold "
                   "is not lost with its storage."
                 : "Cleanup has nothing to release, because {object} has no managed field.";
    default: return "The {step} of {object} starts.";
  }
}

/// A Pascal program can call any step by hand, and its trace may lack an object's fields.
std::string_view pascal_sentence(const Span& span, const Object& object) {
  if (span.is(LifeStep::cleanup) && !std::ranges::any_of(object.fields, &replay::Field::managed)) {
    return "Cleanup releases whatever managed fields {object} has.";
  }
  if (span.cause == Cause::unknown && !span.is(LifeStep::init) && !span.is(LifeStep::cleanup)) {
    return "{level}'s {step} starts on {object}.";
  }
  // The class may well have a constructor of another name, or a destructor without "override".
  if (is_built_in(span) && span.is(LifeStep::constructor) && span.cause == Cause::create) {
    return "TObject's empty constructor runs on {object}, because it is the one that was called.";
  }
  if (is_built_in(span) && span.is(LifeStep::destructor) && span.cause == Cause::free) {
    return "TObject's empty destructor runs on {object}, because no class has overridden it.";
  }
  return instance_sentence(span, object);
}

std::string_view record_sentence(const Span& span) {
  if (span.is(LifeStep::initialize)) {
    switch (span.cause) {
      case Cause::copy:
        return "Initialize runs on {object} first, because even a copy starts empty.";
      case Cause::owner: return "Initialize runs on {object}, because its owner is being set up.";
      default: return "Initialize runs on {object}, because the record has come into being.";
    }
  }
  if (span.is(LifeStep::assign)) {
    return span.cause == Cause::copy
               ? "Assign fills {object} from {source}, because it is made as a copy."
               : "Assign copies {source} into {object}, because the program assigned one record "
                 "to the other.";
  }
  switch (span.cause) {
    case Cause::scope_exit: return "Finalize runs on {object}, because its scope has ended.";
    case Cause::unwinding:
      return "Finalize runs on {object}, because the exception is leaving its scope.";
    case Cause::owner: return "Finalize runs on {object}, because its owner is being taken apart.";
    default: return "Finalize runs on {object}, because the record's life is over.";
  }
}

std::string life_step_caption(const Trace& trace, const Span& span) {
  const Object& object = trace.objects[span.object];
  std::string_view sentence = "The {step} of {object} starts.";
  if (object.kind == ObjectKind::instance) sentence = instance_sentence(span, object);
  if (trace.language == replay::Language::pascal) sentence = pascal_sentence(span, object);
  if (object.kind == ObjectKind::record) sentence = record_sentence(span);
  const std::string size = object.size > 0 ? fmt::format("{} bytes", object.size) : "storage";
  const std::string_view source =
      span.source != kNone ? trace.objects[span.source].name : "another record";
  return fmt::format(
      fmt::runtime(sentence), fmt::arg("object", object.name), fmt::arg("type", object.type),
      fmt::arg("level", span.name), fmt::arg("step", name_of(span.life_step)),
      fmt::arg("size", size),
      fmt::arg("room", object.size_with_hidden_field > 0 ? "an instance of " + size : size),
      fmt::arg("source", source), fmt::arg("throw", words_of(trace).throw_word),
      fmt::arg("threw", words_of(trace).threw));
}

/// "the constructor of dog", "main", "the try block"
std::string span_phrase(const Trace& trace, const Span& span) {
  if (span.kind == SpanKind::function) return std::string(span.name);
  if (span.kind != SpanKind::life_step) return fmt::format("the {} block", span.name);
  const Object& object = trace.objects[span.object];
  if (span.name == object.type || is_built_in(span)) {
    return fmt::format("the {} of {}", step_name(trace, span), object.name);
  }
  return fmt::format("{}'s {} on {}", span.name, step_name(trace, span), object.name);
}

std::string enter_caption(const Trace& trace, const Span& span) {
  switch (span.kind) {
    case SpanKind::life_step: return life_step_caption(trace, span);
    case SpanKind::try_block:
      return "The try block starts; however it ends, its finally block will run.";
    case SpanKind::finally_block:
      return span.cause == Cause::unwinding
                 ? "The finally block runs, because the exception has left its try block."
                 : "The finally block runs, because its try block has finished.";
    case SpanKind::function: break;
  }
  if (span.parent == kNone && span.name == "main") return "The program starts in main.";
  const std::string on =
      span.object != kNone ? fmt::format(" on {}", trace.objects[span.object].name) : "";
  if (span.parent == kNone) return fmt::format("The function {} starts{}.", span.name, on);
  return fmt::format("The function {} starts{}, called from {}.", span.name, on,
                     span_phrase(trace, trace.spans[span.parent]));
}

std::string set_caption(const Trace& trace, const Step& step, StepNumber number) {
  const auto& values = trace.objects[step.object].fields[step.detail].values;
  const auto words = [&](replay::Value value) {
    return value.target != kNone
               ? fmt::format("a reference to {}", trace.objects[value.target].name)
               : shortened(value.text, kLongestQuote);
  };
  return fmt::format("The field {} is assigned {}; it was {}.", field_name(trace, step),
                     words(values.at(number)), words(values.at(number - 1)));
}

std::string variable_caption(const Trace& trace, const Step& step, StepNumber number) {
  const replay::Variable& variable = trace.variables[step.detail];
  if (step.object == kNone) {
    return fmt::format("The variable {} is now {}; that alone changes no object.", variable.name,
                       variable.values.at(number).text);
  }
  const Object& object = trace.objects[step.object];
  return fmt::format("The variable {} now holds a reference to {}{}, not a copy of it.",
                     variable.name, variable.name == object.name ? "the object " : "", object.name);
}

std::string throw_caption(const Trace& trace, const Step& step) {
  const replay::Exception& exception = trace.exceptions[step.detail];
  if (!exception.ends_thread.empty() && !exception.rethrown) {
    return fmt::format("The thread {}, so its whole stack unwinds as if for an exception.",
                       exception.ends_thread == "exit" ? "calls pthread_exit" : "is cancelled");
  }
  if (const replay::ThrowPoint* point = trace.injected_at();
      exception.is_injected && point != nullptr) {
    return fmt::format("{}{} injected in {}{}, so the search for {} begins.",
                       exception.type.empty() ? "The exception" : exception.type,
                       exception.rethrown ? ", which was" : " is", point->what,
                       exception.rethrown ? fmt::format(", is {} again", words_of(trace).thrown)
                                          : " as if that had failed",
                       words_of(trace).a_catch);
  }
  const std::string message =
      exception.message.empty()
          ? ""
          : fmt::format(" (\"{}\")", shortened(exception.message, kLongestQuote));
  // With no line, the throw was noticed afterwards, and may have come from somewhere deeper.
  const std::string where =
      step.span != kNone && step.place ? " in " + span_phrase(trace, trace.spans[step.span]) : "";
  return fmt::format("{}{} is {}{}{}, so the search for {} begins.",
                     exception.type.empty() ? "An exception" : exception.type, message,
                     words_of(trace).thrown, exception.rethrown ? " again" : "", where,
                     words_of(trace).a_catch);
}

std::string exit_caption(const Trace& trace) {
  switch (trace.ending.kind) {
    case Ending::Kind::cut_off:
      return "The trace stops here without an exit: the program crashed, was killed or still runs.";
    case Ending::Kind::timeout:
      return "The program is stopped, because it ran out of time; --timeout gives it more.";
    case Ending::Kind::out_of_memory:
      return "The program is stopped, because it used too much memory; --max-memory allows more.";
    case Ending::Kind::too_many_events:
      return "The program is stopped, because it made too many events; --max-events allows more.";
    case Ending::Kind::file_full:
      return "The trace stops here, because its file could take no more. The program went on.";
    case Ending::Kind::escaped:
      return "The program ends, because nothing in it catches the injected exception.";
    case Ending::Kind::not_run: return "The program has not been run.";
    case Ending::Kind::signal:
      return fmt::format("The program is killed by a signal: {}.", signal_name(trace.ending.code));
    case Ending::Kind::exit: break;
  }
  const auto is_left = [&](const Object& object) { return trace.never_freed(object); };
  const auto left = std::ranges::count_if(trace.objects, is_left);
  const std::string ends = trace.ending.code > 0
                               ? fmt::format("The program ends with status {}", trace.ending.code)
                               : "The program ends";
  if (trace.objects.empty()) return ends + ".";
  if (left == 0) return ends + ", and leaves no object behind.";
  const Object& first = *std::ranges::find_if(trace.objects, is_left);
  if (left > 1) return fmt::format("{}, and leaves {} objects behind.", ends, left);
  return fmt::format("{}, and {} was {}.", ends, first.name,
                     state_of(trace, first, trace.last()).name);
}

std::string raw_caption(const Trace& trace, StepNumber number) {
  if (auto plain = plain_caption(trace, number)) return std::move(*plain);
  if (auto placed = memory_caption(trace, number)) return std::move(*placed);
  const Step& step = trace.step(number);
  switch (step.kind) {
    case StepKind::enter: return enter_caption(trace, trace.spans[step.span]);
    case StepKind::leave:
      return fmt::format("The exception leaves {} unfinished, because nothing there stops it.",
                         span_phrase(trace, trace.spans[step.span]));
    case StepKind::set: return set_caption(trace, step, number);
    case StepKind::release:
      return fmt::format("Cleanup releases what {} holds, because it is a managed field.",
                         field_name(trace, step));
    case StepKind::variable: return variable_caption(trace, step, number);
    case StepKind::idle_free:
      if (step.object == kNone) {
        return fmt::format("Free does nothing, because it was given {}.", words_of(trace).null);
      }
      return fmt::format("Free is given {}, which is already gone: that is undefined behaviour.",
                         trace.objects[step.object].name);
    case StepKind::thrown: return throw_caption(trace, step);
    case StepKind::caught:
      if (!trace.exceptions[step.detail].ends_thread.empty() && !step.place) {
        return "The unwinding stops, because it has left the thread's outermost function.";
      }
      return fmt::format("A handler catches {}, so the unwinding stops here.",
                         exception_name(trace.exceptions[step.detail]));
    case StepKind::replaced:
      return fmt::format("The exception from step {} is lost, because a newer one has replaced it.",
                         trace.exceptions[step.detail].thrown);
    case StepKind::terminate:
      if (trace.language == replay::Language::pascal) {
        return "The program halts, because no except block takes the exception.";
      }
      return step.exception != kNone
                 ? "std::terminate ends the program, because no handler can take the exception."
                 : "std::terminate ends the program, and no destructor runs.";
    case StepKind::output:
      return fmt::format("The program prints \"{}\".",
                         shortened(trimmed(trace.outputs[step.detail].text), kLongestQuote));
    case StepKind::hold: return hold_caption(trace, number);
    case StepKind::misuse: return misuse_caption(trace, step);
    case StepKind::appear:
    case StepKind::expire:
    case StepKind::count:
    case StepKind::memory:
    case StepKind::exit: break;
  }
  return exit_caption(trace);
}

}  // namespace

std::string caption(const Trace& trace, StepNumber number) {
  return printable(raw_caption(trace, number));
}

std::vector<Run> runs_of(std::string_view sentence) {
  std::vector<Run> runs;
  while (true) {
    const std::size_t open = sentence.find('`');
    const std::size_t close = open != std::string_view::npos ? sentence.find('`', open + 1) : open;
    if (close == std::string_view::npos) break;
    if (open > 0) runs.push_back({std::string(sentence.substr(0, open))});
    runs.push_back({std::string(sentence.substr(open + 1, close - open - 1)), Emphasis::code});
    sentence.remove_prefix(close + 1);
  }
  if (!sentence.empty()) runs.push_back({std::string(sentence)});
  return runs;
}

}  // namespace lifeline::layout
