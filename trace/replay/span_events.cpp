// The events that start and end a span: a step of an object's life, a call or a block.
#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "replay/builder.hpp"
#include "replay/limits.hpp"

namespace lifeline::replay {

void Builder::on_begin(const Event& event) {
  const std::string_view name = event.text("step");
  if (name.empty()) throw Damage(R"("begin" without "step")");
  const auto step = record::find_named<LifeStep>(record::kLifeStepNames, name);
  if (!step) {
    push_open({innermost_span(), false, false});
    return;
  }
  const Index object = required_object(event);
  const std::string_view level = keep(event.text("class"));
  open_span({.life_step = *step,
             .name = level.empty() ? trace_.objects[object].type : level,
             .object = object,
             .source = object_of(event, "source"),
             .form = named<Form>(record::kFormNames, event.text("form")),
             .is_implicit = event.flag("implicit"),
             .is_defaulted = event.flag("defaulted"),
             .is_elided = event.flag("elided"),
             .is_mismatched = event.flag("mismatched"),
             .is_trivial = event.flag("trivial"),
             .size = event.number("size").value_or(0),
             .via = keep(event.text("via")),
             .allocator = keep(event.text("allocator"))},
            event);
}

void Builder::on_call(const Event& event) {
  const std::string_view block = event.text("block");
  Span span{.kind = SpanKind::function,
            .name = keep(block.empty() ? event.text("function") : block),
            .object = object_of(event, "id"),
            .is_virtual = event.flag("virtual"),
            .is_resumed = event.flag("resumed")};
  if (block == "try") span.kind = SpanKind::try_block;
  if (block == "finally") span.kind = SpanKind::finally_block;
  open_span(span, event);
}

void Builder::on_body(const Event& event) {
  const Place place = place_of(event);
  if (thread_->open.empty() || !thread_->open.back().is_known || !place) return;
  Span& span = trace_.spans[innermost_span()];
  span.body = place;
  // In C++ the line to look at is the one that brings a step about: a declaration, a closing brace.
  const bool keeps_site =
      span.kind == SpanKind::life_step && trace_.objects[span.object].is_cpp() && span.site;
  if (!keeps_site) trace_.steps[span.first - 1].place = place;
  thread_->open.back().running = place;
}

void Builder::on_end(const Event& event) {
  if (std::ranges::all_of(thread_->open | std::views::reverse, &Open::is_call)) {
    throw Damage(R"("end" without a "begin")");
  }
  while (thread_->open.back().is_call) close_span(false);
  close_span(event.flag("unwound"));
}

void Builder::on_return(const Event& event) {
  if (thread_->open.empty() || !thread_->open.back().is_call) {
    throw Damage(R"("return" without a "call")");
  }
  close_span(event.flag("unwound"));
}

void Builder::open_span(Span span, const Event& event) {
  span.cause = cause_of(event);
  span.site = place_of(event);
  if (!span.site && (span.is(LifeStep::init) || span.is(LifeStep::cleanup))) {
    span.site = running_place();
  }
  span.parent = innermost_span();
  span.depth = span.parent == kNone ? 0 : trace_.spans[span.parent].depth + 1;

  Step& step = add_step(StepKind::enter, span.site);
  step.span = next_index(trace_.spans);
  step.object = span.object;
  span.first = trace_.last();
  push_open({step.span, span.kind != SpanKind::life_step, true, span.site});
  trace_.spans.push_back(span);
  lives_.enter(span);
}

void Builder::close_span(bool unwound) {
  if (const Open open = thread_->open.back(); open.is_known) {
    Span& span = trace_.spans[open.span];
    if (unwound) add_step(StepKind::leave, open.running).object = span.object;
    span.unwound = unwound;
    span.finished = true;
    span.last = trace_.last();
    lives_.leave(span);
    const bool made =
        span.kind == SpanKind::life_step && span.cause == Cause::create &&
        (span.is(LifeStep::after_construction) || trace_.objects[span.object].is_cpp());
    thread_->just_made = made ? open.span : kNone;
  }
  thread_->open.pop_back();
}

void Builder::push_open(Open open) {
  if (thread_->open.size() == kMostOpenSpans) {
    throw Damage(fmt::format("steps and calls nest deeper than the limit of {}", kMostOpenSpans));
  }
  thread_->open.push_back(open);
}

}  // namespace lifeline::replay
