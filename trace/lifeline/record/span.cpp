#include "lifeline/record/span.hpp"

#include <utility>

#include "lifeline/record/event.hpp"
#include "lifeline/record/exceptions.hpp"

namespace lifeline::record {
namespace {

constinit thread_local Span* innermost = nullptr;

/// The function in which a user writes the step.
std::string_view function_of(LifeStep step) {
  switch (step) {
    case LifeStep::new_instance: return "new_instance";
    case LifeStep::constructor: return "do_create";
    case LifeStep::after_construction: return "after_construction";
    case LifeStep::before_destruction: return "before_destruction";
    case LifeStep::destructor: return "do_destroy";
    case LifeStep::free_instance: return "free_instance";
    case LifeStep::initialize:
    case LifeStep::assign:
    case LifeStep::finalize: return name_of(step);
    case LifeStep::init:
    case LifeStep::cleanup:
    case LifeStep::request:
    case LifeStep::recycle: break;
  }
  return {};
}

}  // namespace

void Span::begin(const Beginning& beginning) {
  Event event("begin");
  event.text("step", name_of(beginning.step)).number("id", beginning.id);
  event.text("class", beginning.level);
  if (beginning.cause != Cause::unknown) event.text("cause", name_of(beginning.cause));
  if (beginning.source != 0) event.number("source", beginning.source);
  event.here(beginning.where).write();
  open("end", function_of(beginning.step));
}

void Span::begin_block(std::string_view kind, Cause cause, Where where) {
  Event event("call");
  event.text("block", kind);
  if (cause != Cause::unknown) event.text("cause", name_of(cause));
  event.here(where).write();
  open("return", "operator()");
}

bool Span::claim_body(std::string_view function) {
  function = function.substr(0, function.find('<'));  // It may be a template.
  if (innermost == nullptr || innermost->body_.empty() || innermost->body_ != function) {
    return false;
  }
  innermost->body_ = {};
  return true;
}

bool Span::has_had_body() { return innermost != nullptr && innermost->body_.empty(); }

void Span::open(std::string_view closing_event, std::string_view body) {
  closing_event_ = closing_event;
  body_ = body;
  exceptions_at_start_ = exceptions_in_flight();
  outer_ = std::exchange(innermost, this);
}

void Span::end() noexcept {
  innermost = outer_;
  if (!recording()) return;
  Event event(closing_event_);
  if (exceptions_in_flight() > exceptions_at_start_) event.flag("unwound");
  event.write();
}

}  // namespace lifeline::record
