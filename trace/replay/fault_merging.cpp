#include "replay/fault_merging.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

namespace lifeline::replay {
namespace {

/// The misuse that is the fault's own step, or null.
const Misuse* misuse_at(const Trace& trace, const Fault& fault) {
  const Step& step = trace.step(fault.step);
  return step.kind == StepKind::misuse ? &trace.misuses[step.detail] : nullptr;
}

Place calling_place(const Trace& trace, const Fault& fault) {
  const Step& step = trace.step(fault.step);
  return step.kind == StepKind::enter ? trace.spans[step.span].site : step.place;
}

/// Whether `later` is the call or the free that the misuse `first` was only the start of.
bool continues(const Trace& trace, const Fault& first, const Fault& later) {
  if (misuse_at(trace, first) == nullptr) return false;
  if (calling_place(trace, first) != calling_place(trace, later)) return false;
  if (first.object != kNone && later.object != kNone &&
      trace.outermost(first.object) != trace.outermost(later.object)) {
    return false;
  }
  if (first.kind == Fault::Kind::used_dead && later.is_bad_free()) return true;
  if (misuse_at(trace, later) != nullptr) return false;
  return first.kind == Fault::Kind::used_dead ? later.is_use_of_dead()
                                              : first.is_bad_free() && later.is_bad_free();
}

/// Gives each call or free the misuse that led up to it, which knows the variable that was used.
std::vector<Fault> join_misuses_to_calls(const Trace& trace, std::vector<Fault> faults) {
  std::map<std::uint32_t, std::vector<Fault>> threads;
  for (Fault& fault : faults) {
    std::vector<Fault>& earlier = threads[trace.step(fault.step).thread];
    const Fault later = fault;
    // A second delete may read the object several times before it frees anything.
    for (bool is_first = true; !earlier.empty(); is_first = false) {
      const Fault& first = earlier.back();
      if (first.span != kNone || !continues(trace, first, later)) break;
      if (!is_first && (!later.is_bad_free() || first.step + 1 != fault.step)) break;
      if (misuse_at(trace, later) == nullptr) {
        fault.step = first.step;
        fault.misuse = first.misuse;
      }
      earlier.pop_back();
    }
    earlier.push_back(std::move(fault));
  }
  faults.clear();
  for (auto& [thread, own] : threads) std::ranges::move(own, std::back_inserter(faults));
  if (threads.size() > 1) std::ranges::sort(faults, {}, &Fault::step);
  return faults;
}

/// Keeps the first use of each dead thing, and the first overrun of each storage, and counts the
/// others. Once an object's end has gone wrong, nothing more is said of it.
class FirstFaults {
 public:
  explicit FirstFaults(const Trace& trace) : trace_(trace) {}

  void add(const Fault& fault) {
    const std::optional<std::size_t> kept = keep(fault);
    if (!kept) return;
    const Misuse* misuse = misuse_at(trace_, fault);
    const Place place = calling_place(trace_, fault);
    if (misuse != nullptr) {
      lines_.try_emplace({misuse->kind, place}, Line{*kept});
    } else if (const auto line = lines_.find({MisuseKind::dead, place}); line != lines_.end()) {
      ++line->second.calls_without_misuse;
    }
  }

  std::vector<Fault> take() && {
    for (const auto& [where, count] : trace_.repeats) {
      const auto line = lines_.find(where);
      if (line == lines_.end()) continue;
      // A call on a dead object is still a step after its misuse has stopped being one.
      faults_[line->second.fault].add_repeats(count -
                                              std::min(count, line->second.calls_without_misuse));
    }
    return std::move(faults_);
  }

 private:
  /// An object, and for one from a factory the step at which it was requested.
  using Life = std::pair<Index, StepNumber>;

  /// What tells apart the dead things that are no objects of the trace.
  using Description = std::tuple<std::string_view, std::string_view, Place, Place>;

  /// An object, or else the name, the type and the line of some storage; and its member.
  using Storage = std::tuple<Index, std::string_view, std::string_view, Place, std::string_view>;

  struct Line {
    std::size_t fault;
    std::uint64_t calls_without_misuse = 0;
  };

  /// The fault that now stands for this one, if it counts at all.
  std::optional<std::size_t> keep(const Fault& fault) {
    std::size_t first = faults_.size();
    if (fault.object != kNone && !fault.is_about_an_access()) {
      Index whole = fault.object;
      for (Index part = whole; part != kNone; part = trace_.objects[part].owner) {
        const Life life = life_of(part, fault.step);
        if (ended_wrongly_.contains(life)) return std::nullopt;
        if (const auto use = first_uses_.find(life);
            use != first_uses_.end() && fault.is_use_of_dead()) {
          first = use->second;
        }
        if (trace_.objects[part].is_dead_at(fault.step)) whole = part;
      }
      if (fault.is_use_of_dead()) {
        first_uses_.try_emplace(life_of(whole, fault.step), first);
      } else {
        ended_wrongly_.insert(life_of(whole, fault.step));
      }
    } else if (fault.is_use_of_dead()) {
      const Misuse& misuse = trace_.misuses[fault.misuse];
      if (misuse.ended) {
        const Description dead{misuse.name, misuse.type, misuse.made, misuse.ended};
        first = first_untraced_uses_.try_emplace(dead, first).first->second;
      }
    } else if (fault.kind == Fault::Kind::out_of_bounds) {
      first = first_overrun(fault);
    }
    if (first < faults_.size()) {
      faults_[first].add_repeats(1);
    } else {
      faults_.push_back(fault);
    }
    return first;
  }

  /// The fault that first overran the same storage, or else the place that this one is to have.
  std::size_t first_overrun(const Fault& fault) {
    const Misuse& misuse = trace_.misuses[fault.misuse];
    if (misuse.is_end || (fault.object == kNone && !misuse.made)) return faults_.size();
    const Storage storage{fault.object, misuse.name, misuse.type, misuse.made, misuse.member};
    return first_overruns_.try_emplace(storage, faults_.size()).first->second;
  }

  [[nodiscard]] Life life_of(Index object, StepNumber step) const {
    return {object, trace_.objects[object].last_request(step)};
  }

  const Trace& trace_;
  std::vector<Fault> faults_;
  std::set<Life> ended_wrongly_;
  std::map<Life, std::size_t> first_uses_;
  std::map<Description, std::size_t> first_untraced_uses_;
  std::map<Storage, std::size_t> first_overruns_;
  std::map<std::pair<MisuseKind, Place>, Line> lines_;
};

}  // namespace

std::vector<Fault> merge_faults(const Trace& trace, std::vector<Fault> faults) {
  FirstFaults firsts(trace);
  for (const Fault& fault : join_misuses_to_calls(trace, std::move(faults))) firsts.add(fault);
  return std::move(firsts).take();
}

}  // namespace lifeline::replay
