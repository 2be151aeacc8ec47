#include "probe/hooks/unwinding_hooks.hpp"

#include <pthread.h>
#include <unwind.h>

#include <cstdlib>
#include <utility>

#include "lifeline/record/exceptions.hpp"
#include "probe/hooks/real_function.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

constinit thread_local bool has_called_pthread_exit = false;

/// While it is set, the frames inside the call that returns here take no part in unwinding.
constinit thread_local Address first_unwound_caller = 0;
constinit thread_local bool has_search_reached_caller = false;

/// The runtime passes each frame twice: to search for a handler, and then to clean up.
bool is_dropped(_Unwind_Action actions, _Unwind_Context* context) {
  if (first_unwound_caller == 0) return false;
  const bool is_caller = _Unwind_GetIP(context) == first_unwound_caller;
  if ((actions & _UA_SEARCH_PHASE) != 0) {
    has_search_reached_caller = has_search_reached_caller || is_caller;
    return !has_search_reached_caller;
  }
  if (is_caller) first_unwound_caller = 0;
  return !is_caller;
}

void note_forced_unwinding(const _Unwind_Exception* header) {
  if (!Busy::may_start()) return;
  struct End {
    ~End() {
      if (record::recording()) record::report_end_of_forced_unwinding();
    }
  };
  {
    // As the thread's newest thread_local, it is the first to end once the stack has unwound.
    const Busy busy;
    static thread_local const End end;
  }
  record::report_forced_unwinding(header, has_called_pthread_exit ? "exit" : "cancel");
}

[[noreturn]] void real_rethrow(std::exception_ptr exception) {
  static auto* const real = real_function<void(std::exception_ptr)>(
      "_ZSt17rethrow_exceptionNSt15__exception_ptr13exception_ptrE");
  real(std::move(exception));
  std::abort();
}

}  // namespace

void throw_unrecorded(const std::exception_ptr& exception, Address caller) {
  first_unwound_caller = caller;
  has_search_reached_caller = false;
  real_rethrow(exception);
}

}  // namespace lifeline::probe

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name)
void std::rethrow_exception(std::exception_ptr exception) {
#ifndef LIFELINE_NO_RECORDING
  if (exception && lifeline::probe::Busy::may_start()) {
    lifeline::record::report_stored_throw(exception);
  }
#endif
  lifeline::probe::real_rethrow(std::move(exception));
}

extern "C" void pthread_exit(void* result) {
  using namespace lifeline::probe;
  static auto* const real = real_function<void(void*)>("pthread_exit");
  has_called_pthread_exit = true;
  real(result);
  std::abort();
}

/// The unwinder asks this function what to do in each C++ frame that has a table of handlers. No
/// other call tells that a thread is being cancelled.
extern "C" _Unwind_Reason_Code __gxx_personality_v0(int version, _Unwind_Action actions,
                                                    _Unwind_Exception_Class kind,
                                                    _Unwind_Exception* header,
                                                    _Unwind_Context* context) {
  using namespace lifeline::probe;
  static auto* const real = real_function<decltype(__gxx_personality_v0)>("__gxx_personality_v0");
  if (is_dropped(actions, context)) return _URC_CONTINUE_UNWIND;
  if ((actions & _UA_FORCE_UNWIND) != 0) note_forced_unwinding(header);
  return real(version, actions, kind, header, context);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name)
