#include "layout/unchecked.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>

#include "layout/text.hpp"
#include "replay/leaks.hpp"

namespace lifeline::layout {
namespace {

/// Empty if it was not.
std::string_view why_cut_short(const replay::Ending& ending) {
  using enum replay::Ending::Kind;
  switch (ending.kind) {
    case cut_off: return "the trace stops there";
    case file_full: return "the trace could take no more";
    case timeout: return "the program was stopped at the time limit";
    case out_of_memory: return "the program was stopped at the memory limit";
    case too_many_events: return "the program was stopped at the limit on events";
    case signal:
      return ending.code == SIGINT || ending.code == SIGTERM ? "the program was interrupted" : "";
    default: return {};
  }
}

std::string_view why_no_leak_check(replay::LeakCheck check) {
  using enum replay::LeakCheck;
  switch (check) {
    case no_end: return "the program did not reach its end";
    case not_searched: return "the recorder could not search the program's memory at its end";
    case thread_running: return "another thread was still in the program's code at its end";
    case halted: return "the program ended inside a routine";
    case done: break;
  }
  return {};
}

}  // namespace

bool is_cut_short(const replay::Trace& trace) { return !why_cut_short(trace.ending).empty(); }

std::vector<std::string> unchecked_in(const replay::Trace& trace) {
  std::vector<std::string> gaps;
  if (trace.ending.kind == replay::Ending::Kind::not_run) return gaps;
  if (trace.is_unprobed) {
    gaps.emplace_back(
        "The probe was off, so calls, plain objects, uses of dead storage and leaks were not "
        "checked.");
  }
  if (is_cut_short(trace)) {
    gaps.push_back(
        fmt::format("Leaks, and whatever comes after step {}, were not checked, because {}.",
                    trace.last(), why_cut_short(trace.ending)));
  } else if (const std::string_view why = why_no_leak_check(replay::leak_check_of(trace));
             !why.empty() && !trace.is_unprobed && replay::leaves_allocations(trace)) {
    gaps.push_back(fmt::format("Leaks were not checked, because {}.", why));
  }
  constexpr std::size_t kMostGaps = 20;
  for (const std::string_view note : trace.unchecked_notes) {
    if (gaps.size() == kMostGaps) break;
    std::string text = note.empty() ? "Some of the run was not checked." : printable(note);
    if (std::ranges::count(gaps, text) == 0) gaps.push_back(std::move(text));
  }
  return gaps;
}

}  // namespace lifeline::layout
