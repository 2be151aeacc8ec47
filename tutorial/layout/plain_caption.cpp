#include "layout/plain_caption.hpp"

#include <fmt/format.h>

#include "layout/label.hpp"
#include "layout/plain_life_caption.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Cause;
using replay::Link;
using replay::Object;
using replay::Phase;
using replay::Span;
using replay::Step;
using replay::StepKind;
using replay::Value;

std::optional<std::string> call_caption(const Trace& trace, const Span& span) {
  if (span.is_resumed) return fmt::format("The body of the coroutine {} is entered.", span.name);
  if (span.object == kNone || !trace.objects[span.object].is_cpp()) return std::nullopt;
  const Object& object = trace.objects[span.object];
  const Phase phase = object.phases.at(span.first);
  if (phase == Phase::gone || phase == Phase::never_made) {
    return fmt::format("{} is called on {}, whose life is over: that is undefined behaviour.",
                       span.name, object.name);
  }
  for (Index outer = span.parent; span.is_virtual && outer != kNone;
       outer = trace.spans[outer].parent) {
    const Span& step = trace.spans[outer];
    const bool builds = step.is(replay::LifeStep::constructor);
    if (step.object != span.object || (!builds && !step.is(replay::LifeStep::destructor))) continue;
    if (step.name == object.type) break;
    return fmt::format(
        "The virtual function {} runs on {}, which counts as no more than a {} "
        "during that class's {}.",
        span.name, object.name, step.name, builds ? "constructor" : "destructor");
  }
  return std::nullopt;
}

std::string appear_caption(const Trace& trace, const Object& object, StepNumber number) {
  if (const replay::Appearance* how = trace.appearance_at(number)) {
    if (how->source == kNone) {
      return fmt::format(
          "The {} {} is first seen here; it was made earlier, at a moment that could not be seen.",
          object.type, object.name);
    }
    const std::string_view source = trace.objects[how->source].name;
    if (is_slicing(trace, *how)) {
      return fmt::format(
          "The {} {} is made by copying the bytes of only the {} part of {}: that is slicing.",
          object.type, object.name, how->level, source);
    }
    return fmt::format(
        "The {} {} is made by copying the bytes of {}, with no call, because its copy constructor "
        "is trivial.",
        object.type, object.name, source);
  }
  if (object.type == "lambda") {
    return fmt::format("The lambda {} is an object, and its captures are its members.",
                       object.name);
  }
  return fmt::format(
      "The {} is made without a call, because it needs no constructor, or the compiler "
      "has done the constructor's work in place.",
      object.name.starts_with(object.type) ? fmt::format("object {}", object.name)
                                           : fmt::format("{} {}", object.type, object.name));
}

std::string_view why_expired(Cause cause) {
  switch (cause) {
    case Cause::scope_exit: return "its scope has ended";
    case Cause::unwinding: return "the exception has left its scope";
    case Cause::statement_end: return "the full expression that made it has ended";
    case Cause::thread_end: return "its thread has ended";
    case Cause::handled: return "nothing needs the exception any longer";
    case Cause::last_owner: return "the last shared_ptr to it has let go";
    case Cause::library: return "the standard library no longer needs it";
    case Cause::overwritten: return "another object is taking its place";
    default: return "its storage has been given up";
  }
}

std::string expire_caption(const Object& object) {
  if (object.skipped_destructor) {
    return fmt::format("The life of {} is over although {}'s destructor has not run, because {}.",
                       object.name, object.type, why_expired(object.end));
  }
  return fmt::format("The life of {} is over, because {}{}.", object.name, why_expired(object.end),
                     object.is_trivial ? "; it has no destructor to run" : "");
}

std::string count_caption(const Object& object, StepNumber number) {
  const replay::Counts now = object.counts.at(number);
  if (now.strong == 0) {
    return fmt::format("The use count of {} is zero, because no shared_ptr holds it any longer.",
                       object.name);
  }
  if (now.strong == object.counts.at(number - 1).strong) {
    return fmt::format(
        "The weak count of {} is now {}; its use count stays {}, because a weak_ptr "
        "owns nothing.",
        object.name, now.weak, now.strong);
  }
  return fmt::format("The use count of {} is now {}, because that many shared_ptrs hold it.",
                     object.name, now.strong);
}

