// The user's functions that are running on a thread, and what lies between them and the probe.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "probe/library/compiled_functions.hpp"
#include "probe/library/layouts.hpp"
#include "probe/objects/frame.hpp"
#include "probe/objects/object.hpp"
#include "probe/objects/stack_walk.hpp"
#include "probe/storage/ending.hpp"
#include "probe/storage/stack_slots.hpp"

namespace lifeline::probe {

/// An object in a call's frame, or in that of a library function that it called.
struct Resident {
  Object* object;
  Address made_during;  ///< The call that the frame was waiting on.
  int last_line;        ///< Of the statement that made it.
  bool is_in_library;
  bool has_outlived_statement = false;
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
  bool is_misuse = false;      ///< It is, or runs inside, a call on an object that is not there.
  bool has_had_steps = false;  ///< A call or a trivial assignment, since `line` began.
  record::Where line = {};     ///< The one that is running; none if its hook was left out.
  record::Where last_return = {};  ///< The last line with a `return` that it has begun.
  SlotArea* slots = nullptr;
  std::unique_ptr<SlotArea> slots_on_stack = {};  ///< For those that are too large or too many.
  std::vector<Extent> arrays = {};                ///< From alloca, and those of variable length.
  Position position = {};
  Address floor = 0;  ///< The low end of its frame.
  std::vector<Watch> watches = {};
  std::vector<Resident> residents = {};

  [[nodiscard]] bool is_unwinding() const;

  /// The line by which it is being left. The compiler's own may be that of any `return`.
  [[nodiscard]] record::Where line_of_exit() const;
};

/// A running function that the trace does not show.
struct HiddenCall {
  const Function* function;
  Address subject;  ///< Zero unless the function has one.
  Address frame = 0;
};

/// How the program has come to a hook.
struct CallChain {
  Site site;
  std::vector<HiddenCall> hidden;  ///< The innermost first.
  bool is_programs = false;        ///< No code of the recorder's lies on the way,
  bool is_lifelines = false;       ///< but some of Lifeline's headers' does,
  bool has_compiled_code = false;  ///< or some of a shared library's.
};

/// A function's result that was a pointer or a reference.
struct IndirectResult {
  const Function* function = nullptr;
  record::Where where;
};

struct Thread {
  std::uint64_t number = 0;
  Extent stack;
  std::vector<Call> calls;
  StackWalker walker;
  std::vector<StackFrame> trail;  ///< From the probe up to the innermost call, as of `locate`.
  std::vector<Watch> statics;
  std::vector<Object*> touched;    ///< The objects that it has accessed last, the oldest first.
  SlotArea* next_slots = nullptr;  ///< Those of the call that is starting.
  const SlotArea* last_slots = nullptr;          ///< Those of the call that has just ended.
  std::vector<IndirectResult> indirect_results;  ///< Those of the last few functions.
  std::vector<DequeEnds> deques;  ///< As they were before the calls that are shortening them.
  Address last_allocation = 0;    ///< By the user's own `new`, until a constructor has run in it.
  const CompiledFunction* compiled_call = nullptr;  ///< The last one that allocates or frees,
  std::uint64_t compiled_call_line = 0;             ///< and the count of the line that made it.
  std::size_t added_to_stack = 0;                   ///< By the gaps in its running calls' frames.
  Address last_made = 0;  ///< The last block that make_unique or make_shared has taken.
  CallChain chain;        ///< As of `chain_from`.
  std::vector<StackFrame> chain_frames;
  std::vector<Object*> residents;  ///< Those that end with the thread.
  Address unannounced = 0;         ///< A block from operator new that the trace has yet to show,
  record::Where allocated_at;      ///< and the line that asked for it.
  record::Where end_of_body;       ///< The closing brace of the last step's code to return.

  [[nodiscard]] Call* innermost() { return calls.empty() ? nullptr : &calls.back(); }
  [[nodiscard]] record::Where where() const;

  /// Finds out how far the innermost call has come. False if it is not on the stack any more.
  bool locate();

  /// The functions between the innermost call and the probe, the innermost first.
  [[nodiscard]] std::vector<HiddenCall> hidden_calls() const;

  /// How the innermost call has led to the hook that returns to `caller`. It needs no lock, and
  /// does not move the call on.
  const CallChain& chain_from(Address caller);

  /// `site`, unless that is in code which the compiler has written; then the call that led there.
  [[nodiscard]] Site written_site(Site site) const;

  /// The line that the innermost call is running, if no line has passed unseen since that began.
  [[nodiscard]] record::Where running_line() const;

  /// Whether the address is on the thread's stack, or among the slots of any call.
  [[nodiscard]] bool is_on_stack(Address address) const;

  /// The area of slots that the address is in. The call may be over, or be another thread's.
  [[nodiscard]] const SlotArea* slots_around(Address address);

  /// The call in whose frame, or in whose hidden calls' frames, a stack address lies.
  [[nodiscard]] Call* call_around(Address address);

  /// Notes a new object if its end depends on this thread's.
  void take_in(Object& object);
};

/// Like DebugInfo::function_at, but it takes no lock for one that the thread has met lately.
const Function* function_at(Address entry);

/// The user's line of a call.
record::Where line_of(const Site& site);

/// What the functions on the way say about why storage is being given up.
Ending ending_of(const CallChain& chain);

/// The serial number for the next call, and for comparing with.
std::uint64_t take_call_number();

/// Whether more than one thread has run the user's code.
bool has_several_threads();

/// Made on first use, and freed after the thread's own thread_locals.
Thread& this_thread();

/// Null unless `this_thread` has been called.
Thread* known_thread();

}  // namespace lifeline::probe
