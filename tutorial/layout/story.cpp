#include "layout/story.hpp"

#include <fmt/format.h>

#include "layout/advice.hpp"
#include "layout/ending_story.hpp"
#include "layout/fault_place.hpp"
#include "layout/hold_caption.hpp"
#include "layout/label.hpp"
#include "layout/leak_story.hpp"
#include "layout/memory_story.hpp"
#include "layout/misuse_story.hpp"
#include "layout/root_cause_story.hpp"

namespace lifeline::layout {
namespace {

using replay::Fault;

/// Tells of a fault that the steps of its object show. Its sentences are templates, which `tell`
/// fills in.
class Storyteller {
 public:
  Storyteller(const Trace& trace, const Fault& fault)
      : trace_(trace), fault_(fault), object_(trace.objects[fault.object]), advice_(trace, fault) {}

  [[nodiscard]] std::string tell() const {
    const replay::Step& step = trace_.step(fault_.step);
    const replay::Span* span = step.span != kNone ? &trace_.spans[step.span] : nullptr;
    return fmt::format(
        fmt::runtime(sentences()), fmt::arg("object", object_.name), fmt::arg("type", object_.type),
        fmt::arg("born", at_line(trace_, birth_place(trace_, fault_))),
        fmt::arg("died", at_step(fault_.died)), fmt::arg("here", at_step(fault_.step)),
        fmt::arg("ended", ended()), fmt::arg("level", fault_.level),
        fmt::arg("running", span != nullptr ? span->name : ""), fmt::arg("holder", holder()),
        fmt::arg("allocator", trace_.allocator_of(object_)),
        fmt::arg("ub", "which is undefined behaviour, whatever this run did"));
  }

 private:
  [[nodiscard]] std::string sentences() const {
    if (const std::string_view placed = placed_story(trace_, fault_); !placed.empty())
      return std::string(placed);
    using enum Fault::Kind;
    switch (fault_.kind) {
      case destroyed_twice:
        return dead("Its destructor runs again{here}", advice_.for_a_second_end());
      case freed_twice:
        return dead(is_from_new() ? "It is deleted again{here}" : "It is freed again{here}",
                    advice_.for_a_second_end());
      case used_dead:
        if (trace_.step(fault_.step).kind == replay::StepKind::hold) {
          return dead("Then {holder} reaches for the count in it{here}", advice_.for_a_use());
        }
        return dead(trace_.spans[trace_.step(fault_.step).span].is(replay::LifeStep::assign)
                        ? "It is assigned to{here}"
                        : "Then {running} is called on it{here}",
                    advice_.for_a_use());
      case copied_dead: return dead("It is copied or moved from{here}", advice_.for_a_use());
      case not_from_heap: return foreign_storage();
      case wrong_delete:
        if (const std::string_view story = mixed_with_c(); !story.empty())
          return std::string(story);
        return "{object} was made{born}. The delete{here} does not match that new, {ub}. Give "
               "delete the very pointer that new returned, and use delete[] for new[] and for "
               "nothing else; std::vector and std::unique_ptr do both.";
      case only_base_ended:
        return "{object} was made{born}, and is deleted{here} through a pointer to {level}, whose "
               "destructor is not virtual. That is undefined behaviour, and in this run the "
               "destructor of {type} was skipped. Declare ~{level} virtual.";
      case destructor_missed: return no_destructor();
      case inherited_missed:
        return std::string("{object} was made{born}, and its destructor starts{here}. ")
            .append(
                advice_.choose({"", "{running}::do_destroy does not call `inherited().destroy()`",
                                "{running}.Destroy does not call `inherited`"}))
            .append(", so the destructor of {level} never runs. ")
            .append(advice_.choose({"", "End do_destroy with inherited().destroy().",
                                    "End the destructor with inherited Destroy."}));
      default:
        return "{object} was made{born}, and is still alive when another object is built in its "
               "place{here}. Its destructor never runs, so whatever it holds is lost. Call the "
               "destructor before the placement new, or assign to the object instead.";
    }
  }

  [[nodiscard]] bool is_from_new() const {
    return object_.is_cpp() && trace_.allocator_of(object_).empty();
  }

  /// Empty unless C's allocation functions have a part in the wrong free.
  [[nodiscard]] std::string_view mixed_with_c() const {
    const replay::Step& step = trace_.step(fault_.step);
    const bool is_mismatched = step.kind == replay::StepKind::enter;
    if (is_from_new()) {
      if (!is_mismatched || trace_.spans[step.span].allocator.empty()) return {};
      return "{object} was made with new{born}, and is given to free{here}, {ub}. Use delete for "
             "new and delete[] for new[]; free is only for what malloc has returned.";
    }
    if (is_mismatched) {
      return "{object} was made with {allocator}{born}, and is given to delete{here}, {ub}. Give "
             "it "
             "to free; delete is only for what new has returned.";
    }
    return "{object} was made with {allocator}{born}. It is freed{here} by another address than "
           "that, {ub}. Give free the very pointer that {allocator} returned.";
  }

  [[nodiscard]] std::string holder() const {
    const replay::Step& step = trace_.step(fault_.step);
    if (step.kind != replay::StepKind::hold) return {};
    return holder_name(trace_, trace_.holds[step.detail].holder);
  }

  [[nodiscard]] static std::string dead(std::string_view misuse, std::string_view fix) {
    return std::string("{object} was made{born} and {ended}{died}. ")
        .append(misuse)
        .append(", {ub}. ")
        .append(fix);
  }

  [[nodiscard]] std::string foreign_storage() const {
    std::string text = "{object} was made{born}, ";
    if (object_.storage == "stack") {
      text += "on the stack. ";
    } else {
      text += object_.storage == "static" ? "in static storage. "
                                          : "in storage that is not an allocation of its own. ";
    }
    return text.append("That storage is given to the heap{here}, {ub}. ")
        .append(advice_.choose(
            {"Delete only what new has returned, and free only what malloc has.",
             "A class that overrides new_instance has to override free_instance too.",
             "A class that overrides NewInstance has to override FreeInstance too."}));
  }

  [[nodiscard]] std::string no_destructor() const {
    const std::string text =
        "{object} was made{born}, and its storage is given up{here} although the destructor of "
        "{type} has not run. ";
    if (object_.origin == replay::Origin::allocation) {
      return text +
             "A delete through void*, or through a base with no virtual destructor, does that and "
             "is undefined behaviour. Delete it as a {type}, or give the base a virtual "
             "destructor.";
    }
    return text +
           "Whatever it holds is lost. An object from placement new, or in a union, needs its "
           "destructor called by name, and longjmp calls none.";
  }

  [[nodiscard]] std::string_view ended() const {
    if (!object_.is_cpp()) return "freed";
    if (object_.freed < fault_.step) return is_from_new() ? "deleted" : "freed";
    return object_.is_trivial ? "its life ended" : "destroyed";
  }

  [[nodiscard]] std::string at_step(StepNumber number) const {
    return at_line(trace_, site_of(trace_, number));
  }

  const Trace& trace_;
  const Fault& fault_;
  const replay::Object& object_;
  Advice advice_;
};

}  // namespace

std::string story_of(const Trace& trace, const Fault& fault, const replay::RootCauses& causes) {
  if (fault.is_leak()) return leak_story(trace, fault, causes);
  if (auto story = root_cause_story(trace, fault, causes)) return std::move(*story);
  if (auto story = misuse_story(trace, fault)) return std::move(*story);
  return fault.object != kNone ? Storyteller(trace, fault).tell() : ending_story(trace, fault);
}

}  // namespace lifeline::layout
