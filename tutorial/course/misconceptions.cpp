#include "course/misconceptions.hpp"

#include "course/guesses.hpp"
#include "layout/words.hpp"

namespace lifeline::course::guessing {
namespace {

/// For the base classes, and for the steps that every language has.
class Guesser : public Guesses {
 public:
  using Guesses::Guesses;

  Options guess() && {
    switch (step_.kind) {
      case StepKind::enter: at_start_of(trace_.spans[step_.span]); break;
      case StepKind::caught: at_catch(); break;
      case StepKind::idle_free: at_idle_free(); break;
      case StepKind::count: at_count(); break;
      case StepKind::misuse: at_misuse(trace_.misuses[step_.detail]); break;
      case StepKind::terminate: at_terminate(); break;
      case StepKind::exit: at_exit(); break;
      default: break;
    }
    return std::move(options_);
  }

 private:
  void at_start_of(const Span& span) {
    if (span.object == kNone) return;
    const Object& object = trace_.objects[span.object];
    if (object.is_cpp()) {
      options_ = plain_options_at(trace_, number_);
    } else if (offer_life_step(span, object)) {
      object.kind == replay::ObjectKind::record ? at_record(span, object)
                                                : at_instance(span, object);
    }
  }

  void at_misuse(const replay::Misuse& misuse) {
    if (trace_.language != replay::Language::cpp || misuse.is_late) return;
    if (misuse.kind == replay::MisuseKind::dead) {
      options_.right = said("Something is used after its end, and nothing stops that");
      wrong(said("The program finds that its pointer has become null"),
            "The end of an object changes no pointer or reference to it. They keep its address.");
      wrong(said("The object is still alive, because something refers to it"),
            "A pointer, a reference, an iterator or a view keeps nothing alive.");
    } else if (misuse.kind == replay::MisuseKind::bounds) {
      options_.right = said("The access goes out of bounds, and nothing stops that");
      wrong(said("std::out_of_range is thrown"),
            "Only at checks its index. Brackets and pointers do not.");
      wrong(said("The storage grows to make room"),
            "An index never adds an element to an array or a vector.");
    } else if (misuse.kind == replay::MisuseKind::null) {
      options_.right = said("A null pointer is followed, and nothing stops that");
      wrong(said("An exception is thrown"), "C++ does not check a pointer before it follows it.");
      wrong(said("The statement is skipped"),
            "Only delete and free do nothing with a null pointer.");
    }
  }

  void at_instance(const Span& span, const Object& object) {
    if (span.is(LifeStep::constructor)) at_instance_constructor(span, object);
    if (span.cause == Cause::inherited) return;
    if (span.is(LifeStep::new_instance)) {
      wrong(said("The body of the constructor of {} runs", {object.name}),
            "A constructor fills in an object that is there already. Its storage comes first.",
            step_of("constructor", object));
      not_the_step("init", object, "Init zeroes the storage, which new-instance has to find.");
    } else if (span.is(LifeStep::after_construction)) {
      wrong(said("Nothing more: {} is ready", {object.name}),
            "One hook follows the outermost constructor, when every level is built.");
      not_the_step("init", object, "Zeroing after the constructor would wipe out its work.");
    } else if (span.is(LifeStep::before_destruction)) {
      if (span.cause == Cause::count_zero) not_immortal(object, "Its last reference frees it.");
      not_the_step("destructor", object, "One hook comes before any destructor.");
      not_the_step("free-instance", object, "The storage goes back last of all.");
    } else if (span.is(LifeStep::destructor) && span.cause == Cause::failed_construction) {
      not_the_handler();
      if (!ever_runs(LifeStep::before_destruction, span.object))
        not_the_step("before-destruction", object, "A failed construction skips that hook here.");
      not_the_step("free-instance", object,
                   "Unlike plain C++, these rules give a half-built object its destructor first.");
    } else if (span.is(LifeStep::free_instance) && ever_runs(LifeStep::destructor, span.object)) {
      at_instance_end(object);
    }
  }

  void at_instance_constructor(const Span& span, const Object& object) {
    if (span.cause == Cause::inherited || span.cause == Cause::existing_instance) {
      wrong(said("A second object, a new {}, gets its storage", {span.name}),
            "A constructor that is called on an object allocates nothing.",
            Pattern{"new-instance"});
      not_the_step("init", object, "An object is zeroed once, when it gets its storage.");
    } else if (const Span* base = base_of(span)) {
      wrong(runs_on("constructor", base->name, object),
            "That is plain C++'s order. Here a parent's constructor waits to be called.",
            step_of("constructor", object, base->name));
      not_the_step("after-construction", object, "That hook follows all the constructors.");
    }
  }

  void at_instance_end(const Object& object) {
    for (const replay::Skip& skip : trace_.skips_at(number_ - 1)) not_the_parent(skip, object);
    for (const replay::Skip& skip : trace_.skips_at(number_)) not_the_parent(skip, object);
    for (const replay::Field& field : object.fields) {
      const Index target = field.values.at(number_ - 1).target;
      if (field.managed || target == kNone || !is_alive(trace_.objects[target])) continue;
      wrong(said("{} is freed, because the field {} refers to it",
                 {trace_.objects[target].name, field.name}),
            "A plain reference owns nothing. Only a call frees its object.",
            step_of("before-destruction", trace_.objects[target]));
      break;
    }
    wrong(said("Nothing more: the destructor was the last step of {}", {object.name}),
          "A destructor only tidies up. The storage is the business of another step.");
    not_the_step("before-destruction", object, "That hook's place is before the destructor.");
  }

