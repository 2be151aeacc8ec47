// A trace as the views use it: numbered steps, and tables of what they refer to.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lifeline/record/vocabulary.hpp"
#include "replay/history.hpp"
#include "replay/misuse.hpp"
#include "replay/seek_index.hpp"
#include "replay/source.hpp"
#include "replay/stores.hpp"
#include "replay/texts.hpp"

namespace lifeline::replay {

using record::Cause;
using record::Form;
using record::HoldAction;
using record::LifeStep;
using record::Link;
using record::Origin;

/// What a field or a variable holds: a reference to an object, or else some text.
struct Value {
  std::string_view text;
  Index target = kNone;
  std::string_view bytes = {};  ///< Of a number, in hexadecimal, if the trace has them.
};

struct Field {
  std::string_view name;
  bool managed = false;
  StepNumber first = kNever;
  StepNumber released = kNever;
  History<Value> values = {};
  Link link = Link::none;
  std::uint32_t offset = 0;  ///< In its object.
  std::uint32_t size = 0;    ///< Zero if it is not known.
};

struct Variable {
  std::string_view name;
  StepNumber first = 0;
  StepNumber gone = kNever;
  History<Value> values = {};
  Link link = Link::none;
  bool is_cpp = false;  ///< A pointer, a reference, a smart pointer or a vector of plain C++.
  Place end = {};       ///< Where it goes out of scope.
};

/// How many counted and weak references an object has.
struct Counts {
  std::uint64_t strong = 0;
  std::uint64_t weak = 0;
  std::uint64_t below_zero = 0;  ///< How far a count that has gone wrong is; `strong` is then zero.
  Link link = Link::shared;      ///< What `strong` counts.

  [[nodiscard]] std::int64_t signed_count() const {
    return static_cast<std::int64_t>(strong - below_zero);
  }
};

/// A variable, or a field of `object`.
struct Holder {
  Index object = kNone;
  Index index = kNone;

  explicit operator bool() const { return index != kNone; }
  bool operator==(const Holder&) const = default;
};

/// What one of the library's holders does at a step. Its value and the object's counts change at
/// that same step.
struct Hold {
  HoldAction action = HoldAction::retain;
  Link link = Link::none;
  Holder holder = {};  ///< None for the count that an interfaced object has during construction.
  Holder source = {};  ///< What is moved from, or the weak holder that is locked.
  bool is_counted = false;
  bool is_ended = false;      ///< It releases because it is destroyed,
  bool is_replaced = false;   ///< or because it has been given another object.
  bool is_dangling = false;   ///< The count lies in an object whose cleanup has begun.
  bool is_allocated = false;  ///< The count is new, and lies beside the object.
};

enum class Phase : std::uint8_t {
  unborn,
  allocating,
  constructing,
  alive,
  idle,  ///< It waits in a factory.
  requesting,
  recycling,
  half_built,  ///< Its construction threw, and it has not been taken apart yet.
  destroying,
  stranded,    ///< Its end was cut short, so its storage was not given back.
  never_made,  ///< A throw came before there was anything to destroy.
  gone,
};

/// Whose rules an object lives by: the base class's, a managed record's, or its language's own.
enum class ObjectKind : std::uint8_t { plain, instance, record };

struct Object {
  std::string_view name;  ///< No other object of the trace has it.
  std::string_view type;
  std::string_view dialect = {};
  std::string_view storage = {};
  ObjectKind kind = ObjectKind::plain;
  std::uint64_t size = 0;
  Index owner = kNone;  ///< The object that it lies inside; always an earlier one.
  StepNumber first = kNever;
  History<Phase> phases = {};
  std::vector<Field> fields = {};
  bool is_held = false;  ///< As the program ends, a static or a running call leads to it.

  Placing placing = Placing::none;
  Spot spot = {};
  std::uint32_t size_with_hidden_field = 0;  ///< Zero if it has none.
  std::uint32_t count_offset = 0;  ///< Of its reference count; zero if that is not in its storage.

  // For plain C++, in which the life of an object and that of its storage are two things.
  Origin origin = Origin::unknown;
  Index holder = kNone;             ///< The earlier object whose container it is an element of.
  bool is_trivial = false;          ///< It needs no destructor.
  bool skipped_destructor = false;  ///< It needed one, and its life ended without it.
  Cause end = Cause::unknown;       ///< Why its life ended, if that was with no destructor.
  StepNumber allocated = kNever;    ///< The steps of its own operator new and operator delete.
  StepNumber freed = kNever;
  Index lost = kNone;  ///< Its entry in `Trace::lost`, if that is all that the trace has of it.
  History<Counts> counts = {};
  History<bool> is_moved_from = {};

