#include "replay/faults.hpp"

#include <algorithm>
#include <csignal>
#include <iterator>
#include <optional>
#include <utility>

#include "replay/leaks.hpp"
#include "replay/misuse.hpp"

namespace lifeline::replay {
namespace {

bool corrupts_memory(const Fault& fault) {
  using enum Fault::Kind;
  return fault.kind != destructor_missed && fault.kind != inherited_missed &&
         fault.kind != overwritten;
}

std::optional<Fault> abnormal_end(const Trace& trace) {
  if (trace.ending.kind == Ending::Kind::escaped) return std::nullopt;
  const auto terminate = std::ranges::find(trace.steps, StepKind::terminate, &Step::kind);
  if (terminate != trace.steps.end()) {
    return Fault{Fault::Kind::terminated,
                 static_cast<StepNumber>(terminate - trace.steps.begin()) + 1};
  }
  switch (trace.ending.kind) {
    case Ending::Kind::signal: {
      const int signal = trace.ending.code;
      if (signal == SIGINT || signal == SIGTERM) return std::nullopt;  // Somebody stopped it.
      return Fault{Fault::Kind::killed, trace.last()};
    }
    case Ending::Kind::timeout:
    case Ending::Kind::out_of_memory:
    case Ending::Kind::too_many_events: return Fault{Fault::Kind::stopped_at_a_limit, trace.last()};
    default: return std::nullopt;
  }
}

/// Whether damaged memory is enough to bring this end about.
bool may_be_a_symptom(const Trace& trace, const Fault& end) {
  if (end.kind != Fault::Kind::terminated) return end.kind == Fault::Kind::killed;
  const Index exception = trace.step(end.step).exception;
  if (exception == kNone) return true;
  const std::string_view type = trace.exceptions[exception].type;
  return type.empty() || type == "EAccessViolation" || type == "EInvalidPointer" ||
         type == "lifeline::FactoryError";
}

}  // namespace

std::vector<Fault> faults_of(const Trace& trace) {
  std::vector<Fault> faults = misuses_of(trace);
  if (const auto end = abnormal_end(trace)) {
    if (!may_be_a_symptom(trace, *end) || std::ranges::none_of(faults, corrupts_memory)) {
      faults.push_back(*end);
    }
  } else {
    std::ranges::move(leaks_of(trace, faults), std::back_inserter(faults));
  }
  std::ranges::sort(faults, {},
                    [](const Fault& fault) { return std::pair(fault.step, fault.object); });
  return faults;
}

}  // namespace lifeline::replay
