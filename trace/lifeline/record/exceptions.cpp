#include "lifeline/record/exceptions.hpp"

#include <atomic>

#include "lifeline/record/event.hpp"

namespace lifeline::record {
namespace {

struct Flight {
  int recorded = 0;  // Exceptions that the trace shows as in flight.
  int held = 0;      // Of those, the ones that `on_exception` has caught and will rethrow.
  bool own_catch = false;
  bool own_rethrow = false;
  bool terminating = false;
};

/// The unwinding that ends a thread. The C++ runtime does not count it as an exception, except that
/// each `throw;` of it adds one for good.
struct ForcedUnwinding {
  const void* header = nullptr;  // Null until it starts.
  bool is_in_flight = false;     // False inside a `catch (...)`.
  int below = 0;                 // The exceptions that were in flight when it started.
  int correction = 0;            // What to add to the runtime's count.

  void set_in_flight(bool value) {
    is_in_flight = value;
    correction = below + (value ? 1 : 0) - std::uncaught_exceptions();
  }
};

constinit thread_local Flight flight;
constinit thread_local ForcedUnwinding forced;

// Never freed, so that no later exception can be taken for it.
constinit std::atomic<const std::exception_ptr*> injection = nullptr;

}  // namespace

int exceptions_in_flight() noexcept { return std::uncaught_exceptions() + forced.correction; }

void catch_up_with_exceptions() {
  if (flight.terminating) return;
  const int actual = exceptions_in_flight() + flight.held;
  for (; flight.recorded < actual; ++flight.recorded) Event::late("throw").write();
  for (; flight.recorded > actual; --flight.recorded) Event::late("catch").write();
}

void report_throw(std::string_view type, std::string_view message) {
  if (flight.terminating) return;
  Event event("throw");
  event.text("type", type);
  if (!message.empty()) event.text("message", message);
  event.here().write();
  ++flight.recorded;
}

void report_rethrow(std::string_view type, const std::exception_ptr& exception) {
  if (flight.own_rethrow || flight.terminating) return;
  Event event("throw");
  event.text("type", type).flag("rethrow");
  if (is_injection(exception)) event.flag("injected");
  event.here().write();
  ++flight.recorded;
}

void report_catch(const void* header) {
  // Without the probe, a cancelled thread comes to handlers with nothing known to be in flight.
  if (!flight.own_catch && !flight.terminating && exceptions_in_flight() > 0) {
    Event("catch").here().write();
    --flight.recorded;
  }
  if (header == forced.header) forced.set_in_flight(false);
}

void report_forced_unwinding(const void* header, std::string_view reason) {
  const bool is_new = std::exchange(forced.header, header) == nullptr;
  if (is_new) forced.below = std::uncaught_exceptions();
  if (!forced.is_in_flight && !flight.own_rethrow && !flight.terminating) {
    forced.set_in_flight(false);
    Event event("throw");
    event.text("type", "abi::__forced_unwind").text("ends_thread", reason);
    if (!is_new) event.flag("rethrow");
    event.here().write();
    ++flight.recorded;
  }
  forced.set_in_flight(true);
}

void report_end_of_forced_unwinding() {
  if (!forced.is_in_flight) return;
  Event("catch").write();
  --flight.recorded;
  forced.set_in_flight(false);
}

void report_terminate() {
  if (!std::exchange(flight.terminating, true)) Event("terminate").write();
}

void report_injection(const std::exception_ptr& exception, std::string_view type,
                      std::string_view message, Where where) {
  injection = new std::exception_ptr(exception);
  Event("throw").text("type", type).text("message", message).flag("injected").at(where).write();
  ++flight.recorded;
}

bool is_injection(const std::exception_ptr& exception) {
  const std::exception_ptr* injected = injection;
  return injected != nullptr && *injected == exception;
}

void report_escape() {
  Event::late("escape").write();
  flight.own_catch = false;
  --flight.recorded;
}

void expect_own_catch() {
  catch_up_with_exceptions();
  flight.own_catch = true;
}

void hold_exception() {
  flight.own_catch = false;
  ++flight.held;
}

void expect_own_rethrow() { flight.own_rethrow = true; }

void let_go_of_exception() {
  if (!std::exchange(flight.own_rethrow, false)) {
    Event("replace").write();
    --flight.recorded;
  }
  --flight.held;
}

}  // namespace lifeline::record