/// For a variable or a member, which `subject` names with its article.
std::string change_caption(const Trace& trace, const std::string& subject, Link link,
                           const replay::History<Value>& values, StepNumber number) {
  const Value now = values.at(number);
  const Value before = values.at(number - 1);
  const std::string_view former = before.target != kNone ? trace.objects[before.target].name : "";
  const bool owns = link == Link::unique || link == Link::shared;
  if (now.target != kNone) {
    const Object& target = trace.objects[now.target];
    if (link != Link::weak && target.phases.at(number) == Phase::gone) {
      return fmt::format("{} dangles, because the life of {} is over.", subject, target.name);
    }
    switch (link) {
      case Link::unique: return fmt::format("{} now owns {}, alone.", subject, target.name);
      case Link::shared: return fmt::format("{} now has a share in {}.", subject, target.name);
      case Link::weak:
        return fmt::format("{} now watches {}, without keeping it alive.", subject, target.name);
      case Link::reference:
        return fmt::format("{} is bound to {}, and is no copy of it.", subject, target.name);
      default:
        return fmt::format("{} now points to {}, and is no copy of it.", subject, target.name);
    }
  }
  if (now.text == record::kDestroyedText) {
    if (former.empty()) return subject + " is destroyed.";
    return fmt::format("{} is destroyed, so it no longer {} {}.", subject,
                       owns ? "holds" : "watches", former);
  }
  const std::string text = shortened(now.text, kLongestQuote);
  if (!former.empty()) {
    return fmt::format("{} is now {}, so it no longer {} {}.", subject, text,
                       owns ? "holds" : "leads to", former);
  }
  const std::string_view verb =
      now.text.find("room for") != std::string_view::npos && !now.text.starts_with('"') ? "now has"
                                                                                        : "is now";
  if (before.text.empty() || before.text == record::kUnsetText) {
    return fmt::format("{} {} {}.", subject, verb, text);
  }
  return fmt::format("{} {} {}; before, {}.", subject, verb, text,
                     shortened(before.text, kLongestQuote));
}

std::string subject_of(Link link, std::string_view otherwise, std::string_view name) {
  return fmt::format("The {} {}", link != Link::none ? name_of(link) : otherwise, name);
}

std::optional<std::string> free_caption(const Trace& trace, const Object& object,
                                        StepNumber number) {
  if (const std::string_view allocator = trace.allocator_of(object); !allocator.empty()) {
    return object.freed < number
               ? fmt::format("The program frees {} a second time: that is undefined behaviour.",
                             object.name)
               : fmt::format(
                     "The program frees an address in {} that {} did not return: that is undefined "
                     "behaviour.",
                     object.name, allocator);
  }
  if (object.freed < number) {
    return fmt::format("Operator delete is given {} a second time: that is undefined behaviour.",
                       object.name);
  }
  return fmt::format(
      "Operator delete is given an address in {} that did not come from new: that is "
      "undefined behaviour.",
      object.name);
}

}  // namespace

std::optional<std::string> plain_caption(const Trace& trace, StepNumber number) {
  const Step& step = trace.step(number);
  if (step.kind == StepKind::enter && trace.spans[step.span].kind == replay::SpanKind::function) {
    return call_caption(trace, trace.spans[step.span]);
  }
  const Object* object = step.object != kNone ? &trace.objects[step.object] : nullptr;
  if (step.kind == StepKind::variable) {
    const replay::Variable& variable = trace.variables[step.detail];
    if (!variable.is_cpp) return std::nullopt;
    return change_caption(trace, subject_of(variable.link, "vector", variable.name), variable.link,
                          variable.values, number);
  }
  if (object == nullptr) return std::nullopt;
  const bool is_instance = object->kind == replay::ObjectKind::instance;
  if (step.kind == StepKind::appear && !is_instance) return appear_caption(trace, *object, number);
  if (step.kind == StepKind::expire && !is_instance) return expire_caption(*object);
  if (step.kind == StepKind::count) return count_caption(*object, number);
  if (!object->is_cpp()) return std::nullopt;
  switch (step.kind) {
    case StepKind::enter: return plain_life_caption(trace, trace.spans[step.span]);
    case StepKind::idle_free: return free_caption(trace, *object, number);
    case StepKind::set: {
      const replay::Field& field = object->fields[step.detail];
      return change_caption(trace, subject_of(field.link, "member", field_name(trace, step)),
                            field.link, field.values, number);
    }
    default: return std::nullopt;
  }
}

}  // namespace lifeline::layout
