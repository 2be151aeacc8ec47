#include "replay/leaks.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <utility>

namespace lifeline::replay {
namespace {

/// One whole leads to another. A whole is an object with its members and their elements.
struct Lead {
  Fault::Part part;
  bool owns;
};
using Leads = std::vector<std::vector<Lead>>;

/// The nodes in the order in which a depth-first search is done with them.
std::vector<Index> finishing_order(const Leads& holds, bool owners_only) {
  std::vector<Index> order;
  std::vector<bool> seen(holds.size());
  std::vector<std::pair<Index, std::size_t>> path;  // A list may be too long for recursion.
  for (Index start = 0; start < holds.size(); ++start) {
    if (!seen[start]) path.emplace_back(start, 0);
    while (!path.empty()) {
      auto& [node, next] = path.back();
      seen[node] = true;
      if (next == holds[node].size()) {
        order.push_back(node);
        path.pop_back();
      } else if (const Lead& hold = holds[node][next++];
                 !seen[hold.part.object] && (hold.owns || !owners_only)) {
        path.emplace_back(hold.part.object, 0);
      }
    }
  }
  return order;
}

/// Gives the same number to the nodes that own each other, by Kosaraju's algorithm.
std::vector<Index> rings_in(const Leads& holds) {
  std::vector<std::vector<Index>> owners(holds.size());
  for (Index node = 0; node < holds.size(); ++node) {
    for (const Lead& hold : holds[node]) {
      if (hold.owns) owners[hold.part.object].push_back(node);
    }
  }
  std::vector<Index> rings(holds.size(), kNone);
  const std::vector<Index> order = finishing_order(holds, true);
  for (const Index start : order | std::views::reverse) {
    for (std::vector<Index> todo = {start}; !todo.empty();) {
      const Index node = todo.back();
      todo.pop_back();
      if (rings[node] != kNone) continue;
      rings[node] = start;
      todo.insert(todo.end(), owners[node].begin(), owners[node].end());
    }
  }
  return rings;
}

/// An override may call Object's new_instance by name, which is then no step.
bool is_from_heap(const Span& new_instance, const Object& object) {
  return new_instance.name == "Object" || new_instance.name == "TObject" ||
         object.storage == "heap";
}

class LeakSearch {
 public:
  explicit LeakSearch(const Trace& trace) : trace_(trace) { find_the_lost(); }

  std::vector<Fault> run(std::span<const Fault> earlier) && {
    if (std::ranges::find(is_lost_, true) == is_lost_.end()) return {};
    find_holds();
    pass_over_what_follows_from(earlier);
    pass_over_what_misuses_made(earlier);
    pass_over_what_dead_pointers_led_to();
    std::vector<Fault> faults = take_rings();
    for (Fault& fault : faults) {
      for (const Fault::Part& member : fault.ring) take_held(member.object, fault.held);
    }
    // Whatever holds an object comes before it.
    const std::vector<Index> order = finishing_order(holds_, false);
    for (const Index root : order | std::views::reverse) {
      if (!is_lost_[root]) continue;
      is_lost_[root] = false;
      const Object& object = trace_.objects[root];
      const bool is_stranded = object.phases.at(kNever) == Phase::stranded;
      Fault& fault = faults.emplace_back(
          Fault{is_stranded ? Fault::Kind::stranded : Fault::Kind::lost, first_step(root), root});
      if (is_stranded) fault.died = cut_short_at_[root];
      take_held(root, fault.held);
    }
    return faults;
  }

 private:
  /// An allocation that has had no step is reported at the last one.
  [[nodiscard]] StepNumber first_step(Index object) const {
    return std::min(trace_.objects[object].first, trace_.last());
  }

