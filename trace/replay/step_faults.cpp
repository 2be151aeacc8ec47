#include "replay/step_faults.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace lifeline::replay {
namespace {

Fault::Kind fault_kind_of(MisuseKind kind) {
  switch (kind) {
    case MisuseKind::unbuilt: return Fault::Kind::used_unbuilt;
    case MisuseKind::null: return Fault::Kind::used_null;
    case MisuseKind::bounds: return Fault::Kind::out_of_bounds;
    case MisuseKind::freed_twice: return Fault::Kind::freed_twice;
    case MisuseKind::not_allocated: return Fault::Kind::not_from_heap;
    case MisuseKind::wrong_deallocator: return Fault::Kind::wrong_delete;
    case MisuseKind::dead: break;
  }
  return Fault::Kind::used_dead;
}

/// Goes through the steps once, and keeps what it needs to know of each object's end.
class StepSearch {
 public:
  explicit StepSearch(const Trace& trace)
      : trace_(trace), ends_(trace.objects.size()), fault_around_(trace.spans.size(), kNone) {
    find_missed_levels();
  }

  std::vector<Fault> run() && {
    for (now_ = 1; now_ <= trace_.last(); ++now_) {
      const Step& step = trace_.step(now_);
      if (step.kind == StepKind::enter) enter(step.span);
      if (step.kind == StepKind::misuse) check_misuse(step);
      if (step.object == kNone) continue;
      if (step.kind == StepKind::idle_free) free_idly(step.object);
      if (step.kind == StepKind::expire) expire(step.object);
      if (step.kind == StepKind::memory) check_move(trace_.moves[step.detail]);
      if (step.kind == StepKind::hold && trace_.holds[step.detail].is_dangling &&
          is_dead(step.object)) {
        report(fault(Kind::used_dead, step.object));
      }
    }
    return std::move(faults_);
  }

 private:
  using Kind = Fault::Kind;
  using ObjectAt = std::pair<Index, StepNumber>;

  struct End {
    StepNumber began = kNever;
    std::string_view only_base;  // The class whose destructor alone has run on it.
  };

  void enter(Index index) {
    const Span& span = trace_.spans[index];
    if (span.parent != kNone) fault_around_[index] = fault_around_[span.parent];
    if (auto fault = misuse_of_the_dead(span)) {
      fault->span = index;
      report(*fault);
      if (fault_around_[index] == kNone) fault_around_[index] = last_fault();
    } else if (is_the_call_of_a_misuse(span)) {
      fault_around_[index] = last_fault();
    } else if (span.kind == SpanKind::life_step) {
      note_end(span);
      if (trace_.objects[span.object].is_cpp()) {
        check_delete(span);
      } else {
        check_instance(span);
      }
    }
  }

  [[nodiscard]] Index last_fault() const { return static_cast<Index>(faults_.size() - 1); }

  [[nodiscard]] bool is_the_call_of_a_misuse(const Span& span) const {
    if (span.kind != SpanKind::function || faults_.empty() || faults_.back().step + 1 != now_)
      return false;
    const Step& before = trace_.step(now_ - 1);
    return before.kind == StepKind::misuse && before.span == span.parent &&
           before.place == span.site && trace_.misuses[before.detail].access == Access::call;
  }

  void check_misuse(const Step& step) {
    const Misuse& misuse = trace_.misuses[step.detail];
    if (step.span == kNone || fault_around_[step.span] == kNone) {
      Fault found = fault(fault_kind_of(misuse.kind), step.object);
      found.misuse = step.detail;
      report(found);
      return;
    }
    // It knows more than the call around it does of how the object ended.
    Fault& around = faults_[fault_around_[step.span]];
    if (around.misuse == kNone && around.is_use_of_dead() && misuse.kind == MisuseKind::dead &&
        step.object != kNone && trace_.outermost(step.object) == trace_.outermost(around.object)) {
      around.misuse = step.detail;
    }
  }

