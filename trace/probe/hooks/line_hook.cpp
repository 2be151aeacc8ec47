// Looks at the program's values as each line of the user's code begins, so that a change has the
// line that made it, and the changes stand in the program's order.
#include <unordered_map>

#include "lifeline/record/event.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/hooks/stubs.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/touches.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
constinit std::array<std::uint8_t, lifeline::probe::kQuietLineCount> lifeline_probe_quiet_lines{};

namespace lifeline::probe {
namespace {

/// After that a line is only counted, so that a long loop neither crawls nor floods the trace.
constexpr std::uint32_t kMostLooksAtOneLine = 1000;

void quieten(Address caller) { lifeline_probe_quiet_lines.at(caller % kQuietLineCount) = 1; }

void count_look(Address caller, record::Where where) {
  struct Looks {
    std::unordered_map<Address, std::uint32_t> counts;
    bool has_said_so = false;
  };
  auto& looks = record::immortal<Looks>();
  if (++looks.counts[caller] < kMostLooksAtOneLine) return;
  quieten(caller);
  if (std::exchange(looks.has_said_so, true)) return;
  const std::string text = "Line " + std::to_string(where.line) + " runs more than " +
                           std::to_string(kMostLooksAtOneLine) +
                           " times. After that, the changes that such a line makes have no line of "
                           "their own, and several may show as one. Every access is still checked.";
  record::Event::late("note").text("text", text).write();
}

void begin_line(Address caller) {
  const Busy busy;
  const auto lock = lock_objects();
  Thread& thread = this_thread();
  locate_after_jumps();
  Call* call = thread.innermost();
  // Otherwise it is the epilogue of a call that has ended, or a function without hooks.
  if (call == nullptr || call->frame.code() != caller - 1) {
    ++line_counts.seen;
    if (call == nullptr || !call->function->code.contains(caller)) quieten(caller);
    return;
  }
  ++line_counts.seen;
  detect_changes({.ends_line = true});
  line_counts.seen = line_counts.passed;
  touches.line_start = touches.count;
  call->position = debug_info().position_at(caller - 1);
  call->line = call->position.where;
  call->has_had_steps = false;
  if (has_word(code_on_line(call->line), "return")) call->last_return = call->line;
  count_look(caller, call->line);
}

}  // namespace
}  // namespace lifeline::probe

void lifeline_probe_pass_line(lifeline::probe::Address caller) {
  using namespace lifeline::probe;
  if (Busy::may_start()) {
    begin_line(caller);
  } else if (Busy::is_set()) {
    ++line_counts.seen;
  } else {
    quieten(caller);
  }
}
