// Looks at the calling thread's real stack.
#pragma once

#include <unordered_map>
#include <vector>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

struct StackFrame {
  Address entry = 0;    ///< Of its function.
  Address code = 0;     ///< Inside the call instruction that it is waiting on.
  Address address = 0;  ///< The canonical frame address. Its locals lie at fixed offsets from it.
};

/// The unwinder is right about any code, and slow. Where it has shown that a call keeps a frame
/// pointer, later walks follow that. One for each thread.
class StackWalker {
 public:
  /// Replaces `frames` with the running calls, the innermost first, as far as the first one whose
  /// address is not below `limit`.
  void walk(Address limit, std::vector<StackFrame>& frames);

 private:
  /// False if it meets a call that is not known to keep one. `own` is the frame pointer of `walk`.
  bool follow_pointers(Address own, Address limit, std::vector<StackFrame>& frames) const;
  void unwind(Address own, Address limit, std::vector<StackFrame>& frames);

  std::unordered_map<Address, Address> entries_;  // Of the function around each such call.
};

/// The whole of the thread's stack.
Extent stack_extent();

}  // namespace lifeline::probe