  [[nodiscard]] std::optional<Fault> misuse_of_the_dead(const Span& span) const {
    if (span.object == kNone) return std::nullopt;
    if (span.source != kNone && is_dead(span.source)) return fault(Kind::copied_dead, span.source);
    if (span.kind == SpanKind::function &&
        trace_.objects[span.object].phases.at(now_) == Phase::idle) {
      return fault(Kind::used_dead, span.object);
    }
    if (!is_dead(span.object)) return std::nullopt;
    const bool is_cpp = trace_.objects[span.object].is_cpp();
    // With no object to take apart, Pascal's destructor is recorded as a call.
    if (is_cpp ? span.is(LifeStep::destructor) : span.name.ends_with(".Destroy")) {
      return fault(Kind::destroyed_twice, span.object);
    }
    if (span.kind == SpanKind::function || span.is(LifeStep::assign)) {
      return fault(Kind::used_dead, span.object);
    }
    return std::nullopt;
  }

  void note_end(const Span& span) {
    End& end = ends_[span.object];
    if (span.is(LifeStep::request)) end = {};
    if (span.is(LifeStep::recycle)) end.began = now_;
    if (span.is(LifeStep::before_destruction) || span.is(LifeStep::destructor) ||
        span.is(LifeStep::free_instance)) {
      end.began = std::min(end.began, now_);
    }
  }

  void check_delete(const Span& span) {
    End& end = ends_[span.object];
    if (span.is(LifeStep::destructor) && end.began == now_ &&
        span.cause != Cause::failed_construction && span.name != trace_.objects[span.object].type &&
        trace_.objects[span.object].phases.at(now_ - 1) != Phase::constructing) {
      end.only_base = span.name;
    }
    if (!span.is(LifeStep::free_instance)) return;
    if (span.is_mismatched) {
      report(fault(Kind::wrong_delete, span.object));
    } else if (!end.only_base.empty() && !is_dead(span.object)) {
      report_only_base(span.object);
    }
  }

  void check_instance(const Span& span) {
    const std::string_view storage = trace_.objects[span.object].storage;
    if (span.is(LifeStep::free_instance) && (span.name == "Object" || span.name == "TObject") &&
        (storage == "stack" || storage == "static" || storage == "pool" ||
         trace_.objects[span.object].spot)) {
      report(fault(Kind::not_from_heap, span.object));
    }
    if (span.is(LifeStep::before_destruction) &&
        trace_.objects[span.object].placing == Placing::factory) {
      report(fault(Kind::not_from_heap, span.object));
    }
    // An exception is reason enough not to hand on.
    if (!span.is(LifeStep::destructor) || span.unwound || !span.finished) return;
    const auto level = missed_levels_.find({span.object, span.last});
    if (level == missed_levels_.end() || hands_on(span)) return;
    Fault missed = fault(Kind::inherited_missed, span.object);
    missed.level = level->second;
    report(missed);
  }

  void find_missed_levels() {
    for (const Skip& skip : trace_.skips) {
      if (!skip.level.empty()) missed_levels_.try_emplace({skip.object, skip.step}, skip.level);
    }
    if (missed_levels_.empty()) return;
    for (const Span& span : trace_.spans) {
      if (span.is(LifeStep::destructor)) destructors_.emplace_back(span.object, span.first);
    }
    std::ranges::sort(destructors_);
  }

  [[nodiscard]] bool hands_on(const Span& span) const {
    const auto next = std::ranges::upper_bound(destructors_, ObjectAt{span.object, span.first});
    return next != destructors_.end() && *next <= ObjectAt{span.object, span.last};
  }

  void check_move(const StoreMove& move) {
    using enum record::Move;
    const bool is_factory = trace_.stores[move.store].kind == StoreKind::factory;
    if (move.move == repeat)
      report(fault(is_factory ? Kind::recycled_twice : Kind::freed_twice, move.object));
    if (move.move == stray)
      report(fault(is_factory ? Kind::wrong_factory : Kind::wrong_pool, move.object));
    if (move.move == unrecycled) report(fault(Kind::unrecycled, move.object));
  }