  void find_the_lost() {
    for (const Object& object : trace_.objects) {
      is_lost_.push_back(object.lost != kNone && !object.is_held && trace_.never_freed(object));
    }
    cut_short_at_.resize(trace_.objects.size(), kNever);
    for (const Span& span : trace_.spans) {
      if (span.kind != SpanKind::life_step) continue;
      const Object& object = trace_.objects[span.object];
      if (span.unwound) cut_short_at_[span.object] = span.last;
      // New-instance gives the storage back if init throws.
      if (span.is(LifeStep::init) && span.unwound) is_lost_[span.object] = false;
      if (!span.is(LifeStep::new_instance) || object.is_held || !trace_.never_freed(object)) {
        continue;
      }
      // The storage from std::make_shared outlasts its object for as long as there is a weak_ptr.
      is_lost_[span.object] = object.is_cpp() ? span.via.empty() || object.exists_at(trace_.last())
                                              : object.spot || is_from_heap(span, object);
    }
  }

  void find_holds() {
    wholes_.resize(trace_.objects.size());
    holds_.resize(trace_.objects.size());
    for (Index index = 0; index < trace_.objects.size(); ++index) {
      const Object& object = trace_.objects[index];
      const Index outer = object.owner != kNone ? object.owner : object.holder;
      wholes_[index] = outer != kNone && !is_lost_[index] ? wholes_[outer] : index;
    }
    for (Index index = 0; index < trace_.objects.size(); ++index) {
      const Object& object = trace_.objects[index];
      const bool has_let_go = object.is_cpp() && !object.exists_at(trace_.last()) &&
                              !object.skipped_destructor && object.end != Cause::owner;
      for (Index number = 0; !has_let_go && number < object.fields.size(); ++number) {
        const Field& field = object.fields[number];
        const Index target = field.values.at(kNever).target;
        if (target == kNone || field.link == Link::weak || !is_lost_[wholes_[target]]) continue;
        const bool owns =
            record::owns(field.link) || (field.managed && trace_.language == Language::pascal);
        holds_[wholes_[index]].push_back({{wholes_[target], index, field.name}, owns});
      }
    }
    for (const HiddenLink& link : trace_.hidden_links) {
      if (link.link == Link::weak || !is_lost_[wholes_[link.target]]) continue;
      holds_[wholes_[link.object]].push_back(
          {{wholes_[link.target], link.object, link.name}, record::owns(link.link)});
    }
  }

  /// A destructor that did not run has not freed what the object held, or made for itself.
  void pass_over_what_follows_from(std::span<const Fault> earlier) {
    std::vector<bool> is_faulty(trace_.objects.size());
    for (const Fault& fault : earlier) {
      if (fault.object != kNone && !fault.is_use_of_dead() && !fault.is_about_an_access()) {
        is_faulty[wholes_[fault.object]] = true;
      }
    }
    std::vector<bool> works_for_faulty(trace_.spans.size());
    std::vector<Index> explained;
    for (Index index = 0; index < trace_.spans.size(); ++index) {
      const Span& span = trace_.spans[index];
      works_for_faulty[index] = (span.parent != kNone && works_for_faulty[span.parent]) ||
                                (span.object != kNone && is_faulty[wholes_[span.object]]);
      if (works_for_faulty[index] && span.is(LifeStep::new_instance)) {
        explained.push_back(span.object);
      }
    }
    for (const Fault& fault : earlier) {
      if (fault.object != kNone && is_faulty[wholes_[fault.object]])
        explained.push_back(wholes_[fault.object]);
    }
    pass_over(explained);
  }

  /// The program meant to go on to these, as in a loop that deletes a list's nodes.
  void pass_over_what_dead_pointers_led_to() {
    std::vector<Index> explained;
    for (const Step& step : trace_.steps) {
      if (step.kind != StepKind::misuse || step.object == kNone) continue;
      const Misuse& misuse = trace_.misuses[step.detail];
      if (misuse.kind != MisuseKind::dead) continue;
      for (const Field& field : trace_.objects[step.object].fields) {
        const Index target = field.values.at(kNever).target;
        if (field.name == misuse.member && target != kNone) explained.push_back(wholes_[target]);
      }
    }
    pass_over(explained);
  }

