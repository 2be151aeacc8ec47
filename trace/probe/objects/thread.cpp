#include "probe/objects/thread.hpp"

#include <pthread.h>

#include <atomic>
#include <exception>
#include <limits>
#include <memory>
#include <ranges>
#include <utility>

#include "lifeline/record/exceptions.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

constinit thread_local Thread* current = nullptr;

void end_thread(void* /*unused*/) {
  if (!Busy::may_start()) return;
  const Busy busy;
  const auto lock = lock_objects();
  for (Watch& watch : current->statics) forget_variable(watch);
  for (Object* object : current->residents | std::views::reverse) {
    expire(*object, record::Cause::thread_end, {});
  }
  forget_within(current->stack);
  delete std::exchange(current, nullptr);
}

/// GCC gives the calls that fill an unnamed aggregate, a lambda or an initializer list the place of
/// the function's closing brace, where only destructors belong. What uses the result comes next.
Position position_of_call(const Function& caller, Address code, Address callee) {
  const Position position = debug_info().position_at(code);
  if (!position.is_at(debug_info().position_at(caller.code.end - 1))) return position;
  const bool is_initializer = caller.role == Function::Role::initializer;
  if (!is_initializer && !is_closing_brace(position)) return position;
  const Function* called = debug_info().function_at(callee);
  if (called == nullptr || called->name.starts_with('~')) return position;
  const Position next = debug_info().position_after(code, caller.code.end);
  const bool has_one_line =
      debug_info().position_at(caller.code.start).where.line == position.where.line;
  return has_one_line && !is_initializer ? position : next;
}

}  // namespace

bool Call::is_unwinding() const { return record::exceptions_in_flight() > exceptions_at_entry; }

record::Where Thread::where() const {
  return calls.empty() ? record::Where{} : calls.back().frame.where();
}

void Thread::locate() {
  Call* call = innermost();
  walker.walk(call != nullptr ? call->frame.address() : std::numeric_limits<Address>::max(), trail);
  if (call == nullptr || trail.size() < 2 || trail.back().address != call->frame.address()) return;
  const Address code = trail.back().code;
  trail.pop_back();
  call->floor = trail.back().address;
  const Position position = position_of_call(*call->function, code, trail.back().entry);
  if (code < call->frame.code() && position.where.line < call->position.where.line) {
    call->has_gone_back = true;
    call->last_call = 0;
  }
  call->position = position;
  call->frame.move_to(code, call->position.where);
}

std::vector<HiddenCall> Thread::hidden_calls() const {
  std::vector<HiddenCall> hidden;
  for (const StackFrame& frame : trail) {
    const Function* function = debug_info().function_at(frame.entry);
    if (function == nullptr ||
        (function->role != Function::Role::library && function->role != Function::Role::helper)) {
      continue;
    }
    const Address slot = frame.address + static_cast<Address>(function->subject_offset);
    hidden.push_back({function, function->subject != nullptr ? load(slot) : 0});
  }
  return hidden;
}

Call* Thread::call_around(Address address) {
  if (!stack.contains(address)) return nullptr;
  for (Call& call : calls | std::views::reverse) {
    if (address < call.frame.address()) return &call;
  }
  return nullptr;
}

void Thread::take_in(Object& object) {
  if (object.owner != nullptr) return;
  if (Call* call = object.storage == Storage::stack ? call_around(object.extent.start) : nullptr) {
    std::erase_if(call->residents, [](const Resident& other) { return !other.object->is_live(); });
    call->residents.push_back({&object, call->frame.code(),
                               last_line_of_statement(call->frame.where()),
                               object.extent.start < call->floor});
  } else if (object.storage == Storage::stack || object.storage == Storage::thread) {
    residents.push_back(&object);
  }
}

Thread& this_thread() {
  if (current != nullptr) return *current;
  static std::atomic<std::uint64_t> next = 0;
  static const pthread_key_t key = [] {
    pthread_key_t made{};
    pthread_key_create(&made, end_thread);
    return made;
  }();
  current = new Thread();
  pthread_setspecific(key, current);
  current->number = next++;
  current->stack = stack_extent();
  for (const Static& variable : debug_info().statics()) {
    const Type& type = *variable.type;
    if (!is_worth_watching(type) || is_plain(type)) continue;
    if (!variable.is_per_thread && current->number != 0) continue;
    // Until it holds something, there is no telling whether it has been initialised.
    Watch& watch = current->statics.emplace_back(Watch{variable.name, variable.address(), &type});
    watch.shown.text = type.kind == Type::Kind::vector ? "empty" : "null";
  }
  return *current;
}

Thread* known_thread() { return current; }

}  // namespace lifeline::probe
