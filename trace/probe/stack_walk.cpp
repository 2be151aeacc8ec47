#include "probe/stack_walk.hpp"

#include <pthread.h>
#include <unwind.h>

namespace lifeline::probe {

void walk_stack(Address limit, std::vector<StackFrame>& frames) {
  struct Walk {
    Address limit;
    std::vector<StackFrame>* frames;
    StackFrame inner;
  } walk{limit, &frames, {}};

  frames.clear();
  _Unwind_Backtrace(
      [](_Unwind_Context* context, void* argument) {
        Walk& state = *static_cast<Walk*>(argument);
        // The unwinder gives a frame's address only once it has moved on to the caller.
        state.inner.address = _Unwind_GetCFA(context);
        if (state.inner.entry != 0) {
          state.frames->push_back(state.inner);
          if (state.inner.address >= state.limit) return _URC_END_OF_STACK;
        }
        state.inner = {_Unwind_GetRegionStart(context), _Unwind_GetIP(context) - 1, 0};
        return _URC_NO_REASON;
      },
      &walk);
}

Extent stack_extent() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* start = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &start, &size);
  pthread_attr_destroy(&attributes);
  return {address_of(start), size};
}

}  // namespace lifeline::probe