  /// Whether the probe of plain C++ recorded it.
  [[nodiscard]] bool is_cpp() const { return origin != Origin::unknown; }

  /// Whether it takes up storage at `step`.
  [[nodiscard]] bool exists_at(StepNumber step) const;

  /// Whether it is a mistake to use it at `step`, because its life is over.
  [[nodiscard]] bool is_dead_at(StepNumber step) const;

  /// The latest step up to `step` at which its factory lent it out; zero if there is none.
  [[nodiscard]] StepNumber last_request(StepNumber step) const;
};

enum class SpanKind : std::uint8_t { life_step, function, try_block, finally_block };

/// A stretch of steps: a step of an object's life, a call or a block, with all that it causes.
struct Span {
  SpanKind kind = SpanKind::life_step;
  LifeStep life_step = LifeStep::constructor;
  Cause cause = Cause::unknown;
  bool unwound = false;   ///< An exception ended it.
  bool finished = false;  ///< False if the program stopped inside it.
  std::string_view name;  ///< The class whose code runs, or the function.
  Index object = kNone;   ///< For a function, the object that it is called on.
  Index source = kNone;   ///< The object that it copies.
  Index parent = kNone;
  std::uint32_t depth = 0;
  Place site = {};  ///< Where it was started from.
  Place body = {};  ///< Its own code, if the user wrote it and the trace knows where.
  StepNumber first = 0;
  StepNumber last = 0;

  // For plain C++.
  Form form = Form::none;
  bool is_implicit = false;         ///< The compiler wrote it.
  bool is_defaulted = false;        ///< It did so for `= default`.
  bool is_elided = false;           ///< It builds a function's result in a caller's storage.
  bool is_virtual = false;          ///< A call of a virtual function.
  bool is_resumed = false;          ///< A stretch of a coroutine's body.
  bool is_mismatched = false;       ///< It is not the way to free what was allocated so.
  bool is_trivial = false;          ///< An assignment that copies bytes, with no call.
  std::uint64_t size = 0;           ///< The bytes that operator new is asked for.
  std::string_view via = {};        ///< The standard library's function that it runs in.
  std::string_view allocator = {};  ///< The C function in place of operator new or delete.

  [[nodiscard]] bool is(LifeStep step) const {
    return kind == SpanKind::life_step && life_step == step;
  }
};

/// What more is known of an object that appears with no constructor call.
struct Appearance {
  Index source = kNone;    ///< It is a copy of this object's bytes,
  std::string_view level;  ///< or of those of this base of it.
  bool is_late = false;    ///< It was made earlier, at a moment that the recorder could not see.
};

/// A plain pointer to `object` has ended with the container, array or allocation that held it.
struct Dropped {
  Index object;
  StepNumber before;  ///< The next step.
  Place place;
  std::string_view name;  ///< Of the container.
  std::string_view type;
  std::string_view via;
};

/// An allocation that has had no step, and that nothing leads to at the end.
struct LostAllocation {
  Place made;
  std::string_view via;
  std::string_view allocator;
};

/// A pointer from one leaked object to another, where no field shows it.
struct HiddenLink {
  Index object;
  Index target;
  std::string_view name;  ///< The way to it: `kids["sub"]`.
  Link link;
};

struct Exception {
  std::string_view type;
  std::string_view message;
  bool rethrown = false;
  Index below = kNone;  ///< The one that was already in flight.
  StepNumber thrown = 0;
  StepNumber ended = kNever;          ///< Where it was caught or replaced, or left the program.
  bool is_injected = false;           ///< It was thrown at a throw point, on request.
  std::string_view ends_thread = {};  ///< "cancel" or "exit", if it is the unwinding of a thread.
};

enum class StepKind : std::uint8_t {
  enter,      ///< `span` starts.
  leave,      ///< An exception leaves `span`. A span's ordinary end is no step.
  set,        ///< The field `detail` of `object` changes.
  release,    ///< Cleanup releases the field `detail` of `object`.
  variable,   ///< The variable `detail` changes.
  idle_free,  ///< A free of null, or of `object` when it is gone or not from the heap.
  thrown,     ///< The exception `detail` starts its flight,
  caught,     ///< ends it in a handler,
  replaced,   ///< or is dropped for a newer one.
  terminate,
  output,  ///< The program prints the piece `detail`.
  appear,  ///< `object` is there, with no constructor call. `detail` may be its appearance.
  expire,  ///< The life of `object` is over, with no destructor call.
  count,   ///< The counts of `object` change.
  memory,  ///< A store makes the move `detail`.
  hold,    ///< The hold `detail` retains, releases or moves `object`.
  misuse,  ///< The misuse `detail`, of `object` if the trace has one there.
  exit,    ///< Always the last step, and only that.
};

struct Step {
  StepKind kind = StepKind::exit;
  std::uint32_t thread = 0;
  Place place = {};
  Index span = kNone;  ///< The innermost one.
  Index object = kNone;
  Index detail = kNone;
  Index exception = kNone;  ///< The newest in flight. It still is at the step that catches it.
};

/// A step of an object's life that was due and did not run.
struct Skip {
  StepNumber step;  ///< It would have come just before this step,
  bool after;       ///< or just after it.
  Index object;
  LifeStep life_step;
  std::string_view level = {};  ///< Set if only this class's part of the step was left out.
};

/// A place at which an exception could have been injected. They are numbered from 1.
struct ThrowPoint {
  StepNumber step;  ///< The last one before the throw would come.
  Place place;
  std::string_view what;  ///< "the constructor of Car", "an allocation in std::vector::push_back"
};

struct Output {
  StepNumber step;
  bool is_error;
  std::string text;
};

struct Ending {
  enum class Kind : std::uint8_t {
    cut_off,
    exit,
    signal,
    timeout,
    out_of_memory,
    too_many_events,
    file_full,  ///< The trace could take no more, and the program went on without it.
    not_run,
    escaped,  ///< An injected exception left the program, after unwinding all of it.
  };
  Kind kind = Kind::cut_off;
  int code = -1;  ///< The status or the signal; negative if it is not known.
};

enum class Language : std::uint8_t { cpp, pascal };

/// Its string views point into `texts`. It may be large, so only `copy` copies it.
struct Trace {
  Trace() = default;
  Trace(Trace&&) = default;
  Trace& operator=(Trace&&) = default;
  [[nodiscard]] Trace copy() const { return *this; }

