#include "course/guesses.hpp"

namespace lifeline::course::guessing {
namespace {

class PlainGuesser : public Guesses {
 public:
  using Guesses::Guesses;

  Options guess() && {
    const Span& span = trace_.spans[step_.span];
    const Object& object = trace_.objects[span.object];
    if (span.kind == replay::SpanKind::function && span.is_virtual) at_virtual_call(span, object);
    if (offer_life_step(span, object)) {
      if (span.is(LifeStep::constructor)) at_constructor(span, object);
      if (span.is(LifeStep::destructor)) at_destructor(span, object);
      if (span.is(LifeStep::assign)) at_assignment(span, object);
    }
    return std::move(options_);
  }

 private:
  void at_constructor(const Span& span, const Object& object) {
    const Span* outer = span.parent != kNone ? &trace_.spans[span.parent] : nullptr;
    const bool is_part = outer != nullptr && outer->is(LifeStep::constructor);
    if (is_part && (span.cause == Cause::owner || span.cause == Cause::inherited)) {
      at_part(span, object, *outer);
    } else if (span.form == Form::copy || span.form == Form::move) {
      at_copy(span, object);
    } else if (span.is_elided) {
      wrong(said("A temporary is built, to be copied into {}", {object.name}),
            "No copy is needed: the function is told where its result belongs.");
      wrong(said("A temporary is built, to be moved into {}", {object.name}),
            "Not even a move is needed: the function is told where its result belongs.");
    }
  }

  void at_part(const Span& span, const Object& object, const Span& outer) {
    const Span* next = later(outer, [&](const Span& other) {
      return other.parent == span.parent && other.is(LifeStep::constructor) &&
             other.cause == Cause::owner && other.object != span.object;
    });
    if (next != nullptr) {
      const Object& member = trace_.objects[next->object];
      wrong(runs_on("constructor", member),
            "Bases come first, then the members as they are declared. The order of the "
            "initialiser list does not count.",
            step_of("constructor", member));
    }
    if (outer.is_implicit || outer.is_defaulted) return;
    wrong(said("The body of {}'s constructor runs", {outer.name}),
          "The body runs last, so that it can rely on every base and member.");
    if (span.cause == Cause::inherited) {
      wrong(said("A separate {} is made, beside {}", {span.name, object.name}),
            "A base is a part of the one object.");
    }
  }

  void at_copy(const Span& span, const Object& object) {
    const std::string_view why_no_move =
        span.cause == Cause::growth
            ? "A growing vector copies unless the class has a noexcept move constructor."
            : "A move takes both a move constructor and a source that may be emptied: a temporary, "
              "or std::move of something that is not const.";
    if (span.form == Form::copy) {
      wrong(runs_on("move constructor", object), why_no_move, step_of("move-constructor", object));
    } else {
      wrong(runs_on("copy constructor", object),
            "The source may be emptied, and the class has a constructor for that.",
            step_of("copy-constructor", object));
    }
    wrong(runs_on("assignment operator", object),
          "Assignment changes an object that exists. This one is only now being made.",
          step_of("assign", object));
    if (span.source == kNone) return;
    wrong(said("No object is made: {} just gets another name", {trace_.objects[span.source].name}),
          "Only a reference or a pointer shares an object. A value is an object of its own.");
  }

  void at_assignment(const Span& span, const Object& object) {
    if (span.cause == Cause::owner || span.cause == Cause::inherited) return;
    wrong(runs_on("copy constructor", object), "An object is constructed only once.",
          step_of("constructor", object));
    not_the_step("destructor", object, "Assignment gives the same object a new value.");
  }