  void not_the_parent(const replay::Skip& skip, const Object& object) {
    if (skip.object != step_.object || skip.level.empty() ||
        skip.life_step != LifeStep::destructor || !options_.wrong.empty())
      return;
    wrong(runs_on("destructor", skip.level, object),
          "Unlike plain C++, a parent's destructor runs here only if it is called.",
          step_of("destructor", object, skip.level));
  }

  void at_record(const Span& span, const Object& object) {
    if (span.is(LifeStep::initialize) && span.cause == Cause::copy) {
      not_the_step("assign", object, "Assign needs a record that has been initialized.");
      wrong(said("The bytes are copied into {}, and no operator runs", {object.name}),
            "A managed record takes part in every copy of itself.");
    } else if (span.is(LifeStep::finalize) &&
               (span.cause == Cause::scope_exit || span.cause == Cause::unwinding)) {
      not_the_handler();
      not_immortal(object, "A record ends with its variable, however the block is left.");
      not_the_step("destructor", object, "A record has an operator for its end, no destructor.");
    }
  }

  void at_catch() {
    options_.right = said("A handler catches the exception");
    for (StepNumber number = number_ - 1; number > 0; --number) {
      const replay::Step& step = trace_.step(number);
      if (step.kind != StepKind::leave) break;
      const Span& span = trace_.spans[step.span];
      if (span.object == kNone) continue;
      const Object& object = trace_.objects[span.object];
      if (object.is_cpp() && span.is(LifeStep::constructor) && !object.is_trivial &&
          !ever_runs(LifeStep::destructor, span.object)) {
        not_the_step("destructor", object,
                     "Its constructor did not finish, so its destructor never runs.");
        break;
      }
      if (!object.is_cpp() && object.phases.at(number_) == Phase::stranded) {
        not_the_step("free-instance", object, "A throw on the way out skips the remaining steps.");
        break;
      }
    }
    if (const Object* leak = newest_leak()) {
      not_the_step("destructor", *leak,
                   "An exception frees nothing that only a plain pointer refers to.");
    }
    if (options_.wrong.empty()) return;
    wrong(said("The program carries on from where the exception started"),
          "An exception never goes back. The rest of that code does not run.");
  }

  void at_idle_free() {
    if (step_.object != kNone) return;
    const std::string_view call = layout::words_of(trace_).free_null;
    options_.right = said("{} does nothing", {call});
    wrong(said("{} crashes the program", {call}), "It looks before it touches the object.",
          Pattern{"exit"});
    wrong(said("{} throws an exception", {call}),
          "Freeing nothing is allowed, so that tidying up needs no tests.", Pattern{"throw"});
  }

  void at_count() {
    const Object& object = trace_.objects[step_.object];
    const std::uint64_t before = object.counts.at(number_ - 1).strong;
    const std::uint64_t after = object.counts.at(number_).strong;
    if (before == 0 || after == 0 || before == after) return;
    options_.right = said("The count of {} goes to " + std::to_string(after), {object.name});
    if (after < before) {
      not_the_step("destructor", object, "It still has an owner. Only the last one ends it.");
    } else {
      wrong(said("{} is copied, and each owner has its own", {object.name}),
            "Copying the pointer does not copy the object.", Pattern{"copy-constructor"});
    }
    wrong(said("The count of {} stays at " + std::to_string(before), {object.name}),
          "Every owner that comes or goes is counted.");
  }

  void at_terminate() {
    if (trace_.language != replay::Language::cpp) return;
    options_.right = said("{} is called", {"std::terminate"});
    const Object* local = newest(trace_.objects.size(), [this](const Object& object) {
      return object.origin == replay::Origin::variable && !object.is_trivial && is_alive(object);
    });
    if (local != nullptr)
      not_the_step("destructor", *local, "A program that is terminated tidies nothing up.");
    if (trace_.step(number_ - 1).exception == kNone) return;
    wrong(said("A handler catches the exception"), "There is none that it is able to reach.",
          Pattern{"catch"});
  }

  void at_exit() {
    const Object* leak = newest_leak();
    if (trace_.ending.kind != replay::Ending::Kind::exit || trace_.ending.code != 0 ||
        leak == nullptr)
      return;
    options_.right = said("The program ends as if all were well");
    not_the_step("destructor", *leak,
                 "The end of a program runs no destructor for what is left on the heap.");
    wrong(said("The program stops with an error about {}", {leak->name}), "A leak makes no sound.");
  }
};

}  // namespace
}  // namespace lifeline::course::guessing

namespace lifeline::course {

Options options_at(const replay::Trace& trace, replay::StepNumber number) {
  return guessing::Guesser(trace, number).guess();
}

}  // namespace lifeline::course
