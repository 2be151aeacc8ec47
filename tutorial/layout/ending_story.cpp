#include "layout/ending_story.hpp"

#include <fmt/format.h>

#include <csignal>

#include "layout/fault_place.hpp"
#include "layout/label.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Fault;

std::string terminate_story(const Trace& trace, const replay::Step& step) {
  if (step.exception == kNone) {
    return "std::terminate ends the program with no exception in flight, and no destructor runs. "
           "Unless the program calls it, look for a std::thread that was not joined, a call of a "
           "pure virtual function, or a bare throw outside a catch.";
  }
  const replay::Exception& exception = trace.exceptions[step.exception];
  const replay::Step& thrown = trace.step(exception.thrown);
  const bool is_pascal = trace.language == replay::Language::pascal;
  std::string text(exception.type);
  if (text.empty()) text = is_pascal ? "A run-time error" : "An exception";
  if (!exception.message.empty()) {
    text += fmt::format(" (\"{}\")", shortened(exception.message, kLongestQuote));
  }
  text += (is_pascal ? " is raised" : " is thrown") + at_line(trace, thrown.place);
  if (is_pascal) {
    return text +
           ", and no except block takes it, so the program halts. Remove its cause, or handle it "
           "with try and except.";
  }
  for (Index outer = thrown.span; outer != kNone; outer = trace.spans[outer].parent) {
    const replay::Span& span = trace.spans[outer];
    if (!span.is(replay::LifeStep::destructor) || !trace.objects[span.object].is_cpp()) continue;
    return fmt::format(
        "{}, inside the destructor of {}{}. No handler can take it, so std::terminate ends the "
        "program. Let no exception leave a destructor.",
        text, trace.objects[span.object].name,
        exception.below != kNone ? ", while another exception is in flight" : "");
  }
  return text +
         ", and no handler can take it: either nothing catches it, or it would have to leave a "
         "noexcept function. So std::terminate ends the program, and need not unwind the stack. "
         "Catch it before it gets that far.";
}

std::string_view signal_hint(int signal) {
  switch (signal) {
    case SIGSEGV:
    case SIGBUS:
      return "The usual cause is undefined behaviour: look for a null, dangling or uninitialised "
             "pointer, or for a recursion with no end.";
    case SIGABRT:
      return "That comes from abort, from a failed assert, or from a heap that has found itself "
             "damaged: see what the program printed last.";
    case SIGFPE: return "The usual cause is an integer division by zero: undefined behaviour.";
    default: return "No destructor runs after that.";
  }
}

std::string stop_story(const Trace& trace, const Fault& fault) {
  const std::string line = place_label(trace, place_of(trace, fault));
  const std::string last_seen = line.empty() ? "" : ", and was last seen at " + line;
  switch (trace.ending.kind) {
    case replay::Ending::Kind::signal:
      return fmt::format(
          "The program is killed by a signal ({}){}. {}", signal_name(trace.ending.code),
          trace.step(fault.step).place ? " at " + line : last_seen, signal_hint(trace.ending.code));
    case replay::Ending::Kind::out_of_memory:
      return fmt::format(
          "The program is stopped at the memory limit{}. Look for a loop that keeps allocating; if "
          "it does need more, --max-memory allows it.",
          last_seen);
    case replay::Ending::Kind::too_many_events:
      return fmt::format(
          "The program is stopped at the limit on events{}. Look for a loop or a recursion with no "
          "end; if it is only long, --max-events allows more.",
          last_seen);
    default:
      return fmt::format(
          "The program is stopped at the time limit{}. Look for a loop with no end, or a wait for "
          "something that never comes; if it is only slow, --timeout gives it more.",
          last_seen);
  }
}

}  // namespace

std::string ending_story(const Trace& trace, const Fault& fault) {
  if (fault.kind == Fault::Kind::terminated) return terminate_story(trace, trace.step(fault.step));
  return stop_story(trace, fault);
}

}  // namespace lifeline::layout
