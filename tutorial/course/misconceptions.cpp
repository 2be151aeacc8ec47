#include "course/misconceptions.hpp"

#include <algorithm>
#include <initializer_list>
#include <ranges>
#include <span>

#include "layout/label.hpp"
#include "layout/text.hpp"
#include "layout/words.hpp"

namespace lifeline::course {
namespace {

using replay::Cause;
using replay::Form;
using replay::Index;
using replay::kNone;
using replay::LifeStep;
using replay::Object;
using replay::Phase;
using replay::Span;
using replay::StepKind;
using replay::StepNumber;
using replay::Trace;

/// `text` with a name set as code in place of each "{}". No name is taken for markup.
Prose said(std::string_view text, std::initializer_list<std::string_view> names = {}) {
  layout::Paragraph paragraph;
  for (const std::string_view name : names) {
    const std::size_t gap = text.find("{}");
    if (gap > 0) paragraph.runs.push_back({std::string(text.substr(0, gap))});
    paragraph.runs.push_back({layout::printable(name), layout::Emphasis::code});
    text.remove_prefix(gap + 2);
  }
  if (!text.empty()) paragraph.runs.push_back({std::string(text)});
  return {paragraph};
}

Prose runs_on(std::string_view step, const Object& object) {
  return said("The " + std::string(step) + " of {} runs", {object.name});
}

Prose runs_on(std::string_view step, std::string_view level, const Object& object) {
  return said("{}'s " + std::string(step) + " runs on {}", {level, object.name});
}

Pattern step_of(std::string_view step, const Object& object, std::string_view level = {}) {
  return {std::string(step), std::string(object.name), std::string(level)};
}

class Guesser {
 public:
  Guesser(const Trace& trace, StepNumber number)
      : trace_(trace), number_(number), step_(trace.step(number)) {}

  Options guess() && {
    switch (step_.kind) {
      case StepKind::enter: at_start_of(trace_.spans[step_.span]); break;
      case StepKind::caught: at_catch(); break;
      case StepKind::idle_free: at_idle_free(); break;
      case StepKind::count: at_count(); break;
      case StepKind::terminate: at_terminate(); break;
      case StepKind::exit: at_exit(); break;
      default: break;
    }
    return std::move(options_);
  }

 private:
  void wrong(Prose text, std::string_view why, std::optional<Pattern> expected = {}) {
    options_.wrong.push_back({std::move(text), said(why)});
    if (expected) options_.wrong.back().happens = Anchor{*std::move(expected), {}};
  }

  void not_the_step(std::string_view step, const Object& object, std::string_view why) {
    wrong(runs_on(step, object), why, step_of(step, object));
  }

  void not_the_handler() {
    if (step_.exception == kNone) return;
    wrong(said("A handler catches the exception"),
          "A handler starts only when everything between it and the throw has been cleared up.",
          Pattern{"catch"});
  }

  [[nodiscard]] bool is_alive(const Object& object) const {
    return object.phases.at(number_ - 1) == Phase::alive;
  }

  /// Among the first `count` objects; null if none passes the test.
  template <class Test>
  [[nodiscard]] const Object* newest(std::size_t count, Test test) const {
    const auto objects = std::span(trace_.objects).first(count) | std::views::reverse;
    const auto found = std::ranges::find_if(objects, test);
    return found == objects.end() ? nullptr : &*found;
  }

  [[nodiscard]] const Object* newest_leak() const {
    return newest(trace_.objects.size(), [this](const Object& object) {
      return object.storage == "heap" && object.owner == kNone && object.holder == kNone &&
             !object.is_trivial && is_alive(object) && trace_.never_freed(object);
    });
  }

  /// The first span after `span`, and inside `outer`, that passes the test; or null.
  template <class Test>
  [[nodiscard]] const Span* later(const Span& outer, Test test) const {
    for (const Span& other : std::span(trace_.spans).subspan(step_.span + 1)) {
      if (other.first > outer.last) break;
      if (test(other)) return &other;
    }
    return nullptr;
  }

