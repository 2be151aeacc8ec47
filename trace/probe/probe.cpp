// Follows the calls of a program compiled with -finstrument-functions, and answers the library's
// questions about it.
#include "lifeline/record/probe.hpp"

#include <algorithm>
#include <cstdio>
#include <exception>
#include <span>
#include <utility>
#include <vector>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/keep_errno.hpp"
#include "lifeline/record/span.hpp"
#include "probe/debug_info.hpp"
#include "probe/frame.hpp"
#include "probe/output.hpp"
#include "probe/stack_walk.hpp"

namespace lifeline::probe {
namespace {

using record::Event;
using record::KeepErrno;

struct Call {
  Address entry;
  Frame frame;
  int exceptions_at_entry;
  bool is_body;  // Of a step that the library records, so no call of its own.
};

/// The user's functions that are running on this thread. It is freed when the last one returns and
/// not by a thread_local destructor, which would run before the destructors of statics.
constinit thread_local std::vector<Call>* calls = nullptr;

class CallProbe final : public record::Probe {
 public:
  void enter(Address entry) {
    const Function* function = debug_info_.function_at(entry);
    const auto address = function != nullptr ? find_frame(entry) : std::nullopt;
    if (!address) return;

    Call call{entry, Frame(*function, *address), std::uncaught_exceptions(),
              record::Span::claim_body(function->name)};
    if (!call.is_body) {
      Event event("call");
      event.text("function", function->qualified_name);
      if (const record::ObjectId self = call.frame.self(); self != 0) event.number("id", self);
      event.here().write();
    }
    if (calls == nullptr) calls = new std::vector<Call>();
    calls->push_back(std::move(call));
    locate(calls->back().frame);
    Event::late("body").at(where()).write();
  }

  static void leave(Address entry) {
    if (calls == nullptr || calls->back().entry != entry) return;
    Call& call = calls->back();
    Event event("return");
    call.frame.forget_variables();
    if (std::uncaught_exceptions() > call.exceptions_at_entry) event.flag("unwound");
    if (!call.is_body) event.write();
    calls->pop_back();
    if (calls->empty()) delete std::exchange(calls, nullptr);
  }

  /// If so, following a call would allocate, and allocating would be a call to follow.
  bool shares_allocator_with_program() {
    void* (*allocate)(std::size_t) = &::operator new;
    void (*deallocate)(void*) noexcept = &::operator delete;
    return debug_info_.function_at(reinterpret_cast<Address>(allocate)) != nullptr ||
           debug_info_.function_at(reinterpret_cast<Address>(deallocate)) != nullptr;
  }

  void catch_up() override { record_variables(false); }
  void variable_assigned() override { record_variables(true); }

  record::Where where() override {
    return calls != nullptr ? calls->back().frame.where() : record::Where{};
  }

  Home home_of(const void* address) override {
    if (calls == nullptr) return {};
    const Frame& frame = calls->back().frame;
    const auto place = reinterpret_cast<Address>(address);
    const bool on_stack = place > reinterpret_cast<Address>(__builtin_frame_address(0)) &&
                          place < calls->front().frame.address();
    return {on_stack ? "stack" : "", frame.local_at(address)};
  }

 private:
  void locate(Frame& frame) {
    if (const auto code = find_running_code(frame.address())) {
      frame.move_to(*code, debug_info_.line_at(*code));
    }
  }

  void record_variables(bool assigned_here) {
    if (calls == nullptr) return;
    const KeepErrno keep;
    locate(calls->back().frame);
    // Callers' variables change through references and captures. Those further out are compared
    // on the way back, which keeps deep recursion linear.
    constexpr std::size_t kWatchedCalls = 16;
    for (Call& call : std::span(*calls).last(std::min(calls->size(), kWatchedCalls))) {
      call.frame.record_variables(assigned_here ? where() : record::Where{});
    }
  }

  DebugInfo debug_info_;
};

[[gnu::constructor(102)]] void attach() {
  if (!record::recording()) return;
  const KeepErrno keep;
  auto& probe = record::immortal<CallProbe>();
  if (probe.shares_allocator_with_program()) {
    std::fputs(
        "lifeline: this program replaces operator new or delete, so its calls, variables and "
        "output are not recorded\n",
        stderr);
    return;
  }
  record::attached_probe = &probe;
  record_output();
}

bool attached() { return record::attached_probe != nullptr && record::recording(); }

}  // namespace
}  // namespace lifeline::probe

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the compiler's names.
extern "C" void __cyg_profile_func_enter(void* function, void* /*call_site*/) {
  using namespace lifeline::probe;
  if (!attached()) return;
  const KeepErrno keep;
  lifeline::record::immortal<CallProbe>().enter(reinterpret_cast<Address>(function));
}

extern "C" void __cyg_profile_func_exit(void* function, void* /*call_site*/) {
  using namespace lifeline::probe;
  if (!attached()) return;
  CallProbe::leave(reinterpret_cast<Address>(function));
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
