// Looks at the program's values as each line of the user's code begins, so that a change has the
// line that made it, and the changes stand in the program's order.
#include <unordered_map>

#include "probe/debug_info/source_text.hpp"
#include "probe/hooks/stubs.hpp"
#include "probe/misuse/report.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/touches.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
constinit std::array<std::uint8_t, lifeline::probe::kQuietLineCount> lifeline_probe_quiet_lines{};

namespace lifeline::probe {
namespace {

void quieten(Address caller) { lifeline_probe_quiet_lines.at(caller % kQuietLineCount) = 1; }

void count_look(Address caller) {
  struct Looks : std::unordered_map<Address, std::uint32_t> {};
  if (++record::immortal<Looks>()[caller] == kMostLooksAtOneLine) quieten(caller);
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
  confirm_writes();
  detect_changes({.ends_line = true});
  if (has_missed_lines()) call->line = {};
  line_counts.seen = line_counts.passed;
  touches.line_start = touches.count;
  call->position = debug_info().position_at(caller - 1);
  // GCC gives the closing brace's place to the code that fills an aggregate, in any statement.
  const Position last = debug_info().position_at(call->function->code.end - 1);
  const bool is_misplaced =
      call->position.is_at(last) && call->line.is_known() && is_closing_brace(last);
  if (call->function->has_own_lines() && !is_misplaced) call->line = call->position.where;
  call->has_had_steps = false;
  if (has_word(code_on_line(call->line), "return")) call->last_return = call->line;
  begin_line_in(*call);
  count_look(caller);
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
