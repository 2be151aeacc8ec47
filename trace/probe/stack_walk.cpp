#include "probe/stack_walk.hpp"

#include <unwind.h>

namespace lifeline::probe {
namespace {

struct StackFrame {
  Address entry = 0;
  Address code = 0;
  Address frame = 0;
};

/// The innermost frame that `wanted` accepts.
template <class Predicate>
std::optional<StackFrame> search(Predicate wanted) {
  struct Walk {
    Predicate wanted;
    StackFrame inner;
    bool found;
  } walk{wanted, {}, false};

  _Unwind_Backtrace(
      [](_Unwind_Context* context, void* argument) {
        Walk& state = *static_cast<Walk*>(argument);
        // The unwinder gives a frame's address only once it has moved on to the caller.
        state.inner.frame = _Unwind_GetCFA(context);
        state.found = state.inner.entry != 0 && state.wanted(state.inner);
        if (state.found) return _URC_END_OF_STACK;
        state.inner = {_Unwind_GetRegionStart(context), _Unwind_GetIP(context) - 1, 0};
        return _URC_NO_REASON;
      },
      &walk);
  return walk.found ? std::optional(walk.inner) : std::nullopt;
}

}  // namespace

std::optional<Address> find_frame(Address entry) {
  const auto found = search([entry](const StackFrame& frame) { return frame.entry == entry; });
  return found ? std::optional(found->frame) : std::nullopt;
}

std::optional<Address> find_running_code(Address frame) {
  const auto found = search([frame](const StackFrame& other) { return other.frame == frame; });
  return found ? std::optional(found->code) : std::nullopt;
}

}  // namespace lifeline::probe
