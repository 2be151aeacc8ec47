#include "layout/story.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/ending_story.hpp"
#include "layout/fault_place.hpp"
#include "layout/hold_caption.hpp"
#include "layout/label.hpp"
#include "layout/memory_story.hpp"

namespace lifeline::layout {
namespace {

using replay::Fault;

/// The same advice for plain C++, for the base class in C++, and for Pascal.
struct ByLanguage {
  std::string_view plain;
  std::string_view base_class;
  std::string_view pascal;
};

/// Tells of a fault that has an object. Its sentences are templates, which `tell` fills in.
class Storyteller {
 public:
  Storyteller(const Trace& trace, const Fault& fault)
      : trace_(trace), fault_(fault), object_(trace.objects[fault.object]) {}

  [[nodiscard]] std::string tell() const {
    const replay::Step& step = trace_.step(fault_.step);
    const replay::Span* span = step.span != kNone ? &trace_.spans[step.span] : nullptr;
    return fmt::format(
        fmt::runtime(sentences()), fmt::arg("object", object_.name), fmt::arg("type", object_.type),
        fmt::arg("born", at_step(birth())), fmt::arg("died", at_step(fault_.died)),
        fmt::arg("here", at_step(fault_.step)), fmt::arg("ended", ended()),
        fmt::arg("level", fault_.level), fmt::arg("running", span != nullptr ? span->name : ""),
        fmt::arg("holder", holder()), fmt::arg("held", fault_.held.size()),
        fmt::arg("others", fault_.ring.size() - 1),
        fmt::arg("ub", "which is undefined behaviour, whatever this run did"));
  }

 private:
  [[nodiscard]] std::string sentences() const {
    if (const std::string_view placed = placed_story(trace_, fault_); !placed.empty())
      return std::string(placed);
    using enum Fault::Kind;
    switch (fault_.kind) {
      case lost: return leak();
      case stranded: return cut_short();
      case ring: return cycle();
      case destroyed_twice: return dead("Its destructor runs again{here}", second_end_fix());
      case freed_twice:
        return dead(object_.is_cpp() ? "It is deleted again{here}" : "It is freed again{here}",
                    second_end_fix());
      case used_dead:
        if (trace_.step(fault_.step).kind == replay::StepKind::hold) {
          return dead("Then {holder} reaches for the count in it{here}", use_fix());
        }
        return dead(trace_.spans[trace_.step(fault_.step).span].is(replay::LifeStep::assign)
                        ? "It is assigned to{here}"
                        : "Then {running} is called on it{here}",
                    use_fix());
      case copied_dead: return dead("It is copied or moved from{here}", use_fix());
      case not_from_heap: return foreign_storage();
      case wrong_delete:
        return "{object} was made{born}. The delete{here} does not match that new, {ub}. Give "
               "delete the very pointer that new returned, and use delete[] for new[] and for "
               "nothing else; std::vector and std::unique_ptr do both.";
      case only_base_ended:
        return "{object} was made{born}, and is deleted{here} through a pointer to {level}, whose "
               "destructor is not virtual. That is undefined behaviour, and in this run the "
               "destructor of {type} was skipped. Declare ~{level} virtual.";
      case destructor_missed: return no_destructor();
      case inherited_missed:
        return std::string(
                   "{object} was made{born}, and its destructor starts{here}. That of {running} "
                   "returns without handing on, so the destructor of {level} never runs. ")
            .append(choose({"", "End do_destroy with inherited().destroy().",
                            "End the destructor with inherited Destroy."}));
      default:
        return "{object} was made{born}, and is still alive when another object is built in its "
               "place{here}. Its destructor never runs, so whatever it holds is lost. Call the "
               "destructor before the placement new, or assign to the object instead.";
    }
  }

