#include "layout/findings.hpp"

#include <fmt/format.h>

#include <map>
#include <tuple>

#include "layout/fault_place.hpp"
#include "layout/label.hpp"
#include "layout/leak_story.hpp"
#include "layout/story.hpp"
#include "layout/text.hpp"
#include "replay/root_causes.hpp"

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
    case used_unbuilt: return "use-before-construction";
    case used_null: return "null-use";
    case out_of_bounds: return "out-of-bounds";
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

std::string type_at_fault(const replay::Trace& trace, const replay::Fault& fault) {
  if (fault.object != replay::kNone) return std::string(trace.objects[fault.object].type);
  return fault.misuse != replay::kNone ? everyday_name(trace.misuses[fault.misuse].type) : "";
}

/// The first fault of each kind at each line, with the count of them all. Leaks and cycles must
/// have one type as well.
std::vector<replay::Fault> one_for_each_place(const replay::Trace& trace) {
  std::map<std::tuple<std::string_view, replay::Place, std::string_view>, std::size_t> firsts;
  std::vector<replay::Fault> kept;
  for (replay::Fault& fault : replay::faults_of(trace)) {
    const replay::Place place = place_of(trace, fault);
    const std::string_view type = fault.is_leak() ? trace.objects[fault.object].type : "";
    const auto [first, is_new] =
        firsts.try_emplace({finding_kind(fault.kind), place, type}, kept.size());
    if (is_new || !place) {
      kept.push_back(std::move(fault));
    } else {
      kept[first->second].add_repeats(fault.count);
    }
  }
  return kept;
}

std::string repeats_sentence(const replay::Fault& fault) {
  if (fault.count == 1) return {};
  const std::string times = fault.count == 2 ? "twice" : fmt::format("{} times", fault.count);
  return fmt::format(fmt::runtime(fault.is_use_of_dead() ? " Such a use happens {} in this run."
                                                         : " This happens {} at that line."),
                     times);
}

}  // namespace

std::string heading_of(const Finding& finding) {
  return finding.count == 1 ? std::string(finding.kind)
                            : fmt::format("{}, {} times", finding.kind, finding.count);
}

std::vector<Finding> findings_of(const replay::Trace& trace) {
  const std::vector<replay::Fault> faults = one_for_each_place(trace);
  if (faults.empty()) return {};
  const replay::RootCauses causes(trace);
  std::vector<Finding> findings;
  findings.reserve(faults.size());
  for (const replay::Fault& fault : faults) {
    findings.push_back({finding_kind(fault.kind), fault.object,
                        printable(type_at_fault(trace, fault)), fault.step, place_of(trace, fault),
                        printable(story_of(trace, fault, causes) + repeats_sentence(fault)),
                        parts_of(trace, fault), fault.count});
  }
  return findings;
}

}  // namespace lifeline::layout
