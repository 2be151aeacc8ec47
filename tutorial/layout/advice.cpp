#include "layout/advice.hpp"

#include <algorithm>

namespace lifeline::layout {

/// Whether it has the count of an interfaced object, or of the library's Shared.
bool Advice::is_counted() const {
  return object_.counts.at(trace_.last()).link != replay::Link::shared;
}

/// Whether its count has started without the one that new-instance is to give.
bool Advice::lacks_first_count() const {
  const auto& changes = object_.counts.changes();
  if (changes.empty() || changes[0].value.link != replay::Link::counted_interface) return false;
  return object_.phases.at(changes[0].step) == replay::Phase::constructing;
}

std::string_view Advice::first_count_fix() const {
  return choose({"",
                 "Its new_instance has left out the count that lasts until after-construction: "
                 "call inherited(type), or return with_first_count(object).",
                 "Its NewInstance has left out the count that lasts until AfterConstruction: "
                 "call inherited, or set the count to 1."});
}

std::string_view Advice::counted_leak_fix() const {
  if (lacks_first_count()) return first_count_fix();
  if (object_.counts.at(trace_.last()).strong == 0) {
    return "Only a count that falls to zero frees it, and a plain object reference is not "
           "counted. Hold it as an interface from the start.";
  }
  if (trace_.language == replay::Language::pascal) {
    return "Its count never reaches zero. Look for a holder that is never destroyed, as in a ring "
           "that runs through a container, or for an AfterConstruction that does not call "
           "inherited.";
  }
  return "Its count never reaches zero. Look for a holder that is never destroyed, or for an "
         "after_construction that does not call inherited().";
}

std::string_view Advice::counted_fix() const {
  if (lacks_first_count()) return first_count_fix();
  if (object_.counts.at(trace_.last()).link == replay::Link::counted_interface) {
    return "Once an object is counted, hold it only as an interface: a plain object reference "
           "neither keeps it alive nor may free it.";
  }
  return "Let one count own it: use make, copy the pointers from each other, and neither keep "
         "nor free a raw pointer to it.";
}

/// Whether `number` comes of an AutoFree's, or an owning list's, letting go of the object.
bool Advice::follows_sole_owner(replay::StepNumber number) const {
  if (number <= 1 || number > trace_.last()) return false;
  const replay::Step& step = trace_.step(number - 1);
  return step.kind == replay::StepKind::hold && step.object == fault_.object &&
         trace_.holds[step.detail].link == replay::Link::sole_owner &&
         trace_.holds[step.detail].action == replay::HoldAction::release;
}

std::string_view Advice::for_a_second_end() const {
  if (is_counted()) return counted_fix();
  if (follows_sole_owner(fault_.died) || follows_sole_owner(fault_.step)) {
    return "An AutoFree, or a list that owns, frees it by itself. Give it only one of these, and "
           "extract it from that one before anything else frees it.";
  }
  if (is_from_c()) return "Let one owner free it, and let no copy of the pointer do so.";
  if (object_.is_cpp() && object_.storage != "heap") {
    return "Its life ends by itself, so neither delete it nor call its destructor by name.";
  }
  return choose(
      {"Give it one owner, such as std::unique_ptr, and let no copy of the pointer delete it.",
       "Let one owner free it, with free_and_nil, and let no other reference do so.",
       "Let one owner free it, with FreeAndNil, and let no other reference do so."});
}

std::string_view Advice::for_a_use() const {
  if (is_counted()) return counted_fix();
  if (follows_sole_owner(fault_.died)) {
    return "A plain pointer only borrows it from its owner. Let the owner keep it until the last "
           "use, or extract it.";
  }
  if (object_.placing == replay::Placing::factory) return "Recycle it after its last use.";
  const replay::Object* whole = &object_;
  while (whole->owner != replay::kNone) whole = &trace_.objects[whole->owner];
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

std::string_view Advice::choose(ByLanguage advice) const {
  if (trace_.language == replay::Language::pascal) return advice.pascal;
  return object_.is_cpp() ? advice.plain : advice.base_class;
}

std::string_view Advice::for_a_leak() const {
  if (is_counted()) return counted_leak_fix();
  if (object_.counts.at(trace_.last()).strong > 0) {
    return "Its use count never reaches zero, so look for a shared_ptr to it that is never "
           "destroyed.";
  }
  if (object_.type == "coroutine frame") {
    return "A coroutine that is suspended keeps its frame, so call destroy on its handle, for "
           "example in the destructor of the object that it returns.";
  }
  if (is_from_c())
    return "Call free on every way out, or let a std::string or a std::vector own the storage.";
  return choose({"Give it an owner, such as std::unique_ptr, which deletes it on every way out.",
                 "Free it in a finally block, or in the destructor of the object that owns it.",
                 "Call Free in a finally block, or in the destructor of the object that owns it."});
}

std::string_view Advice::for_a_cycle() const {
  const auto is_in_a_closure = [this](const replay::Fault::Part& part) {
    const std::string_view type = trace_.objects[part.holder].type;
    return type.starts_with("std::function") || type == "lambda";
  };
  if (std::ranges::any_of(fault_.ring, is_in_a_closure)) {
    return "Let the lambda capture a std::weak_ptr, or a plain pointer, in place of the "
           "shared_ptr.";
  }
  const bool is_shared = object_.counts.at(trace_.last()).link == replay::Link::counted;
  return choose({"Make one link a std::weak_ptr, or a plain pointer.",
                 is_shared ? "Make one link a Weak, or set it to null before letting go."
                           : "Make one link a plain pointer, or set it to null before letting go.",
                 "Make one link a plain object reference, which is not counted, or "
                 "set it to nil before letting go."});
}

}  // namespace lifeline::layout
