#include <fmt/format.h>

#include <set>

#include "export/formats.hpp"
#include "export/json.hpp"
#include "layout/label.hpp"
#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

/// Perfetto groups its tracks by process, and knows a track as a thread.
struct Track {
  int process;
  std::uint64_t thread;
};

Track thread_track(std::uint32_t thread) { return {1, thread + 1ULL}; }

/// A viewer may take a thread's number to be unique among all processes.
Track object_track(std::size_t object) { return {2, object + 1'000'001}; }

std::uint64_t microseconds(std::uint64_t steps) { return steps * 1000; }

Json naming_event(std::string_view what, Track track, std::string_view name) {
  return Json::object({{"ph", "M"},
                       {"name", what},
                       {"pid", track.process},
                       {"tid", track.thread},
                       {"ts", 0},
                       {"args", Json::object({{"name", name}})}});
}

Json slice_event(Track track, std::string_view category, std::string_view name,
                 replay::StepNumber first, replay::StepNumber last, const Json& details) {
  return Json::object({{"ph", "X"},
                       {"name", name},
                       {"cat", category},
                       {"pid", track.process},
                       {"tid", track.thread},
                       {"ts", microseconds(first)},
                       {"dur", microseconds(last + 1 - first)},
                       {"args", details}});
}

Json instant_event(Track track, std::string_view category, std::string_view name,
                   replay::StepNumber step, const Json& details) {
  return Json::object({{"ph", "i"},
                       {"s", "t"},
                       {"name", name},
                       {"cat", category},
                       {"pid", track.process},
                       {"tid", track.thread},
                       {"ts", microseconds(step)},
                       {"args", details}});
}

void add_step_events(std::vector<Json>& events, const replay::Trace& trace,
                     replay::StepNumber number) {
  const replay::Step& step = trace.step(number);
  const Track track = thread_track(step.thread);
  const std::string label = layout::step_label(trace, number);
  const std::string place = layout::place_label(trace, step.place);
  if (step.kind == replay::StepKind::enter) {
    const replay::Span& span = trace.spans[step.span];
    events.push_back(slice_event(
        track, span.kind == replay::SpanKind::life_step ? name_of(span.life_step) : "call", label,
        span.first, span.last,
        Json::object({{"step", number}, {"at", place}, {"unwound", span.unwound}})));
  } else {
    events.push_back(instant_event(track, "step", label, number,
                                   Json::object({{"step", number}, {"at", place}})));
  }
  for (const layout::Skipped& skipped : layout::skipped_at(trace, number)) {
    events.push_back(instant_event(object_track(skipped.object), "skipped",
                                   "skipped: " + skipped.steps, number + (skipped.after ? 1 : 0),
                                   Json::object({})));
  }
}

void add_object_events(std::vector<Json>& events, const replay::Trace& trace, std::size_t index) {
  const replay::Object& object = trace.objects[index];
  if (object.first > trace.last()) return;
  const Track track = object_track(index);
  events.push_back(naming_event(
      "thread_name", track, layout::printable(fmt::format("{} : {}", object.name, object.type))));
  const auto& changes = object.phases.changes();
  for (auto change = changes.begin(); change != changes.end() && change->step <= trace.last();) {
    const auto [first, phase] = *change;
    while (change != changes.end() && change->value == phase) ++change;
    const replay::StepNumber last = change != changes.end() ? change->step - 1 : trace.last();
    if (!object.exists_at(first)) continue;
    events.push_back(slice_event(track, "state", layout::state_of(trace, object, first).name, first,
                                 last, Json::object({})));
  }
}

}  // namespace

std::string trace_events_of(const course::Show& show) {
  const replay::Trace& trace = show.recording.trace;
  std::vector<Json> events{naming_event("process_name", thread_track(0), show.name),
                           naming_event("process_name", object_track(0), "objects")};
  std::set<std::uint32_t> threads;
  for (replay::StepNumber number = 1; number <= trace.last(); ++number) {
    if (const std::uint32_t thread = trace.step(number).thread; threads.insert(thread).second) {
      events.push_back(naming_event("thread_name", thread_track(thread),
                                    thread == 0 ? "program" : fmt::format("thread {}", thread)));
    }
    add_step_events(events, trace, number);
  }
  for (std::size_t i = 0; i < trace.objects.size(); ++i) add_object_events(events, trace, i);
  for (const layout::Finding& finding : show.findings) {
    events.push_back(instant_event(
        thread_track(trace.step(finding.step).thread), "finding", "! " + std::string(finding.kind),
        finding.step, Json::object({{"message", finding.message}, {"count", finding.count}})));
  }
  return Json::object({{"displayTimeUnit", "ms"}, {"traceEvents", Json::rows(events)}}).text() +
         "\n";
}

}  // namespace lifeline::exporting
