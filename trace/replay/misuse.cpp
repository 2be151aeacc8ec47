#include "replay/misuse.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace lifeline::replay {
namespace {

/// Goes through the steps once, and keeps what it needs to know of each object's end.
class MisuseSearch {
 public:
  explicit MisuseSearch(const Trace& trace)
      : trace_(trace), ends_(trace.objects.size()), is_in_fault_(trace.spans.size()) {
    find_missed_levels();
  }

  std::vector<Fault> run() && {
    for (now_ = 1; now_ <= trace_.last(); ++now_) {
      const Step& step = trace_.step(now_);
      if (step.kind == StepKind::enter) enter(step.span);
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
    bool is_reported = false;    // Its end was wrong, so nothing more is said of it.
    bool was_used = false;
  };

  void enter(Index index) {
    const Span& span = trace_.spans[index];
    is_in_fault_[index] = span.parent != kNone && is_in_fault_[span.parent];
    if (span.object == kNone) return;
    if (const auto fault = misuse_of_the_dead(span)) {
      report(*fault);
      is_in_fault_[index] = true;
    } else if (span.kind == SpanKind::life_step) {
      note_end(span);
      if (trace_.objects[span.object].is_cpp()) {
        check_delete(span);
      } else {
        check_instance(span);
      }
    }
  }

  [[nodiscard]] std::optional<Fault> misuse_of_the_dead(const Span& span) const {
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

  [[nodiscard]] bool is_dead(Index index) const {
    const Object& object = trace_.objects[index];
    return object.kind != ObjectKind::record && object.phases.at(now_) == Phase::gone;
  }

  [[nodiscard]] Fault fault(Kind kind, Index object) const {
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
    if (step.span != kNone && is_in_fault_[step.span]) return;
    const bool is_use = fault.kind == Kind::used_dead || fault.kind == Kind::copied_dead;
    Index whole = fault.object;
    for (Index part = whole; part != kNone; part = trace_.objects[part].owner) {
      if (ends_[part].is_reported || (is_use && ends_[part].was_used)) return;
      if (is_dead(part)) whole = part;
    }
    (is_use ? ends_[whole].was_used : ends_[whole].is_reported) = true;
    faults_.push_back(fault);
  }

  const Trace& trace_;
  StepNumber now_ = 0;
  std::vector<End> ends_;
  std::vector<bool> is_in_fault_;  // For each span: it is, or runs inside, a misuse of the dead.
  std::vector<Fault> faults_;
  std::map<ObjectAt, std::string_view> missed_levels_;  // The first whose destructor is skipped.
  std::vector<ObjectAt> destructors_;                   // Sorted.
  std::map<std::uint32_t, StepNumber> looked_ahead_;    // How far, for each thread.
};

}  // namespace

std::vector<Fault> misuses_of(const Trace& trace) { return MisuseSearch(trace).run(); }

}  // namespace lifeline::replay