  [[nodiscard]] std::string leak() const {
    std::string text = object_.is_cpp() ? "{object} was made{born} and is never deleted. "
                                        : "{object} was made{born} and is never freed. ";
    text += trace_.language == replay::Language::pascal
                ? "When the program ends, no unit or class keeps it"
                : "When the program ends, no global leads to it";
    if (!fault_.held.empty()) {
      text += fault_.held.size() == 1 ? ", and the object that it holds is lost with it"
                                      : ", and the {held} objects under it are lost with it";
    }
    if (is_counted()) return text.append(". ").append(counted_leak_fix());
    if (object_.counts.at(trace_.last()).strong > 0) {
      return text +
             ". Look for a shared_ptr to it that is never destroyed, as in a ring that runs "
             "through a container or a lambda.";
    }
    return text.append(". ").append(
        choose({"Give it an owner, such as std::unique_ptr, which deletes it on every way out.",
                "Free it in a finally block, or in the destructor of the object that owns it.",
                "Call Free in a finally block, or in the destructor of the object that owns it."}));
  }

  /// Whether it has the count of an interfaced object, or of the library's Shared.
  [[nodiscard]] bool is_counted() const {
    return object_.counts.at(trace_.last()).link != replay::Link::shared;
  }

  /// Whether its count has started without the one that new-instance is to give.
  [[nodiscard]] bool lacks_first_count() const {
    const auto& changes = object_.counts.changes();
    if (changes.empty() || changes[0].value.link != replay::Link::counted_interface) return false;
    return object_.phases.at(changes[0].step) == replay::Phase::constructing;
  }

  [[nodiscard]] std::string_view first_count_fix() const {
    return choose({"",
                   "Its new_instance has left out the count that lasts until after-construction: "
                   "hand on with inherited(type), or return with_first_count(object).",
                   "Its NewInstance has left out the count that lasts until AfterConstruction: "
                   "hand on with inherited, or set the count to 1."});
  }

  [[nodiscard]] std::string_view counted_leak_fix() const {
    if (lacks_first_count()) return first_count_fix();
    if (object_.counts.at(trace_.last()).strong == 0) {
      return "Only a count that falls to zero frees it, and a plain object reference is not "
             "counted. Hold it as an interface from the start.";
    }
    return "Its count never reaches zero. Look for a holder that is never destroyed, as in a ring "
           "that runs through a container, or for an after-construction that does not hand on.";
  }

  [[nodiscard]] std::string holder() const {
    const replay::Step& step = trace_.step(fault_.step);
    if (step.kind != replay::StepKind::hold) return {};
    return holder_name(trace_, trace_.holds[step.detail].holder);
  }

  [[nodiscard]] std::string cut_short() const {
    if (fault_.died == replay::kNever) {
      return std::string(
                 "{object} was made{born} and destroyed, but its storage never goes back to the "
                 "heap. ")
          .append(choose({"", "An override of free_instance has to hand on with inherited().",
                          "An override of FreeInstance has to hand on with inherited."}));
    }
    return std::string(
               "{object} was made{born}, and an exception cut its life cycle short{died}. The "
               "steps after that never run, so its storage is not given back. ")
        .append(choose({"", "Let no exception leave a destructor or before_destruction.",
                        "Let no exception leave a destructor or BeforeDestruction."}));
  }

  [[nodiscard]] std::string cycle() const {
    std::string text = "{object} was made{born}, and ";
    if (fault_.ring.size() == 1) {
      text += "owns itself. Its count never reaches zero, so it is never destroyed. ";
    } else {
      text += fault_.ring.size() == 2 ? "it and one other object own each other. "
                                      : "it and {others} other objects own each other in a ring. ";
      text += "Each keeps the next alive when nothing else leads to them, so none is destroyed. ";
    }
    const bool is_shared = object_.counts.at(trace_.last()).link == replay::Link::counted;
    return text.append(
        choose({"Make one link a std::weak_ptr, or a plain pointer.",
                is_shared ? "Make one link a Weak, or set it to null before letting go."
                          : "Make one link a plain pointer, or set it to null before letting go.",
                "Make one link a plain object reference, which is not counted, or "
                "set it to nil before letting go."}));
  }

