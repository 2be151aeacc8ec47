#include "layout/findings.hpp"

#include <fmt/format.h>

#include "layout/fault_place.hpp"
#include "layout/label.hpp"
#include "layout/story.hpp"
#include "layout/text.hpp"
#include "replay/faults.hpp"

namespace lifeline::layout {
namespace {

std::string_view finding_kind(replay::Fault::Kind kind) {
  using enum replay::Fault::Kind;
  switch (kind) {
    case lost:
    case stranded: return "leak";
    case ring: return "cycle";
    case destroyed_twice:
    case recycled_twice:
    case freed_twice: return "double-free";
    case used_dead:
    case copied_dead: return "use-after-free";
    case not_from_heap:
    case wrong_factory:
    case wrong_pool:
    case wrong_delete: return "invalid-free";
    case only_base_ended:
    case destructor_missed:
    case inherited_missed: return "skipped-destructor";
    case overwritten: return "overwritten-object";
    case unrecycled: return "unrecycled";
    case terminated:
    case killed: return "crash";
    case stopped_at_a_limit: break;
  }
  return "timeout";
}

/// "new Node#2, made at line 9, is held by new Node.next"
std::string part_line(const Trace& trace, const replay::Fault::Part& part, std::string_view verb) {
  const replay::Object& object = trace.objects[part.object];
  const replay::Object& holder = trace.objects[part.holder];
  const std::string place = place_label(trace, site_of(trace, object.first));
  return printable(fmt::format("{}{} is {} by {}.{}", object.name,
                               place.empty() ? "" : ", made at " + place + ",", verb, holder.name,
                               holder.fields[part.field].name));
}

Finding finding_for(const Trace& trace, const replay::Fault& fault) {
  Finding finding{finding_kind(fault.kind),
                  fault.object,
                  fault.object != kNone ? printable(trace.objects[fault.object].type) : "",
                  fault.step,
                  place_of(trace, fault),
                  printable(story_of(trace, fault)),
                  {}};
  for (const auto& part : fault.ring) finding.parts.push_back(part_line(trace, part, "owned"));
  for (const auto& part : fault.held) finding.parts.push_back(part_line(trace, part, "held"));
  return finding;
}

}  // namespace

std::vector<Finding> findings_of(const replay::Trace& trace) {
  std::vector<Finding> findings;
  for (const replay::Fault& fault : replay::faults_of(trace)) {
    findings.push_back(finding_for(trace, fault));
  }
  return findings;
}

}  // namespace lifeline::layout
