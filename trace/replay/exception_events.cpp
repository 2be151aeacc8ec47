// The events of an exception's flight.
#include <utility>

#include "replay/builder.hpp"

namespace lifeline::replay {

void Builder::on_throw(const Event& event) {
  const Index below =
      std::exchange(thread_->exception, static_cast<Index>(trace_.exceptions.size()));
  add_step(StepKind::thrown, place_of(event)).detail = thread_->exception;
  trace_.exceptions.push_back({keep(event.text("type")), keep(event.text("message")),
                               event.flag("rethrow"), below, trace_.last()});
  trace_.exceptions.back().is_injected = event.flag("injected");
  trace_.exceptions.back().ends_thread = keep(event.text("ends_thread"));
  if (event.flag("injected") && !event.flag("rethrow")) trace_.injected_point = thread_->point;
}

void Builder::on_point(const Event& event) {
  if (event.flag("more")) {
    trace_.has_more_throw_points = true;
  } else {
    thread_->point = static_cast<Index>(trace_.throw_points.size());
    trace_.throw_points.push_back({trace_.last(), place_of(event), keep(event.text("what"))});
  }
}

void Builder::on_escape(const Event& /*event*/) {
  if (thread_->exception == kNone) throw Damage(R"("escape" without a "throw")");
  Exception& exception = trace_.exceptions[thread_->exception];
  // std::rethrow_exception does not say what it throws.
  exception.rethrown = exception.rethrown || !exception.is_injected;
  exception.is_injected = true;
  exception.ended = trace_.last();
  thread_->exception = exception.below;
  has_escaped_ = true;
}

void Builder::on_catch(const Event& event) {
  if (thread_->exception == kNone) throw Damage(R"("catch" without a "throw")");
  add_step(StepKind::caught, place_of(event)).detail = thread_->exception;
  Exception& exception = trace_.exceptions[thread_->exception];
  exception.ended = trace_.last();
  thread_->exception = exception.below;
}

void Builder::on_replace(const Event& /*event*/) {
  const Index newer = thread_->exception;
  if (newer == kNone || trace_.exceptions[newer].below == kNone) {
    throw Damage(R"("replace" without two exceptions in flight)");
  }
  const Index older = trace_.exceptions[newer].below;
  add_step(StepKind::replaced, running_place()).detail = older;
  trace_.exceptions[older].ended = trace_.last();
  trace_.exceptions[newer].below = trace_.exceptions[older].below;
}

void Builder::on_terminate(const Event& event) {
  // The runtime takes hold of an exception before it terminates. That is no handler.
  if (const Step* last = trace_.steps.empty() ? nullptr : &trace_.steps.back();
      last != nullptr && last->kind == StepKind::caught && !last->place &&
      last->thread == thread_->number) {
    thread_->exception = last->detail;
    trace_.exceptions[last->detail].ended = kNever;
    trace_.steps.pop_back();
  }
  add_step(StepKind::terminate, place_of(event));
}

}  // namespace lifeline::replay
