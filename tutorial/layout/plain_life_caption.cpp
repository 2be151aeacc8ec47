#include "layout/plain_life_caption.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/label.hpp"

namespace lifeline::layout {
namespace {

using replay::Cause;
using replay::Form;
using replay::LifeStep;
using replay::Object;
using replay::Origin;
using replay::Phase;
using replay::Span;

// The texts below are templates, in which {object}, {type}, {level}, {step}, {source}, {owner},
// {library}, {container}, {allocator} and {size} are filled in.

bool is_dead(const Object& object, const Span& span) {
  return object.phases.at(span.first) == Phase::gone;
}

std::string_view why_declared(const Trace& trace, const Object& object, const Span& span) {
  if (object.storage == "thread") return "because this thread needs its own copy of the variable";
  if (object.storage != "static") return "because the program has reached its declaration";
  const auto main = std::ranges::find_if(trace.spans, [&](const Span& other) {
    return other.first >= span.first || (other.parent == kNone && other.name == "main");
  });
  return main->first < span.first ? "because the program has reached this static for the first time"
                                  : "because this static is initialised before main starts";
}

std::string_view why_constructed(const Trace& trace, const Object& object, const Span& span) {
  if (span.is_elided) {
    return "because a returned object is built straight in the caller's storage, with no copy";
  }
  switch (span.cause) {
    case Cause::inherited: return "because a base is built before the class that derives from it";
    case Cause::delegation: return "because the first constructor delegates to it";
    case Cause::create:
      return span.via.empty() ? "now that there is heap storage for it"
                              : "because {library} builds it in the storage that it has allocated";
    case Cause::declaration: return why_declared(trace, object, span);
    case Cause::temporary:
      return object.origin == Origin::parameter ? "because the parameter is passed by value"
                                                : "because the expression needs an unnamed object";
    case Cause::owner:
      return object.owner != kNone && trace.objects[object.owner].type.ends_with(']')
                 ? "because the elements of {owner} are built in order"
                 : "because the members of {owner} are built in the order of their declarations";
    case Cause::growth: return "because the vector is taking its elements to larger storage";
    case Cause::library: return "because {library} needs a new {type}";
    default: break;
  }
  if (object.origin == Origin::exception) return "because a throw needs an object of its own";
  if (object.origin == Origin::placed && object.name.ends_with(')'))
    return "in storage that the program has provided";
  return object.owner != kNone ? "in the storage of {owner}" : "";
}

std::string_view why_assigned(const Span& span) {
  if (span.is_trivial) return "byte for byte and with no call, because the class needs no more";
  switch (span.cause) {
    case Cause::inherited: return "because the derived class's assignment hands on to its base";
    case Cause::owner: return "because {owner} is being assigned";
    case Cause::library: return "because {library} gives it a new value";
    default: return "because the object exists already and only takes a new value";
  }
}

std::string_view why_abandoned(const Trace& trace, const Object& object, const Span& span) {
  const bool is_own = span.parent != kNone && trace.spans[span.parent].object == span.object;
  if (is_own && trace.spans[span.parent].name == span.name) {
    return "because the constructor that was delegated to had finished before the throw";
  }
  if (is_own) return "because that base was finished before the constructor threw";
  return object.owner != kNone ? "because it was finished before the construction of {owner} threw"
                               : "because an exception has cut the initialisation short";
}

std::string_view why_dropped(const Span& span) {
  if (span.via.find("::~") != std::string_view::npos) {
    return "because the {container} that holds it is being destroyed";
  }
  const bool removes = span.via.ends_with("::clear") || span.via.ends_with("::reset") ||
                       span.via.find("::pop") != std::string_view::npos;
  return removes ? "because {library} removes it" : "because {library} no longer needs it";
}

std::string_view why_destroyed(const Trace& trace, const Object& object, const Span& span) {
  if (is_dead(object, span)) {
    return "although it has been destroyed already: that is undefined behaviour";
  }
  const bool is_deleted = span.cause == Cause::free || span.cause == Cause::unique_owner ||
                          span.cause == Cause::last_owner;
  if (is_deleted && span.name != object.type) {
    return "and not {type}'s, because the call is through a base whose destructor is not virtual: "
           "that is undefined behaviour";
  }
  switch (span.cause) {
    case Cause::inherited:
      return "because a base is destroyed after the class that derives from it";
    case Cause::owner: return "because {owner} is being destroyed, and its members go in reverse";
    case Cause::failed_construction: return why_abandoned(trace, object, span);
    case Cause::free: return "because the program deletes it";
    case Cause::scope_exit: return "because its scope has ended";
    case Cause::unwinding: return "because the exception is leaving its scope";
    case Cause::statement_end:
      return object.origin == Origin::parameter
                 ? "because the call that it was passed to is over"
                 : "because the full expression that made it has ended";
    case Cause::reference_end: return "because the reference that kept it alive has left its scope";
    case Cause::program_end: return "because the program is ending, and statics go last";
    case Cause::thread_end: return "because its thread is ending";
    case Cause::handled: return "because nothing needs the exception any longer";
    case Cause::unique_owner: return "because the unique_ptr that owned it has let go";
    case Cause::last_owner: return "because the last shared_ptr to it has let go";
    case Cause::growth: return "because the vector has its successor in the new storage";
    case Cause::library: return why_dropped(span);
    case Cause::explicit_call: return "because the program calls it by name";
    default: return "";
  }
}

std::string_view allocation_sentence(const Object& object, const Span& span) {
  if (span.allocator == "realloc")
    return "The call of realloc finds {size} on the heap, and copies the old contents there.";
  if (!span.allocator.empty())
    return "The call of {allocator} finds {size} on the heap, and runs no constructor.";
  if (!span.via.empty()) return "Operator new gives {library} {size} on the heap for a new {type}.";
  if (object.type == "coroutine frame") {
    return "Operator new finds {size} on the heap for the frame of a coroutine, which may outlive "
           "the call.";
  }
  if (object.type == "storage")
    return "Operator new finds {size} on the heap, as the program asks.";
  return "Operator new finds {size} on the heap, because the program wants a new {type}.";
}

std::string_view release_sentence(const Trace& trace, const Object& object, const Span& span) {
  if (span.is_mismatched && !span.allocator.empty()) {
    return "The storage of {object} is given to {allocator}, but what came from new needs delete: "
           "that is undefined behaviour.";
  }
  if (span.is_mismatched && !trace.allocator_of(object).empty()) {
    return "Operator delete is given the storage of {object}, but what came from malloc needs "
           "free: that is undefined behaviour.";
  }
  if (span.allocator == "realloc")
    return "The call of realloc gives back the storage of {object}, so pointers into that now "
           "dangle.";
  if (!span.allocator.empty())
    return "The call of {allocator} gives back the storage of {object}, and runs no destructor.";
  if (span.is_mismatched) {
    return "Operator delete is given the storage of {object}, but new[] needs delete[] and new "
           "needs delete: that is undefined behaviour.";
  }
  switch (span.cause) {
    case Cause::failed_construction:
      return "Operator delete gives back the storage of {object}, because its construction threw.";
    case Cause::unique_owner:
      return "Operator delete gives back the storage of {object}, because its unique_ptr has let "
             "go.";
    case Cause::last_owner:
      return "Operator delete gives back the storage of {object}, because no smart pointer needs "
             "it any longer.";
    case Cause::library:
      return "Operator delete gives back the storage of {object}, because {library} no longer "
             "needs it.";
    default: return "Operator delete gives back the storage of {object}, as the program asks.";
  }
}

std::string what_runs(const Trace& trace, const Object& object, const Span& span) {
  std::string text = span.name == object.type && span.cause != Cause::delegation
                         ? "The {step} of {object} runs"
                         : "{level}'s {step} runs on {object}";
  if (span.source == kNone) return text;
  const Object& source = trace.objects[span.source];
  const std::string_view verb = span.form == Form::move ? ", moving from " : ", copying ";
  text += span.form == Form::value ? ", given " : verb;
  text +=
      is_slicing(trace, span) ? "only the {level} part of {source} (that is slicing)" : "{source}";
  if (is_dead(source, span)) text += " (whose life is over: undefined behaviour)";
  return text;
}

std::string sentence_for(const Trace& trace, const Object& object, const Span& span) {
  std::string_view why;
  switch (span.life_step) {
    case LifeStep::new_instance: return std::string(allocation_sentence(object, span));
    case LifeStep::free_instance: return std::string(release_sentence(trace, object, span));
    case LifeStep::constructor: why = why_constructed(trace, object, span); break;
    case LifeStep::assign: why = why_assigned(span); break;
    case LifeStep::destructor: why = why_destroyed(trace, object, span); break;
    default: break;
  }
  return fmt::format("{}{}{}.", what_runs(trace, object, span), why.empty() ? "" : ", ", why);
}

/// "std::vector" for "std::vector::clear"
std::string_view class_of(std::string_view function) {
  return function.substr(0, function.rfind("::"));
}

std::string library_phrase(std::string_view function) {
  if (function.empty()) return "the standard library";
  const std::string_view type = class_of(function);
  const std::string_view name = function.substr(type.size());
  if (name.starts_with("::~")) return fmt::format("the destructor of {}", type);
  if (!name.empty() && type.ends_with(name)) return fmt::format("the constructor of {}", type);
  return std::string(function);
}

}  // namespace

std::string plain_life_caption(const Trace& trace, const Span& span) {
  const Object& object = trace.objects[span.object];
  const std::string via = everyday_name(span.via);
  const auto name_at = [&](Index index, std::string_view otherwise) {
    return index != kNone ? trace.objects[index].name : otherwise;
  };
  return fmt::format(
      fmt::runtime(sentence_for(trace, object, span)), fmt::arg("object", object.name),
      fmt::arg("type", object.type), fmt::arg("level", span.name),
      fmt::arg("step", step_name(trace, span)), fmt::arg("source", name_at(span.source, "")),
      fmt::arg("owner", name_at(object.owner, "its owner")),
      fmt::arg("library", library_phrase(via)), fmt::arg("container", class_of(via)),
      fmt::arg("allocator", span.allocator),
      fmt::arg("size", fmt::format("{} byte{}", span.size, span.size == 1 ? "" : "s")));
}

}  // namespace lifeline::layout