  std::vector<Step> steps;  ///< Never empty.
  std::vector<Span> spans;  ///< In the order of their first steps.
  std::vector<Object> objects;
  std::vector<Variable> variables;
  std::vector<Hold> holds;
  std::vector<Exception> exceptions;
  std::vector<Appearance> appearances;
  std::vector<Misuse> misuses;
  std::map<std::pair<MisuseKind, Place>, std::uint64_t> repeats;  ///< Misuses that are no steps.
  std::vector<Dropped> dropped;
  std::vector<LostAllocation> lost;
  std::vector<HiddenLink> hidden_links;
  std::vector<Store> stores;
  std::vector<Chunk> chunks;
  std::vector<StoreMove> moves;
  std::map<std::string_view, InstanceLayout> layouts;  ///< By the name of the class.
  std::vector<Skip> skips;                             ///< In order.
  std::vector<Output> outputs;
  std::vector<ThrowPoint> throw_points;
  Index injected_point = kNone;        ///< The one of them at which an exception was injected.
  bool has_more_throw_points = false;  ///< The recorder stopped listing them.
  std::vector<Source> sources;
  Language language = Language::cpp;
  std::vector<std::string_view> notes;            ///< What the recorder says that it could not see.
  std::vector<std::string_view> unchecked_notes;  ///< Those that say what it did not check.
  bool is_unprobed = false;  ///< The probe was off. The note that says so is not among those.
  Ending ending;
  bool has_searched = false;  ///< `Object::is_held` is known, for the statics and for this thread:
  std::uint32_t exiting_thread = 0;
  std::shared_ptr<Texts> texts = std::make_shared<Texts>();
  SeekIndex index;

  [[nodiscard]] StepNumber last() const { return static_cast<StepNumber>(steps.size()); }
  [[nodiscard]] const Step& step(StepNumber number) const { return steps.at(number - 1); }
  [[nodiscard]] std::span<const Skip> skips_at(StepNumber number) const;

  /// The place of the step, or of the nearest one before it that has a place.
  [[nodiscard]] Place last_place(StepNumber number) const;

  /// The text of a line; empty if the trace does not have it.
  [[nodiscard]] std::string_view code_at(Place place) const;

  /// The name of the variable, or of the field without its object's.
  [[nodiscard]] std::string_view name_of(Holder holder) const;

  /// The object that `object` is a member of, at any depth; or itself.
  [[nodiscard]] Index outermost(Index object) const;

  /// Null unless an object appears at that step, and the trace says how.
  [[nodiscard]] const Appearance* appearance_at(StepNumber number) const;

  /// The C function that allocated `object`, such as "malloc"; empty for any other object.
  [[nodiscard]] std::string_view allocator_of(const Object& object) const;

  /// The throw point at which an exception was injected, or null.
  [[nodiscard]] const ThrowPoint* injected_at() const;

  /// Whether the program came to its end and left `object` behind.
  [[nodiscard]] bool never_freed(const Object& object) const;

 private:
  Trace(const Trace&) = default;
};

}  // namespace lifeline::replay