  void free_idly(Index index) {
    const Object& object = trace_.objects[index];
    if (!object.is_cpp() || object.freed < now_) {
      report(fault(Kind::freed_twice, index));
    } else if (object.allocated == kNever) {
      // Storage that the probe knows nothing of may have come from new after all.
      if (!object.storage.empty()) report(fault(Kind::not_from_heap, index));
    } else if (!ends_[index].only_base.empty()) {
      report_only_base(index);
    } else {
      report(fault(Kind::wrong_delete, index));
    }
  }

  void expire(Index index) {
    const Object& object = trace_.objects[index];
    ends_[index].began = std::min(ends_[index].began, now_);
    if (!object.skipped_destructor) return;
    if (object.end == Cause::overwritten) {
      if (!object.is_cpp() || is_built_over_by_the_user()) report(fault(Kind::overwritten, index));
    } else if (!ends_[index].only_base.empty()) {
      report_only_base(index);
    } else if (is_the_users_to_destroy(object)) {
      report(fault(Kind::destructor_missed, index));
    }
  }

  /// What the compiler or the library destroys has had its destructor, although the probe may have
  /// taken it for another object's: it cannot tell what an unnamed aggregate's parts belong to.
  [[nodiscard]] bool is_the_users_to_destroy(const Object& object) const {
    if (object.owner != kNone) {
      const Object& owner = trace_.objects[object.owner];
      return !owner.skipped_destructor && is_the_users_to_destroy(owner);
    }
    return !object.is_cpp() || object.origin == Origin::variable ||
           object.origin == Origin::allocation || object.origin == Origin::placed;
  }

  /// The library does not build over the living. Where it seems to, the probe has lost its way.
  [[nodiscard]] bool is_built_over_by_the_user() {
    StepNumber& number = looked_ahead_[trace_.step(now_).thread];
    for (number = std::max(number, now_ + 1); number <= trace_.last(); ++number) {
      const Step& step = trace_.step(number);
      if (step.thread != trace_.step(now_).thread || step.kind == StepKind::expire) continue;
      if (step.kind != StepKind::enter) return false;
      const Span& span = trace_.spans[step.span];
      return span.is(LifeStep::constructor) &&
             (span.cause != Cause::library || span.via == "std::construct_at");
    }
    return false;
  }

  void report_only_base(Index index) {
    Fault partial = fault(Kind::only_base_ended, index);
    partial.step = ends_[index].began;
    partial.level = ends_[index].only_base;
    report(partial);
  }

  [[nodiscard]] bool is_dead(Index index) const { return trace_.objects[index].is_dead_at(now_); }

  [[nodiscard]] Fault fault(Kind kind, Index object) const {
    if (object == kNone) return {kind, now_};
    Index ended = object;
    // A member ends at the line that ends its owner.
    for (Index outer = object; outer != kNone && is_dead(outer);
         outer = trace_.objects[outer].owner) {
      if (ends_[outer].began != kNever) ended = outer;
    }
    return {kind, now_, object, ends_[ended].began < now_ ? ends_[ended].began : kNever};
  }

  void report(const Fault& fault) {
    const Step& step = trace_.step(now_);
    if (step.span == kNone || fault_around_[step.span] == kNone) faults_.push_back(fault);
  }

  const Trace& trace_;
  StepNumber now_ = 0;
  std::vector<End> ends_;
  std::vector<Index> fault_around_;  // For each span: the fault that it is, or runs inside.
  std::vector<Fault> faults_;
  std::map<ObjectAt, std::string_view> missed_levels_;  // The first whose destructor is skipped.
  std::vector<ObjectAt> destructors_;                   // Sorted.
  std::map<std::uint32_t, StepNumber> looked_ahead_;    // How far, for each thread.
};

}  // namespace

std::vector<Fault> step_faults_of(const Trace& trace) { return StepSearch(trace).run(); }

}  // namespace lifeline::replay
