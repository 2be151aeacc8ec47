#include "layout/findings.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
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

/// Keeps the first fault that each shallow copy leads to, and no leak of what it overwrote.
std::vector<replay::Fault> one_for_each_copy(std::vector<replay::Fault> faults,
                                             const replay::RootCauses& causes) {
  std::map<replay::StepNumber, std::size_t> firsts;
  std::set<replay::Index> overwritten;
  std::vector<replay::Fault> kept;
  for (replay::Fault& fault : faults) {
    const bool is_after_a_free = fault.is_use_of_dead() || fault.is_bad_free();
    if (const auto copy = is_after_a_free ? causes.shallow_copy(fault) : std::nullopt) {
      const auto [first, is_new] = firsts.try_emplace(copy->step, kept.size());
      if (!is_new) {
        replay::Fault& earlier = kept[first->second];
        if (earlier.is_use_of_dead() && fault.is_use_of_dead()) earlier.add_repeats(fault.count);
        continue;
      }
      overwritten.merge(causes.lost_by(*copy));
    }
    kept.push_back(std::move(fault));
  }
  std::erase_if(kept, [&](const replay::Fault& fault) {
    return fault.kind == replay::Fault::Kind::lost && overwritten.contains(fault.object);
  });
  return kept;
}

/// "int[]" for "int[4]"
std::string without_length(std::string_view type) {
  const std::size_t open = type.find('[');
  const std::size_t close = type.find(']', open);
  if (close == std::string_view::npos) return std::string(type);
  return std::string(type.substr(0, open + 1)).append(type.substr(close));
}

/// The first fault of each kind at each line, with the count of them all. Leaks and cycles must
/// have one type as well, although arrays may differ in length.
std::vector<replay::Fault> one_for_each_place(const replay::Trace& trace,
                                              std::vector<replay::Fault> faults) {
  std::map<std::tuple<std::string_view, replay::Place, std::string>, std::size_t> firsts;
  std::vector<replay::Fault> kept;
  for (replay::Fault& fault : faults) {
    const replay::Place place = place_of(trace, fault);
    const std::string type =
        fault.is_leak() ? without_length(trace.objects[fault.object].type) : "";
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
  if (fault.is_use_of_dead()) return fmt::format(" Such a use happens {} in this run.", times);
  if (fault.kind == replay::Fault::Kind::out_of_bounds)
    return fmt::format(" Such an access happens {} in this run.", times);
  return fmt::format(" This happens {} at that line.", times);
}

}  // namespace

std::string heading_of(const Finding& finding) {
  return finding.count == 1 ? std::string(finding.kind)
                            : fmt::format("{}, {} times", finding.kind, finding.count);
}

std::vector<Finding> findings_of(const replay::Trace& trace) {
  std::vector<replay::Fault> faults = replay::faults_of(trace);
  if (faults.empty()) return {};
  const replay::RootCauses causes(trace);
  faults = one_for_each_place(trace, one_for_each_copy(std::move(faults), causes));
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
