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

constinit thread_local Flight flight;

// Never freed, so that no later exception can be taken for it.
constinit std::atomic<const std::exception_ptr*> injection = nullptr;

}  // namespace

void catch_up_with_exceptions() {
  if (flight.terminating) return;
  const int actual = std::uncaught_exceptions() + flight.held;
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

void report_rethrow(std::string_view type) {
  if (flight.own_rethrow || flight.terminating) return;
  Event event("throw");
  event.text("type", type).flag("rethrow");
  if (is_handling_injection()) event.flag("injected");
  event.here().write();
  ++flight.recorded;
}

void report_catch() {
  // A cancelled thread unwinds through handlers with no C++ exception in flight.
  if (flight.own_catch || flight.terminating || std::uncaught_exceptions() == 0) return;
  Event("catch").here().write();
  --flight.recorded;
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

bool is_handling_injection() {
  const std::exception_ptr* injected = injection;
  return injected != nullptr && *injected == std::current_exception();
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
