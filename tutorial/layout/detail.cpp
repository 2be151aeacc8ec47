#include "layout/detail.hpp"

#include <fmt/format.h>

#include "layout/caption.hpp"
#include "layout/label.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

std::string extent_of(const Trace& trace, const replay::Span& span, StepNumber horizon) {
  if (horizon < trace.last() && span.last >= horizon)
    return fmt::format("From step {}", span.first);
  if (!span.finished) return fmt::format("From step {}; it never ends", span.first);
  if (span.first == span.last) return fmt::format("Step {}", span.first);
  return fmt::format("Steps {} to {}{}", span.first, span.last,
                     span.unwound ? ", where an exception leaves it" : "");
}

}  // namespace

Detail detail_of(const Trace& trace, StepNumber number, StepNumber horizon) {
  const replay::Step& step = trace.step(number);
  Detail detail{step_label(trace, number), caption(trace, number), {}};
  const auto add_place = [&](std::string_view lead, replay::Place place) {
    const std::string code = printable_line(trimmed(trace.code_at(place)));
    detail.facts.push_back(
        fmt::format("{} {}{}{}", lead, place_label(trace, place), code.empty() ? "" : ":  ", code));
  };
  const replay::Span* span =
      step.kind == replay::StepKind::enter ? &trace.spans[step.span] : nullptr;
  detail.facts.push_back(span != nullptr ? extent_of(trace, *span, horizon)
                                         : fmt::format("Step {}", number));
  if (step.place) add_place("At", step.place);
  if (span != nullptr && span->site && span->site != step.place) add_place("From", span->site);
  if (span != nullptr && span->body && span->body != step.place)
    add_place("Defined at", span->body);
  return detail;
}

}  // namespace lifeline::layout
