#include "probe/objects/stack_limit.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <atomic>

#include "lifeline/record/event.hpp"

namespace lifeline::probe {
namespace {

constinit std::atomic<bool> switches_stacks = false;

}  // namespace

std::size_t added_frame_size(const Function& function) {
  if (function.slots.empty()) return 0;
  constexpr std::size_t kLastGapAndRegisters = 128;
  std::size_t added =
      function.slots.back().offset + function.slots.back().size + kLastGapAndRegisters;
  for (const Slot& slot : function.slots) added -= slot.size;
  return added;
}

void make_room_on_stack(Thread& thread) {
  constexpr std::size_t kStep = std::size_t{1} << 20U;
  static std::size_t granted = 0;
  if (thread.number != 0 || thread.added_to_stack <= granted || granted >= kMostStackGrowth) return;
  granted += kStep;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
      limit.rlim_max - limit.rlim_cur < kStep) {
    return;
  }
  limit.rlim_cur += kStep;
  if (prlimit(0, RLIMIT_STACK, &limit, nullptr) == 0) {
    thread.stack = {thread.stack.start - kStep, thread.stack.size + kStep};
  }
}

void note_own_stacks() {
  if (switches_stacks.exchange(true)) return;
  record::Event note = record::Event::late("note");
  note.flag("unchecked")
      .text("text",
            "The program switches between stacks of its own, so its calls may be shown wrongly "
            "nested, and "
            "the lives of its local variables were not checked.");
  note.write();
}

bool has_own_stacks() { return switches_stacks.load(std::memory_order_relaxed); }

}  // namespace lifeline::probe
