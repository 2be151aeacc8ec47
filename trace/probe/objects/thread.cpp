#include "probe/objects/thread.hpp"

#include <pthread.h>

#include <array>
#include <atomic>
#include <exception>
#include <limits>
#include <memory>
#include <ranges>
#include <utility>

#include "lifeline/record/exceptions.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/touches.hpp"
#include "probe/storage/process_memory.hpp"

namespace lifeline::probe {
namespace {

constinit thread_local Thread* current = nullptr;
constinit std::atomic<std::uint64_t> threads_started = 0;
constinit std::atomic<std::uint64_t> calls_started = 0;

void end_thread(void* /*unused*/) {
  if (!Busy::may_start()) return;
  const Busy busy;
  const auto lock = lock_objects();
  for (Watch& watch : current->statics) forget_variable(watch, {});
  for (const Call& call : current->calls) {
    if (call.slots != nullptr) close_slot_area(*call.slots, {});
  }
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
  const Function* called = function_at(callee);
  if (called == nullptr || called->name.starts_with('~')) return position;
  const Position next = debug_info().position_after(code, caller.code.end);
  const bool has_one_line =
      debug_info().position_at(caller.code.start).where.line == position.where.line;
  return has_one_line && !is_initializer ? position : next;
}

HiddenCall hidden_call_in(const StackFrame& frame, const Function& function) {
  const Address slot = frame.address + static_cast<Address>(function.subject_offset);
  return {&function, function.subject != nullptr ? load(slot) : 0, frame.address};
}

}  // namespace

const Function* function_at(Address entry) {
  struct Known {
    Address entry;
    const Function* function;
  };
  static constinit thread_local std::array<Known, 1024> cache{};
  Known& known = cache[entry / 8 % cache.size()];
  if (known.entry != entry) known = {entry, debug_info().function_at(entry)};
  return known.function;
}

record::Where line_of(const Site& site) {
  if (site.function == nullptr) return {};
  const Address callee = site.entrance != nullptr ? site.entrance->code.start : 0;
  return position_of_call(*site.function, site.code, callee).where;
}

Ending ending_of(const CallChain& chain) {
  using record::Cause;
  Ending ending{.site = current != nullptr ? current->written_site(chain.site) : chain.site,
                .calls_before = calls_started};
  for (const HiddenCall& call : chain.hidden) {
    Cause cause = call.function->cause_of_freeing;
    if (cause == Cause::unknown) continue;
    if (cause == Cause::scope_exit && record::exceptions_in_flight() > 0) cause = Cause::unwinding;
    const Owner owner{{call.subject, call.function->subject}, cause};
    // Of the functions of one container, the outermost is the one that says what it is doing.
    if (ending.inner.cause == Cause::unknown || ending.inner.object.address == call.subject ||
        ending.inner.object.type == nullptr) {
      const bool keeps_cause =
          ending.inner.cause == Cause::growth && ending.inner.object.type != owner.object.type;
      ending.inner = {owner.object, keeps_cause ? Cause::growth : cause};
    }
    ending.outer = owner;
  }
  if (ending.inner.cause == Cause::unknown) {
    const bool is_direct = chain.site.entrance == nullptr && !chain.has_compiled_code;
    ending.inner.cause = is_direct ? Cause::free : Cause::library;
  }
  return ending;
}

std::uint64_t take_call_number() { return ++calls_started; }

bool has_several_threads() { return threads_started.load(std::memory_order_relaxed) > 1; }

bool Call::is_unwinding() const { return record::exceptions_in_flight() > exceptions_at_entry; }

record::Where Call::line_of_exit() const {
  if (is_unwinding() || is_closing_brace(position) || !function->has_own_lines())
    return frame.where();
  if (line.is_known() && line == last_return) return line;
  const Position last = debug_info().position_at(function->code.end - 1);
  return is_closing_brace(last) && !function->is_resumption ? last.where : frame.where();
}

record::Where Thread::where() const {
  return calls.empty() ? record::Where{} : calls.back().frame.where();
}

bool Thread::locate() {
  Call* call = innermost();
  walker.walk(call != nullptr ? call->frame.address() : std::numeric_limits<Address>::max(), trail);
  if (call == nullptr) return true;
  if (trail.size() < 2 || trail.back().address != call->frame.address() ||
      trail.back().entry != call->function->code.start) {
    return false;
  }
  const Address code = trail.back().code;
  trail.pop_back();
  call->floor = trail.back().address;
  if (!call->function->is_of_guard()) {
    call->position = position_of_call(*call->function, code, trail.back().entry);
  }
  call->frame.move_to(code, call->position.where);
  return true;
}

const CallChain& Thread::chain_from(Address caller) {
  const auto users = std::ranges::find_if(
      calls | std::views::reverse, [](const Call& call) { return !call.function->is_of_guard(); });
  const Call* call = users != calls.rend() ? &*users : nullptr;
  const Address limit =
      call != nullptr ? call->frame.address() : std::numeric_limits<Address>::max();
  walker.walk(limit, chain_frames);
  chain.site = {};
  chain.hidden.clear();
  chain.is_lifelines = chain.has_compiled_code = false;
  auto frame = std::ranges::find(chain_frames, caller - 1, &StackFrame::code);
  chain.is_programs = frame != chain_frames.end();
  for (; frame != chain_frames.end(); ++frame) {
    const Function* function = function_at(frame->entry);
    if (call != nullptr && frame->address == limit) {
      chain.site.function = call->function;
      chain.site.code = frame->code;
    } else if (function != nullptr) {
      chain.hidden.push_back(hidden_call_in(*frame, *function));
      chain.is_lifelines |= function->is_lifelines;
      if (function->role != Function::Role::helper) chain.site.entrance = function;
    } else if (!is_in_program_code(frame->code)) {
      chain.has_compiled_code = true;
      chain.site.entrance = nullptr;
    } else if (call != nullptr || !chain.has_compiled_code) {  // Below all, there is `_start`.
      chain.is_programs = false;
    }
  }
  return chain;
}

Site Thread::written_site(Site site) const {
  if (site.function == nullptr || site.function->has_own_lines()) return site;
  for (const Call& call : calls | std::views::reverse) {
    if (call.function->has_own_lines()) return {call.function, call.frame.code(), site.entrance};
  }
  return site;
}

record::Where Thread::running_line() const {
  return calls.empty() || has_missed_lines() ? record::Where{} : calls.back().line;
}

bool Thread::is_on_stack(Address address) const {
  return stack.contains(address) || is_in_slot_area(address);
}

const SlotArea* Thread::slots_around(Address address) {
  if (is_in_slot_area(address)) return slot_area_around(address);
  const Call* call = call_around(address);
  const SlotArea* area = call != nullptr ? call->slots : nullptr;
  return area != nullptr && area->extent.contains(address) ? area : nullptr;
}

std::vector<HiddenCall> Thread::hidden_calls() const {
  std::vector<HiddenCall> hidden;
  for (const StackFrame& frame : trail) {
    const Function* function = function_at(frame.entry);
    if (function == nullptr ||
        (function->role != Function::Role::library && function->role != Function::Role::helper)) {
      continue;
    }
    hidden.push_back(hidden_call_in(frame, *function));
  }
  return hidden;
}

Call* Thread::call_around(Address address) {
  if (const SlotArea* area = slot_area_around(address)) {
    return area->thread == this && area->depth < calls.size() ? &calls[area->depth] : nullptr;
  }
  if (!stack.contains(address)) return nullptr;
  const auto inner = std::ranges::partition_point(
      calls, [address](const Call& call) { return address < call.frame.address(); });
  return inner != calls.begin() ? &*std::prev(inner) : nullptr;
}

void Thread::take_in(Object& object) {
  if (object.owner != nullptr) return;
  if (Call* call = object.storage == Storage::stack ? call_around(object.extent.start) : nullptr) {
    std::erase_if(call->residents, [](const Resident& other) { return !other.object->is_live(); });
    call->residents.push_back(
        {&object, call->frame.code(), last_line_of_statement(call->frame.where()),
         stack.contains(object.extent.start) && object.extent.start < call->floor});
  } else if (stack.contains(object.extent.start) || object.storage == Storage::thread) {
    residents.push_back(&object);
  }
}

Thread& this_thread() {
  if (current != nullptr) return *current;
  static const pthread_key_t key = [] {
    pthread_key_t made{};
    pthread_key_create(&made, end_thread);
    return made;
  }();
  current = new Thread();
  pthread_setspecific(key, current);
  current->number = threads_started++;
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
