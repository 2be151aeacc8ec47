// What the running program's own DWARF says about its functions and variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"
#include "probe/debug_info/memory.hpp"
#include "probe/debug_info/type.hpp"

namespace lifeline::probe {

struct CodeRange {
  Address start = 0;
  Address end = 0;

  [[nodiscard]] bool contains(Address code) const { return start <= code && code < end; }
};

/// A parameter or an automatic variable.
struct Local {
  /// The last two are for a function that has yet to be entered.
  enum class Place : std::uint8_t { in_frame, in_slot, by_register, unknown };

  std::string name;
  const Type* type = nullptr;
  std::ptrdiff_t frame_offset = 0;  ///< From the canonical frame address, or the first slot.
  Place place = Place::in_frame;
  record::Where where = {};
  int column = 0;
  bool is_parameter = false;
  bool is_elsewhere = false;      ///< The frame has only its address: it lies in the caller's.
  bool is_hidden = false;         ///< The compiler declared it.
  bool refers_to_object = false;  ///< It is a pointer to a class derived from lifeline::Object.
  std::vector<CodeRange> scope;   ///< Empty if it is in scope throughout the function.

  [[nodiscard]] bool in_scope_at(Address code) const;
};

/// A variable or a temporary that has gaps on either side. See storage/stack_slots.hpp.
struct Slot {
  std::size_t offset = 0;
  std::size_t size = 0;
  const Local* local = nullptr;  ///< Null for a temporary.
};

/// A parameter that is a pointer or a reference.
struct IndirectParameter {
  std::ptrdiff_t frame_offset = 0;
  const Type* target = nullptr;
};

/// A variable with static or thread storage.
struct Static {
  std::string name;
  const Type* type;
  Address place;  ///< Its address, or its offset in each thread's storage.
  bool is_per_thread;
  bool is_in_function;
  record::Where where;

  /// For the calling thread.
  [[nodiscard]] Address address() const;
};

struct Function {
  enum class Role : std::uint8_t {
    ordinary,
    constructor,  ///< These three are of plain classes only.
    destructor,
    assignment,
    initializer,  ///< The compiler wrote it, to make the statics.
    helper,       ///< The compiler wrote it, and it has no line worth showing.
    library,
  };

  /// What one of the library's functions does to its `subject`.
  enum class Action : std::uint8_t {
    none,
    constructs,
    destroys,
    assigns,  ///< These five are of smart pointers only.
    resets,
    releases,
    swaps,
    dereferences,
    constructs_at,  ///< It makes an object where the first of its `passed_objects` points.
    empties_optional,
    shortens_deque,
    disposes,  ///< It destroys the object that make_shared has put beside its counts.
  };

  std::string name;            ///< "bark"
  std::string qualified_name;  ///< "Dog::bark"; for the library, without template arguments.
  Role role = Role::ordinary;
  Action action = Action::none;
  record::Form form = record::Form::none;
  CodeRange code = {};
  bool is_implicit = false;   ///< The compiler wrote its body.
  bool is_defaulted = false;  ///< It did so for `= default`.
  bool is_virtual = false;
  bool has_lost_locals = false;  ///< The probe cannot tell where some of its variables are.
  bool is_resumption = false;    ///< It is the body of a coroutine.

  bool is_lifelines = false;      ///< It is part of Lifeline's own library.
  bool has_been_entered = false;  ///< `slots` and `locals` are complete.

  /// The library's: why storage is freed in it, if that follows from its name and its class.
  record::Cause cause_of_freeing = record::Cause::unknown;

  /// The library's: it may change a smart pointer or a vector that holds plain objects.
  bool changes_holder = false;

  /// The library's: it may hand a whole vector of Shared, or the like, to another.
  bool moves_holders = false;

  /// What `this` points to; in the library's free functions, what the first parameter does.
  const Type* subject = nullptr;
  std::ptrdiff_t subject_offset = 0;
  std::optional<std::ptrdiff_t> source_offset = {};  ///< Of the reference that is copied or moved.
  std::optional<std::ptrdiff_t> index_offset = {};   ///< Of that of the library's `operator[]`.
  const Type* result = nullptr;
  std::vector<Local> locals = {};  ///< None for the library's.
  std::vector<Slot> slots = {};
  std::vector<Local> statics =
      {};  ///< Its own of plain classes, each with its address as its offset.

  /// Its parameters that lead to plain objects.
  std::vector<IndirectParameter> passed_objects = {};

  /// The library's: its parameter that is a smart pointer to move from.
  std::optional<IndirectParameter> moved_pointer = {};

  /// Whether its lines say what it does: the compiler gives its own code the line of the class.
  [[nodiscard]] bool has_own_lines() const {
    return !is_of_guard() && (!is_implicit || role == Role::ordinary || role == Role::initializer);
  }

  /// A constructor or a destructor of a lock guard is a step, although its code is the library's.
  [[nodiscard]] bool is_of_guard() const {
    return subject != nullptr && subject->family == Type::Family::guard && role != Role::library;
  }
};

/// A place in the user's source.
struct Position {
  record::Where where;
  int column = 0;

  [[nodiscard]] bool is_at(const Position& other) const {
    return where.line == other.where.line && column == other.column;
  }
};

/// Thread-safe. What it returns lives as long as it does.
class DebugInfo {
 public:
  DebugInfo();
  DebugInfo(const DebugInfo&) = delete;
  DebugInfo& operator=(const DebugInfo&) = delete;
  ~DebugInfo();

  /// The function that starts at `entry`. Null if there is no debug information for it.
  const Function* function_at(Address entry);

  /// Completes a function when it is first entered. See `read_slots`.
  void add_slots(const Function& function, std::string_view text);

  /// Whether the instruction at `code` is in a source file that was compiled for the probe.
  bool is_probed(Address code);

  /// The place that the instruction at `code` belongs to.
  Position position_at(Address code);

  /// The same for the last instruction before `code` that belongs to another line.
  Position position_before(Address code);

  /// The first other place that an instruction after `code`, and before `end`, belongs to.
  Position position_after(Address code, Address end);

  /// The user's.
  const std::vector<Static>& statics();

  /// The first template argument of the function that starts at `entry`, or null.
  const Type* template_argument(Address entry);

  const Type& array_of(const Type& element, std::size_t count);

  /// A built-in type by its spelling, like "unsigned char", with `stars` levels of pointers.
  const Type* built_in_type(std::string_view name, std::size_t stars);

  /// The user's aggregates and closures that have this size.
  const std::vector<const Type*>& aggregates_of_size(std::size_t size);

  /// Whether the program makes a std::initializer_list of this type anywhere.
  bool has_list_of(const Type& element);

  /// Whether the class has a destructor whose code was compiled without the probe's flags.
  bool has_unprobed_destructor(const Type& type);

  /// A traceable class of which an instance has been made. Null if it cannot be found. `name` lives
  /// as long as the program.
  const Type* class_named(std::string_view name);

 private:
  class Reader;
  std::unique_ptr<Reader> reader_;
};

/// The program's own, read on first use.
DebugInfo& debug_info();

}  // namespace lifeline::probe
