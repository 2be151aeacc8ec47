#include "probe/objects/stack_walk.hpp"

#include <pthread.h>
#include <unwind.h>

namespace lifeline::probe {
namespace {

#ifdef __x86_64__
constexpr bool kKnowsFramePointers = true;
#else
constexpr bool kKnowsFramePointers = false;
#endif
constexpr int kFramePointer = 6;  // DWARF's number for rbp.

constexpr std::size_t kLargestFrame = std::size_t{1} << 20U;

/// What a frame pointer points to, just below the canonical frame address.
struct FrameRecord {
  Address callers_pointer;
  Address return_address;
};

}  // namespace

// Both ways start from the caller of this function, which has a frame pointer to hand on.
[[gnu::noinline]] void StackWalker::walk(Address limit, std::vector<StackFrame>& frames) {
  const Address own = address_of(__builtin_frame_address(0));
  if (!kKnowsFramePointers || !follow_pointers(own, limit, frames)) unwind(own, limit, frames);
  asm volatile("");  // No tail call: the frame must stay.
}

bool StackWalker::follow_pointers(Address own, Address limit,
                                  std::vector<StackFrame>& frames) const {
  frames.clear();
  for (Address pointer = own; frames.empty() || frames.back().address < limit;) {
    const auto record = load<FrameRecord>(pointer);
    const auto known = entries_.find(record.return_address - 1);
    // A program may have written over its stack.
    if (known == entries_.end() || record.callers_pointer <= pointer ||
        record.callers_pointer > limit || record.callers_pointer - pointer > kLargestFrame) {
      return false;
    }
    pointer = record.callers_pointer;
    frames.push_back({known->second, known->first, pointer + sizeof record});
  }
  return true;
}

void StackWalker::unwind(Address own, Address limit, std::vector<StackFrame>& frames) {
  struct Walk {
    StackWalker* walker;
    Address own;
    Address limit;
    std::vector<StackFrame>* frames;
    StackFrame inner;
    Address inner_pointer;
  } state{this, own, limit, &frames, {}, 0};

  frames.clear();
  _Unwind_Backtrace(
      [](_Unwind_Context* context, void* argument) {
        Walk& walk = *static_cast<Walk*>(argument);
        StackFrame& inner = walk.inner;
        // The unwinder gives a frame's address only once it has moved on to the caller.
        inner.address = _Unwind_GetCFA(context);
        const Address pointer = kKnowsFramePointers ? _Unwind_GetGR(context, kFramePointer) : 0;
        if (inner.entry != 0 && inner.address > walk.own + sizeof(FrameRecord)) {
          if (walk.inner_pointer + sizeof(FrameRecord) == inner.address &&
              load<FrameRecord>(walk.inner_pointer).callers_pointer == pointer) {
            walk.walker->entries_.emplace(inner.code, inner.entry);
          }
          walk.frames->push_back(inner);
          if (inner.address >= walk.limit) return _URC_END_OF_STACK;
        }
        inner = {_Unwind_GetRegionStart(context), _Unwind_GetIP(context) - 1, 0};
        walk.inner_pointer = pointer;
        return _URC_NO_REASON;
      },
      &state);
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
