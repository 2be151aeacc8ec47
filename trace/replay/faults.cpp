#include "replay/faults.hpp"

#include <algorithm>
#include <csignal>
#include <iterator>
#include <optional>
#include <utility>

#include "replay/fault_merging.hpp"
#include "replay/leaks.hpp"
#include "replay/step_faults.hpp"

namespace lifeline::replay {
namespace {

bool corrupts_memory(const Fault& fault) {
  using enum Fault::Kind;
  return fault.kind != destructor_missed && fault.kind != inherited_missed &&
         fault.kind != overwritten && fault.kind != unrecycled;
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

/// Whether `fault` is enough to bring this end about.
bool is_symptom_of(const Trace& trace, const Fault& end, const Fault& fault) {
  const bool has_read_garbage = fault.misuse != kNone;
  if (end.kind == Fault::Kind::stopped_at_a_limit)
    return has_read_garbage && fault.is_use_of_dead();
  if (end.kind == Fault::Kind::killed) return corrupts_memory(fault);
  const Index exception = trace.step(end.step).exception;
  const std::string_view type = exception != kNone ? trace.exceptions[exception].type : "";
  if (fault.kind == Fault::Kind::unrecycled) return type == "lifeline::FactoryError";
  if (!corrupts_memory(fault)) return false;
  // The standard library throws these when a size or a pointer makes no sense.
  if (has_read_garbage && (type == "std::bad_alloc" || type == "std::bad_array_new_length" ||
                           type == "std::length_error" || type == "std::logic_error")) {
    return true;
  }
  return type.empty() || type == "EAccessViolation" || type == "EInvalidPointer" ||
         type == "lifeline::FactoryError";
}

}  // namespace

void Fault::add_repeats(std::uint64_t more) {
  constexpr std::uint64_t kMost = std::uint64_t{1} << 53U;
  count += std::min(more, kMost - count);
}

bool Fault::is_leak() const {
  return kind == Kind::lost || kind == Kind::stranded || kind == Kind::ring;
}

bool Fault::is_use_of_dead() const { return kind == Kind::used_dead || kind == Kind::copied_dead; }

bool Fault::is_bad_free() const {
  return kind == Kind::destroyed_twice || kind == Kind::freed_twice ||
         kind == Kind::not_from_heap || kind == Kind::wrong_delete;
}

bool Fault::is_about_an_access() const {
  return kind == Kind::used_unbuilt || kind == Kind::used_null || kind == Kind::out_of_bounds;
}

std::vector<Fault> faults_of(const Trace& trace) {
  std::vector<Fault> faults = merge_faults(trace, step_faults_of(trace));
  if (const auto end = abnormal_end(trace)) {
    const auto explains_it = [&](const Fault& fault) { return is_symptom_of(trace, *end, fault); };
    if (std::ranges::none_of(faults, explains_it)) faults.push_back(*end);
  } else {
    std::ranges::move(leaks_of(trace, faults), std::back_inserter(faults));
  }
  std::ranges::sort(faults, {},
                    [](const Fault& fault) { return std::pair(fault.step, fault.object); });
  return faults;
}

}  // namespace lifeline::replay
