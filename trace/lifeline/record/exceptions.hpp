// Keeps the trace's count of exceptions in flight equal to the program's.
//
// Standard C++ tells only how many there are, so a throw or a catch is noticed at the next event.
// Where the linker can wrap the C++ runtime, exception_hooks.cpp reports each as it happens.
#pragma once

#include <exception>
#include <string_view>
#include <typeinfo>
#include <utility>

#include "lifeline/record/recorder.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::record {

/// Like std::uncaught_exceptions, but it also counts the unwinding by which pthread_cancel and
/// pthread_exit end the thread, once the probe has reported that.
int exceptions_in_flight() noexcept;

/// Records the throws and catches of this thread that nothing has reported.
void catch_up_with_exceptions();

/// For the hooks. `report_catch` is called just before the handler takes the exception,
/// with the runtime's header of that exception.
void report_throw(std::string_view type, std::string_view message);
void report_rethrow(std::string_view type, const std::exception_ptr& exception);
void report_catch(const void* header);
void report_terminate();

/// For the probe, which sees every throw: reports one that has passed none of the linker's hooks.
void report_unwrapped_throw(void* exception, const std::type_info& type);

/// For the probe, just before std::rethrow_exception throws `exception`.
void report_stored_throw(const std::exception_ptr& exception);

/// For the probe: the C library is unwinding the stack to end the thread, and has come to a
/// function with something to clean up. `reason` is "cancel" or "exit".
void report_forced_unwinding(const void* header, std::string_view reason);

/// For the probe: that unwinding has left the thread's outermost function.
void report_end_of_forced_unwinding();

/// The stages of `on_exception`, whose own catch and rethrow are not the program's.
void expect_own_catch();
void hold_exception();
void expect_own_rethrow();
void let_go_of_exception();

/// For the probe, just before it throws `exception` at a throw point. That happens once in a run.
void report_injection(const std::exception_ptr& exception, std::string_view type,
                      std::string_view message, Where where);

/// Whether `exception` is that one.
bool is_injection(const std::exception_ptr& exception);

/// It has left `main`. Call this in the handler that `expect_own_catch` has announced.
void report_escape();

/// Runs `body`. If it throws, runs `handler` and lets the exception travel on; if `handler` throws
/// too, the new exception replaces the first. The trace shows one exception passing through.
template <class Body, class Handler>
void on_exception(Body&& body, Handler&& handler) {
  struct Attempt {
    bool finished = false;
    ~Attempt() {
      if (!finished && recording()) expect_own_catch();
    }
  };
  struct Hold {
    Hold() {
      if (recording()) hold_exception();
    }
    ~Hold() {
      if (recording()) let_go_of_exception();
    }
  };

  try {
    Attempt attempt;
    std::forward<Body>(body)();
    attempt.finished = true;
  } catch (...) {
    const Hold hold;
    std::forward<Handler>(handler)();
    if (recording()) expect_own_rethrow();
    throw;
  }
}

}  // namespace lifeline::record
