// The user's functions that are running on a thread, and what lies between them and the probe.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "probe/objects/frame.hpp"
#include "probe/objects/object.hpp"
#include "probe/objects/stack_walk.hpp"

namespace lifeline::probe {

/// An object in a call's frame, or in that of a library function that it called.
struct Resident {
  Object* object;
  Address made_during;  ///< The call that the frame was waiting on.
  int last_line;        ///< Of the statement that made it.
  bool is_in_library;
};

struct Call {
  const Function* function;
  Frame frame;
  std::uint64_t serial = 0;
  int exceptions_at_entry = 0;
  std::string_view closing_event = {};  ///< Empty if the trace does not show it as a span.
  Object* object = nullptr;             ///< What it works on,
  Address self = 0;                     ///< where the part of it for this class is,
  bool is_whole = false;                ///< and whether it makes or destroys all of it.
  record::Cause cause = record::Cause::unknown;
  bool is_in_holder = false;   ///< It has called a function that `changes_holder`.
  bool has_gone_back = false;  ///< A loop has come round since its variables were compared.
  Address last_call = 0;       ///< Where it last called one of the user's functions directly.
  Position position = {};
  Address floor = 0;  ///< The low end of its frame.
  std::vector<Watch> watches = {};
  std::vector<Resident> residents = {};

  [[nodiscard]] bool is_unwinding() const;
};

/// A running function that the trace does not show.
struct HiddenCall {
  const Function* function;
  Address subject;  ///< Zero unless the function has one.
};

struct Thread {
  std::uint64_t number = 0;
  Extent stack;
  std::vector<Call> calls;
  StackWalker walker;
  std::vector<StackFrame> trail;  ///< From the probe up to the innermost call, as of `locate`.
  std::vector<Watch> statics;
  std::vector<Object*> residents;  ///< Those that end with the thread.
  Address unannounced = 0;         ///< A block from operator new that the trace has yet to show,
  record::Where allocated_at;      ///< and the line that asked for it.
  record::Where end_of_body;       ///< The closing brace of the last step's code to return.

  [[nodiscard]] Call* innermost() { return calls.empty() ? nullptr : &calls.back(); }
  [[nodiscard]] record::Where where() const;

  /// Finds out how far the innermost call has come.
  void locate();

  /// The functions between the innermost call and the probe, the innermost first.
  [[nodiscard]] std::vector<HiddenCall> hidden_calls() const;

  /// The call in whose frame, or in whose hidden calls' frames, a stack address lies.
  [[nodiscard]] Call* call_around(Address address);

  /// Notes a new object if its end depends on this thread's.
  void take_in(Object& object);
};

/// Made on first use, and freed after the thread's own thread_locals.
Thread& this_thread();

/// Null unless `this_thread` has been called.
Thread* known_thread();

}  // namespace lifeline::probe
