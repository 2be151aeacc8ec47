#include "layout/fault_place.hpp"

#include "layout/label.hpp"

namespace lifeline::layout {

replay::Place site_of(const Trace& trace, StepNumber number) {
  if (number > trace.last()) return {};
  const replay::Step& step = trace.step(number);
  if (step.kind != replay::StepKind::enter) return step.place;
  const replay::Span& span = trace.spans[step.span];
  if (span.site || span.kind == replay::SpanKind::life_step) return span.site;
  return span.body;
}

replay::Place made_at(const Trace& trace, const replay::Object& object) {
  return object.lost != kNone ? trace.lost[object.lost].made : site_of(trace, object.first);
}

replay::Place birth_place(const Trace& trace, const replay::Fault& fault) {
  const replay::Object* whole = &trace.objects[fault.object];
  while (whole->origin == replay::Origin::member && whole->owner != kNone) {
    whole = &trace.objects[whole->owner];
  }
  const StepNumber request = whole->last_request(fault.step - 1);
  return request != 0 ? site_of(trace, request) : made_at(trace, *whole);
}

replay::Place place_of(const Trace& trace, const replay::Fault& fault) {
  if (fault.is_leak() && trace.objects[fault.object].lost != kNone)
    return made_at(trace, trace.objects[fault.object]);
  const replay::Step& step = trace.step(fault.step);
  if (fault.kind == replay::Fault::Kind::inherited_missed) return trace.spans[step.span].body;
  if (fault.kind == replay::Fault::Kind::terminated && step.exception != kNone) {
    return trace.last_place(trace.exceptions[step.exception].thrown);
  }
  const replay::Place site = site_of(trace, fault.step);
  return site ? site : trace.last_place(fault.step);
}

std::string at_line(const Trace& trace, replay::Place place) {
  return place ? " at " + place_label(trace, place) : "";
}

}  // namespace lifeline::layout
