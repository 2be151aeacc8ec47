#include "account.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/label.hpp"

namespace lifeline::test {

using replay::Span;
using replay::SpanKind;
using replay::StepKind;

std::string account_of(const replay::Trace& trace) {
  std::string account;
  std::vector<const Span*> open;
  for (replay::StepNumber number = 1; number <= trace.last(); ++number) {
    const replay::Step& step = trace.step(number);
    if (step.kind == StepKind::enter) {
      const Span& span = trace.spans[step.span];
      if (span.kind == SpanKind::life_step && span.body) {
        account += fmt::format("> {} {} {} {}\n", name_of(span.life_step), span.name,
                               trace.objects[span.object].type, span.body.line);
        open.push_back(&span);
      }
    } else if (step.kind == StepKind::thrown) {
      const replay::Exception& exception = trace.exceptions[step.detail];
      account += fmt::format("{} {} {} {}\n", exception.rethrown ? "re-raise" : "raise",
                             exception.type, exception.message, step.place.line);
    } else if (step.kind == StepKind::caught) {
      account +=
          fmt::format("except {} {}\n", trace.exceptions[step.detail].message, step.place.line);
    }
    for (; !open.empty() && open.back()->last == number; open.pop_back()) {
      if (open.back()->finished && !open.back()->unwound) account += "<\n";
    }
  }
  return account;
}

std::string output_of(const replay::Trace& trace, bool is_error) {
  std::string text;
  for (const replay::Output& output : trace.outputs) {
    if (output.is_error == is_error) text += output.text;
  }
  return text;
}

std::string life_of(const replay::Trace& trace, replay::Index object) {
  const auto is_its = [&](const Span& span) {
    return span.kind == SpanKind::life_step && span.object == object;
  };
  std::string life;
  for (const Span& span : trace.spans) {
    if (!is_its(span)) continue;
    for (auto outer = span.parent; outer != replay::kNone; outer = trace.spans[outer].parent) {
      if (is_its(trace.spans[outer])) life += "  ";
    }
    life += fmt::format("{} {}", name_of(span.life_step), span.name);
    if (span.cause != replay::Cause::unknown) life += fmt::format(" {}", name_of(span.cause));
    life += span.unwound ? " unwound\n" : "\n";
  }
  return life;
}

std::string labels_of(const replay::Trace& trace, const std::vector<StepKind>& kinds) {
  std::string labels;
  for (replay::StepNumber number = 1; number <= trace.last(); ++number) {
    const replay::Step& step = trace.step(number);
    if (std::ranges::find(kinds, step.kind) == kinds.end()) continue;
    labels += fmt::format("{} @{}\n", layout::step_label(trace, number), step.place.line);
  }
  return labels;
}

}  // namespace lifeline::test