  /// The base's part of the same step.
  [[nodiscard]] const Span* base_of(const Span& span) const {
    return later(span, [&](const Span& other) {
      return other.object == span.object && other.is(span.life_step) &&
             other.cause == Cause::inherited && other.name != span.name;
    });
  }

  [[nodiscard]] bool ever_runs(LifeStep step, Index object) const {
    return std::ranges::any_of(
        trace_.spans, [&](const Span& span) { return span.object == object && span.is(step); });
  }

  void at_start_of(const Span& span) {
    if (span.object == kNone) return;
    const Object& object = trace_.objects[span.object];
    if (span.kind == replay::SpanKind::function && span.is_virtual) at_virtual_call(span, object);
    // What a dead object does is undefined, so there is nothing to predict.
    if (span.kind != replay::SpanKind::life_step || object.phases.at(number_) == Phase::gone)
      return;
    const std::string step = layout::step_name(trace_, span);
    const bool is_by_level = span.is(LifeStep::constructor) || span.is(LifeStep::destructor);
    const bool has_levels = is_by_level && (span.name != object.type || base_of(span) != nullptr);
    // The wrong choices do not say "implicit", so the right one must not stand out by it.
    const std::string_view word = span.is_implicit || span.is_defaulted
                                      ? std::string_view(step).substr(step.find(' ') + 1)
                                      : step;
    options_.right = has_levels ? runs_on(word, span.name, object) : runs_on(word, object);
    if (object.kind == replay::ObjectKind::instance) at_instance(span, object);
    if (object.kind == replay::ObjectKind::record) at_record(span, object);
    if (!object.is_cpp()) return;
    if (span.is(LifeStep::constructor)) at_cpp_constructor(span, object);
    if (span.is(LifeStep::destructor)) at_cpp_destructor(span, object);
    if (span.is(LifeStep::assign)) at_cpp_assignment(span, object);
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
            "A constructor that is called on an object allocates nothing.", Pattern{"new-instance"});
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

  void not_immortal(const Object& object, std::string_view why) {
    wrong(said("Nothing: {} lives on until the program frees it", {object.name}), why);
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

  void at_cpp_constructor(const Span& span, const Object& object) {
    const Span* outer = span.parent != kNone ? &trace_.spans[span.parent] : nullptr;
    const bool is_part = outer != nullptr && outer->is(LifeStep::constructor);
    if (is_part && (span.cause == Cause::owner || span.cause == Cause::inherited)) {
      at_cpp_part(span, object, *outer);
    } else if (span.form == Form::copy || span.form == Form::move) {
      at_cpp_copy(span, object);
    } else if (span.is_elided) {
      wrong(said("A temporary is built, to be copied into {}", {object.name}),
            "No copy is needed: the function is told where its result belongs.");
      wrong(said("A temporary is built, to be moved into {}", {object.name}),
            "Not even a move is needed: the function is told where its result belongs.");
    }
  }

  void at_cpp_part(const Span& span, const Object& object, const Span& outer) {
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

  void at_cpp_copy(const Span& span, const Object& object) {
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

  void at_cpp_assignment(const Span& span, const Object& object) {
    if (span.cause == Cause::owner || span.cause == Cause::inherited) return;
    wrong(runs_on("copy constructor", object), "An object is constructed only once.",
          step_of("constructor", object));
    not_the_step("destructor", object, "Assignment gives the same object a new value.");
  }

  void at_cpp_destructor(const Span& span, const Object& object) {
    switch (span.cause) {
      case Cause::scope_exit:
      case Cause::unwinding:
      case Cause::owner:
      case Cause::failed_construction: at_cpp_tidying(span, object); break;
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
      case Cause::last_owner: at_cpp_delete(span, object); break;
      default: break;
    }
  }

  void at_cpp_tidying(const Span& span, const Object& object) {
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

  void at_cpp_delete(const Span& span, const Object& object) {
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
      if (!object.is_cpp() || outer.object != span.object ||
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

  const Trace& trace_;
  StepNumber number_;
  const replay::Step& step_;
  Options options_;
};

}  // namespace

Options options_at(const Trace& trace, StepNumber number) { return Guesser(trace, number).guess(); }

}  // namespace lifeline::course