  [[nodiscard]] static std::string dead(std::string_view misuse, std::string_view fix) {
    return std::string("{object} was made{born} and {ended}{died}. ")
        .append(misuse)
        .append(", {ub}. ")
        .append(fix);
  }

  [[nodiscard]] std::string_view counted_fix() const {
    if (lacks_first_count()) return first_count_fix();
    if (object_.counts.at(trace_.last()).link == replay::Link::counted_interface) {
      return "Once an object is counted, hold it only as an interface: a plain object reference "
             "neither keeps it alive nor may free it.";
    }
    return "Let one count own it: use make, copy the pointers from each other, and neither keep "
           "nor free a raw pointer to it.";
  }

  [[nodiscard]] std::string_view second_end_fix() const {
    if (is_counted()) return counted_fix();
    if (object_.is_cpp() && object_.storage != "heap") {
      return "Its life ends by itself, so neither delete it nor call its destructor by name.";
    }
    return choose(
        {"Give it one owner, such as std::unique_ptr, and let no copy of the pointer delete it.",
         "Let one owner free it, with free_and_nil, and let no other reference do so.",
         "Let one owner free it, with FreeAndNil, and let no other reference do so."});
  }

  [[nodiscard]] std::string_view use_fix() const {
    if (is_counted()) return counted_fix();
    const replay::Object* whole = &object_;
    while (whole->owner != kNone) whole = &trace_.objects[whole->owner];
    if (whole->origin == replay::Origin::temporary) {
      return "A temporary lasts only to the end of its full expression, so keep it in a variable.";
    }
    if (whole->origin == replay::Origin::element) {
      return "A container may move or destroy its elements when it changes, so look the element up "
             "again afterwards.";
    }
    if (whole->is_cpp() && whole->storage == "static") {
      return "Statics are destroyed in the reverse order of their construction, so make it before "
             "the static that uses it.";
    }
    if (whole->is_cpp() && whole->storage == "stack") {
      return "Let no pointer or reference outlive the variable: declare it further out, or pass on "
             "a copy.";
    }
    return choose({"Let its owner keep it until the last use, and keep no pointer beyond that.",
                   "Free it after its last use, and clear the references to it with free_and_nil.",
                   "Free it after its last use, and clear the references to it with FreeAndNil."});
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
        .append(choose({"Delete only what new has returned.",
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

  /// A member is made at the line that makes its owner, and a factory's object at each request.
  [[nodiscard]] StepNumber birth() const {
    const replay::Object* whole = &object_;
    while (whole->origin == replay::Origin::member && whole->owner != kNone) {
      whole = &trace_.objects[whole->owner];
    }
    if (whole->placing != replay::Placing::factory) return whole->first;
    const auto& changes = whole->phases.changes();
    auto change = std::ranges::lower_bound(changes, fault_.step, {},
                                           &replay::History<replay::Phase>::Change::step);
    while (change != changes.begin()) {
      if ((--change)->value == replay::Phase::requesting) return change->step;
    }
    return whole->first;
  }

  [[nodiscard]] std::string_view ended() const {
    if (!object_.is_cpp()) return "freed";
    if (object_.freed < fault_.step) return "deleted";
    return object_.is_trivial ? "its life ended" : "destroyed";
  }

  [[nodiscard]] std::string_view choose(ByLanguage advice) const {
    if (trace_.language == replay::Language::pascal) return advice.pascal;
    return object_.is_cpp() ? advice.plain : advice.base_class;
  }

  [[nodiscard]] std::string at_step(StepNumber number) const {
    return at_line(trace_, site_of(trace_, number));
  }

  const Trace& trace_;
  const Fault& fault_;
  const replay::Object& object_;
};

}  // namespace

std::string story_of(const Trace& trace, const Fault& fault) {
  return fault.object != kNone ? Storyteller(trace, fault).tell() : ending_story(trace, fault);
}

}  // namespace lifeline::layout