  void at_destructor(const Span& span, const Object& object) {
    switch (span.cause) {
      case Cause::scope_exit:
      case Cause::unwinding:
      case Cause::owner:
      case Cause::failed_construction: at_tidying(span, object); break;
      case Cause::inherited:
        wrong(said("Nothing more: nobody called {}'s destructor", {span.name}),
              "In plain C++ the compiler calls a base's destructor itself.");
        break;
      case Cause::statement_end:
        if (object.origin != replay::Origin::temporary) break;
        wrong(said("Nothing yet: {} lives to the end of the block", {object.name}),
              "Only a reference variable that is bound straight to a temporary keeps it so long.");
        not_immortal(object, "Nobody can free a temporary: the compiler ends it.");
        break;
      case Cause::program_end:
        wrong(said("The program ends without destroying {}", {object.name}),
              "Statics are destroyed too, after main has returned.", Pattern{"exit"});
        not_the_elder(object);
        break;
      case Cause::free:
      case Cause::unique_owner:
      case Cause::last_owner: at_delete(span, object); break;
      default: break;
    }
  }

  void at_tidying(const Span& span, const Object& object) {
    if (span.cause == Cause::failed_construction && object.owner != kNone &&
        !trace_.objects[object.owner].type.ends_with(']') &&
        !ever_runs(LifeStep::destructor, object.owner)) {
      not_the_step("destructor", trace_.objects[object.owner],
                   "Its constructor did not finish, so its destructor never runs.");
    }
    not_the_elder(object);
    if (span.cause == Cause::unwinding || span.cause == Cause::failed_construction)
      not_the_handler();
    if (object.origin == replay::Origin::variable)
      not_immortal(object, "A variable's object ends with its block, however that is left.");
    if (object.origin == replay::Origin::member)
      not_immortal(object, "A member ends with the object that it is part of.");
  }

  void not_the_elder(const Object& object) {
    if (object.origin != replay::Origin::variable && object.origin != replay::Origin::member)
      return;
    const Object* elder = newest(step_.object, [&](const Object& other) {
      return other.origin == object.origin && other.owner == object.owner &&
             other.storage == object.storage && !other.is_trivial && is_alive(other) &&
             trace_.step(other.first).thread == step_.thread;
    });
    // A static that is made inside another's constructor starts later and is finished sooner.
    if (elder != nullptr && elder->phases.at(object.first) == Phase::alive)
      not_the_step("destructor", *elder, "It was made earlier, and what is made last ends first.");
  }

  void at_delete(const Span& span, const Object& object) {
    if (span.name != object.type) return;  // Through a base with no virtual destructor: undefined.
    if (const Span* base = base_of(span)) {
      wrong(runs_on("destructor", base->name, object),
            "The most derived class goes first, while its base is still whole.",
            step_of("destructor", object, base->name));
    }
    if (span.cause != Cause::free)
      not_immortal(object, "A smart pointer that is the last owner deletes the object itself.");
    wrong(said("Operator delete gives back the storage of {}", {object.name}),
          "The destructor still needs that storage.", step_of("free-instance", object));
  }

  void at_virtual_call(const Span& span, const Object& object) {
    for (Index index = span.parent; index != kNone; index = trace_.spans[index].parent) {
      const Span& outer = trace_.spans[index];
      if (outer.object != span.object ||
          (!outer.is(LifeStep::constructor) && !outer.is(LifeStep::destructor)))
        continue;
      if (outer.name == object.type) return;
      options_.right = said("{} runs on {}", {span.name, object.name});
      const std::string_view method = span.name.substr(span.name.rfind(':') + 1);
      const std::string own = std::string(object.type) + "::" + std::string(method);
      if (own == span.name) return;
      wrong(said("{} runs on {}", {own, object.name}),
            "While a base's constructor or destructor runs, the derived part is not there.",
            Pattern{"call", {}, own});
      wrong(said("The program crashes"), "The call is well defined.", Pattern{"exit"});
      return;
    }
  }
};

}  // namespace

Options plain_options_at(const Trace& trace, StepNumber number) {
  return PlainGuesser(trace, number).guess();
}

}  // namespace lifeline::course::guessing