  /// What a faulty write was to store, or a call on a dead object made, is lost because of that.
  void pass_over_what_misuses_made(std::span<const Fault> earlier) {
    std::set<Place> bad_writes;
    for (const Step& step : trace_.steps) {
      if (step.kind == StepKind::misuse && step.place &&
          trace_.misuses[step.detail].access == Access::write) {
        bad_writes.insert(step.place);
      }
    }
    std::vector<Index> explained;
    std::vector<bool> is_in_misuse(trace_.spans.size());
    for (const Fault& fault : earlier) {
      if (fault.misuse != kNone && fault.span != kNone) is_in_misuse[fault.span] = true;
    }
    for (Index index = 0; index < trace_.spans.size(); ++index) {
      const Span& span = trace_.spans[index];
      if (span.parent != kNone && is_in_misuse[span.parent]) is_in_misuse[index] = true;
      if (span.is(LifeStep::new_instance) &&
          (is_in_misuse[index] || bad_writes.contains(span.site))) {
        explained.push_back(span.object);
      }
    }
    pass_over(explained);
  }

  void pass_over(std::span<const Index> explained) {
    std::vector<Fault::Part> unreported;
    for (const Index object : explained) {
      is_lost_[object] = false;
      take_held(object, unreported);
      holds_[object].clear();  // It may be named again, and leads to nothing lost any more.
    }
  }

  std::vector<Fault> take_rings() {
    const std::vector<Index> rings = rings_in(holds_);
    std::vector<Fault> faults;
    for (Index first = 0; first < rings.size(); ++first) {
      if (!is_lost_[first]) continue;
      std::vector<Fault::Part> ring;
      take(first, ring,
           [&](const Lead& hold) { return hold.owns && rings[hold.part.object] == rings[first]; });
      if (ring.empty()) continue;
      const auto closing = std::ranges::find(ring, first, &Fault::Part::object);
      if (closing != ring.end()) std::rotate(closing, closing + 1, ring.end());
      faults.push_back({.kind = Fault::Kind::ring,
                        .step = first_step(first),
                        .object = first,
                        .ring = std::move(ring)});
    }
    return faults;
  }

  void take_held(Index root, std::vector<Fault::Part>& parts) {
    take(root, parts, [](const Lead& /*hold*/) { return true; });
  }

  /// Moves the lost objects that `root` leads to into `parts`, so that each is reported once.
  void take(Index root, std::vector<Fault::Part>& parts, const auto& is_followed) {
    std::size_t next = parts.size();
    for (Index node = root;; node = parts[next++].object) {
      for (const Lead& hold : holds_[node]) {
        if (!is_lost_[hold.part.object] || !is_followed(hold)) continue;
        is_lost_[hold.part.object] = false;
        parts.push_back(hold.part);
      }
      if (next == parts.size()) return;
    }
  }

  const Trace& trace_;
  std::vector<Index> wholes_;
  Leads holds_;
  std::vector<bool> is_lost_;  // And not yet accounted for.
  std::vector<StepNumber> cut_short_at_;
};

}  // namespace

std::vector<Index> rings_among(std::span<const std::vector<Index>> owned) {
  Leads holds(owned.size());
  for (std::size_t node = 0; node < owned.size(); ++node) {
    for (const Index target : owned[node]) holds[node].push_back({{target, kNone, {}}, true});
  }
  return rings_in(holds);
}

LeakCheck leak_check_of(const Trace& trace) {
  if (trace.ending.kind != Ending::Kind::exit && trace.ending.kind != Ending::Kind::escaped) {
    return LeakCheck::no_end;
  }
  for (const Span& span : trace.spans) {
    if (span.finished) continue;
    if (trace.language == Language::pascal) {
      if (span.name != "main") return LeakCheck::halted;
    } else if (trace.has_searched && trace.step(span.first).thread != trace.exiting_thread) {
      return LeakCheck::thread_running;
    }
  }
  return trace.has_searched ? LeakCheck::done : LeakCheck::not_searched;
}

bool leaves_allocations(const Trace& trace) {
  return !trace.lost.empty() || std::ranges::any_of(trace.spans, [&](const Span& span) {
    if (!span.is(LifeStep::new_instance)) return false;
    const Object& object = trace.objects[span.object];
    return !object.is_held && object.freed == kNever && object.exists_at(trace.last());
  });
}

std::vector<Fault> leaks_of(const Trace& trace, std::span<const Fault> earlier) {
  if (leak_check_of(trace) != LeakCheck::done) return {};
  return LeakSearch(trace).run(earlier);
}

}  // namespace lifeline::replay
