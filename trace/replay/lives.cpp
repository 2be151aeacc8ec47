#include "replay/lives.hpp"

namespace lifeline::replay {
namespace {

std::uint32_t bit(LifeStep step) { return 1U << static_cast<unsigned>(step); }

Phase phase_during(LifeStep step) {
  switch (step) {
    case LifeStep::new_instance:
    case LifeStep::init: return Phase::allocating;
    case LifeStep::constructor:
    case LifeStep::after_construction:

    case LifeStep::initialize: return Phase::constructing;
    case LifeStep::request: return Phase::requesting;
    case LifeStep::recycle: return Phase::recycling;
    case LifeStep::assign: return Phase::alive;
    default: return Phase::destroying;
  }
}

}  // namespace

bool Lives::Progress::has_begun(LifeStep step) const { return (begun & bit(step)) != 0; }

std::uint64_t Lives::size_of(std::string_view type) const {
  const auto found = classes_.find(type);
  return found != classes_.end() ? found->second.size : 0;
}

Lives::Progress& Lives::progress_of(const Span& span) {
  progress_.resize(trace_.objects.size());
  return progress_.at(span.object);
}

void Lives::enter(const Span& span) {
  if (span.object == kNone) return;
  Progress& progress = progress_of(span);
  if (span.kind != SpanKind::life_step) {
    // Parent::do_destroy() by name does what inherited().destroy() does.
    constexpr std::string_view kDestroy = "::do_destroy";
    if (span.name.ends_with(kDestroy)) {
      progress.last_destructor = span.name.substr(0, span.name.size() - kDestroy.size());
    }
    return;
  }

  Object& object = trace_.objects[span.object];
  if (object.is_cpp()) {
    enter_cpp(span);
    return;
  }
  const bool starts_over =
      (span.is(LifeStep::constructor) && span.cause == Cause::existing_instance) ||
      (span.is(LifeStep::before_destruction) && span.cause == Cause::free);
  if (span.is(LifeStep::init) && object.placing == Placing::safe) {
    skip(span, false, LifeStep::new_instance, LifeStep::new_instance);
  }
  if (starts_over) progress.begun &= bit(LifeStep::cleanup);
  if (span.is(LifeStep::destructor)) {
    progress.last_destructor = span.name;
    if (span.cause == Cause::failed_construction && object.kind == ObjectKind::instance) {
      skip(span, false, LifeStep::after_construction, LifeStep::before_destruction);
    }
  }
  progress.begun |= bit(span.life_step);
  object.first = std::min(object.first, span.first);
  if (progress.open_spans++ == 0 || phase_during(span.life_step) == Phase::destroying) {
    object.phases.set(span.first, phase_during(span.life_step));
  }
}

void Lives::leave(const Span& span) {
  if (span.kind != SpanKind::life_step) return;
  Progress& progress = progress_of(span);
  Object& object = trace_.objects[span.object];
  if (object.is_cpp()) {
    leave_cpp(span);
    return;
  }
  const bool is_instance = object.kind == ObjectKind::instance;
  if (is_instance && span.is(LifeStep::destructor)) skip_parent_destructors(span);
  if (span.is(LifeStep::cleanup)) progress.cleanup_failed = span.unwound;
  if (--progress.open_spans > 0) {
    // Its own constructor has brought its end about, and is still running.
    const bool is_freed = span.is(LifeStep::free_instance) && span.cause != Cause::inherited;
    if (is_freed) object.phases.set(span.last + 1, phase_after(span, progress));
    return;
  }
  if (is_instance && span.unwound) skip_the_rest(span);
  if (span.is(LifeStep::cleanup) && object.placing == Placing::safe) {
    skip(span, true, LifeStep::free_instance, LifeStep::free_instance);
  }
  if (span.is(LifeStep::constructor) && object.placing == Placing::fast) {
    skip(span, true, LifeStep::after_construction, LifeStep::after_construction);
  }
  const Phase phase = phase_after(span, progress);
  // A half-built object is being destroyed by the very next step.
  object.phases.set(phase == Phase::half_built ? span.last : span.last + 1, phase);
}

bool Lives::is_for_a_part(const Span& span) const {
  if (span.cause == Cause::failed_construction)
    return span.name != trace_.objects[span.object].type;
  return span.cause == Cause::inherited || span.cause == Cause::delegation;
}

void Lives::enter_cpp(const Span& span) {
  Object& object = trace_.objects[span.object];
  object.first = std::min(object.first, span.first);
  if (span.is(LifeStep::new_instance)) object.allocated = span.first;
  if (span.is(LifeStep::free_instance)) object.freed = span.first;
  if (span.is(LifeStep::assign)) give_value(span.object);
  if (span.is(LifeStep::free_instance) || span.is(LifeStep::assign) || is_for_a_part(span)) return;
  if (object.phases.at(span.first) != Phase::gone) {
    object.phases.set(span.first, phase_during(span.life_step));
  }
}

void Lives::give_value(Index object) {
  for (; object != kNone; object = trace_.objects[object].owner) {
    History<bool>& is_moved_from = trace_.objects[object].is_moved_from;
    if (is_moved_from.at(kNever)) is_moved_from.set(trace_.last(), false);
  }
}

void Lives::note_move(const Span& span) {
  // A trivial move is a copy, and leaves its source as it was.
  if (span.form != Form::move || span.source == kNone || span.source == span.object ||
      span.is_trivial || span.unwound || is_for_a_part(span)) {
    return;
  }
  Object& source = trace_.objects[span.source];
  if (source.is_cpp()) source.is_moved_from.set(span.last + 1, true);
}

void Lives::leave_cpp(const Span& span) {
  note_move(span);
  Object& object = trace_.objects[span.object];
  if (is_for_a_part(span) || object.phases.at(kNever) == Phase::gone) return;
  if (span.is(LifeStep::constructor)) {
    object.phases.set(span.last + 1, span.unwound ? Phase::never_made : Phase::alive);
  } else if (span.is(LifeStep::destructor) && span.name == object.type) {
    object.phases.set(span.last + 1, Phase::gone);
  }
}

Phase Lives::phase_after(const Span& span, const Progress& progress) const {
  const bool is_instance = trace_.objects[span.object].kind == ObjectKind::instance;
  if (progress.cleanup_failed) return Phase::stranded;
  if (is_instance && progress.has_begun(LifeStep::cleanup)) return Phase::gone;
  const Placing placing = trace_.objects[span.object].placing;
  if (span.is(LifeStep::init) && span.unwound && placing != Placing::none) return Phase::never_made;
  if (span.is(LifeStep::recycle) || (span.is(LifeStep::request) && span.unwound) ||
      (span.is(LifeStep::init) && placing == Placing::factory)) {
    return Phase::idle;
  }
  switch (phase_during(span.life_step)) {
    case Phase::allocating:
      if (!span.unwound) return Phase::allocating;
      return progress.has_begun(LifeStep::init) ? Phase::stranded : Phase::never_made;
    case Phase::constructing:
      if (!span.unwound || span.cause == Cause::existing_instance) return Phase::alive;
      return is_instance ? Phase::half_built : Phase::never_made;
    case Phase::destroying:
      if (!is_instance) return Phase::gone;
      return span.unwound || span.is(LifeStep::free_instance) ? Phase::stranded : Phase::destroying;
    default: return Phase::alive;
  }
}

void Lives::skip(const Span& span, bool after, LifeStep first, LifeStep last) {
  for (auto i = static_cast<int>(first); i <= static_cast<int>(last); ++i) {
    const auto step = static_cast<LifeStep>(i);
    if (!progress_of(span).has_begun(step)) {
      trace_.skips.push_back({trace_.last(), after, span.object, step});
    }
  }
}

void Lives::pass_over(Index object, LifeStep first, LifeStep last) {
  Object& instance = trace_.objects[object];
  if (instance.kind != ObjectKind::instance) return;
  instance.first = std::min(instance.first, trace_.last());  // Whatever skips a step has a lane.
  skip({.name = {}, .object = object}, false, first, last);
}

void Lives::skip_the_rest(const Span& span) {
  switch (span.life_step) {
    case LifeStep::new_instance:
      skip(span, true, LifeStep::init, LifeStep::after_construction);
      break;
    case LifeStep::constructor:
      // Otherwise the destructor comes next, and names what it passes over.
      if (span.cause == Cause::existing_instance && trace_.objects[span.object].dialect != "fpc") {
        skip(span, true, LifeStep::after_construction, LifeStep::after_construction);
      }
      break;
    case LifeStep::before_destruction:
    case LifeStep::destructor:
    case LifeStep::free_instance: skip(span, true, span.life_step, LifeStep::free_instance); break;
    default: break;
  }
}

void Lives::skip_parent_destructors(const Span& span) {
  // Without the probe, which gives a span its body, a call by name would have gone unseen.
  if (!span.body || progress_of(span).last_destructor != span.name) return;
  auto type = classes_.find(span.name);
  // The count keeps a trace whose classes form a ring from hanging its reader.
  for (std::size_t left = classes_.size(); type != classes_.end() && left > 0; --left) {
    type = classes_.find(type->second.parent);
    if (type == classes_.end() || !type->second.has_destructor) continue;
    trace_.skips.push_back({span.last, true, span.object, LifeStep::destructor, type->first});
  }
}

}  // namespace lifeline::replay
