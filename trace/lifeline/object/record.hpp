#pragma once

#include <concepts>
#include <memory>
#include <tuple>
#include <type_traits>
#include <utility>

#include "lifeline/object/field_scope.hpp"
#include "lifeline/object/object.hpp"
#include "lifeline/object/tracing.hpp"
#include "lifeline/object/type_name.hpp"
#include "lifeline/object/zeroing.hpp"
#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/span.hpp"

namespace lifeline {

namespace detail {

template <class T>
concept Complete = requires { sizeof(T); };

/// Takes no room when recording is compiled out. A template, so that the uses that `if constexpr`
/// discards are not checked either.
template <class T>
struct NoIdentity {};
template <class T>
using IdentityOf = std::conditional_t<record::kCompiledIn, RecordIdentity, NoIdentity<T>>;

/// A name that `T` also has is ambiguous in here, whatever its signature or access.
struct RecordOperators {
  int initialize, assign, finalize;
};
template <class T>
struct WithOperatorNames : T, RecordOperators {};

/// Refuses an operator that is declared in such a way that it would never be called.
template <class T>
consteval bool check_record_operators() {
  if constexpr (std::is_class_v<T> && !std::is_final_v<T>) {
    using Names = WithOperatorNames<T>;
    static_assert(
        requires { &Names::initialize; } || requires(T& value) { value.initialize(); },
        "declare it in a public section as: void initialize()");
    static_assert(
        requires { &Names::assign; } || requires(T& value) { value.assign(std::as_const(value)); },
        "declare it in a public section as: void assign(const T& source)");
    static_assert(
        requires { &Names::finalize; } || requires(T& value) { value.finalize(); },
        "declare it in a public section as: void finalize()");
  }
  return true;
}

}  // namespace detail

/// A traceable value: Pascal's managed record. It holds a `T`, and calls whichever of these
/// operators `T` has:
///
///     struct Lock {
///       void initialize();                // when the variable comes into being, zeroed
///       void assign(const Lock& source);  // on every copy; without it, T's own operator=
///       void finalize();                  // when the variable ends, exception or not
///     };
///
///     Record<Lock> lock;
///     lock->...
///
/// As in Delphi, a copy is an initialize followed by an assign, and there are no moves. A record
/// whose initialize throws is not finalized. Finalize must not throw.
template <class T>
class Record {
  static_assert(detail::Complete<T>,
                "Record<T> holds a T: write a plain struct Lock, then declare Record<Lock> lock;");
  static_assert(!std::is_base_of_v<Object, T>,
                "an object cannot be a record's value: give the record a pointer to it");
  static_assert(detail::check_record_operators<T>());

  using Cause = record::Cause;
  using LifeStep = record::LifeStep;
  using Where = record::Where;

 public:
  // Not explicit, so that `= {}` and arrays of records work.
  Record(Where where = Where::here()) : Record(Cause::unknown, where) {}

  Record(const Record& source, Where where = Where::here()) : Record(Cause::copy, where) {
    assign_from(source, Cause::copy, where);
  }

  Record& operator=(const Record& source) {  // NOLINT(bugprone-unhandled-self-assignment): T does.
    assign_from(source, Cause::unknown, {});
    return *this;
  }

  ~Record() {
    record::Span span;
    if constexpr (record::kCompiledIn) {
      const bool unwinding = record::exceptions_in_flight() > identity_.exceptions_at_start;
      const bool owned = identity_.usual_end == Cause::owner;
      begin(span, LifeStep::finalize, unwinding && !owned ? Cause::unwinding : identity_.usual_end,
            {});
    }
    if constexpr (requires { value_.finalize(); }) value_.finalize();
    value_.~T();
    if (record::recording()) detail::forget_fields(extent(), id());
  }

  T* operator->() { return std::addressof(value_); }
  const T* operator->() const { return std::addressof(value_); }
  T& operator*() { return value_; }
  const T& operator*() const { return value_; }

 private:
  Record(Cause cause, Where where) {
    if constexpr (record::kCompiledIn) {
      if (record::recording()) identity_ = detail::trace_record(extent(), detail::kTypeName<T>);
      if (identity_.usual_end == Cause::owner) cause = Cause::owner;
    }
    record::Span span;
    begin(span, LifeStep::initialize, cause, where);
    {
      // NOLINTNEXTLINE(misc-const-correctness): each field adds itself to the open scope.
      detail::FieldScope scope(extent(), id(), detail::kTypeName<T>);
      void* storage = std::addressof(value_);
      // `T()` zeroes by itself unless `T` has a constructor. Pinning costs optimisations.
      constexpr bool kMayHaveConstructor = std::is_class_v<T> && !std::is_aggregate_v<T>;
      if constexpr (kMayHaveConstructor) detail::zero_bytes(storage, sizeof(T));
      ::new (storage) T();
      if constexpr (kMayHaveConstructor) detail::pin_bytes(storage);
    }
    if constexpr (requires { value_.initialize(); }) {
      const auto destroy = [](T* value) { value->~T(); };
      std::unique_ptr<T, decltype(destroy)> unless_finished(std::addressof(value_));
      value_.initialize();
      std::ignore = unless_finished.release();
    }
  }

  void assign_from(const Record& source, Cause cause, Where where) {
    record::Span span;
    begin(span, LifeStep::assign, cause, where, source.id());
    if constexpr (requires { value_.assign(source.value_); }) {
      value_.assign(source.value_);
    } else {
      value_ = source.value_;
    }
  }

  void begin(record::Span& span, LifeStep step, Cause cause, Where where,
             record::ObjectId source = 0) const {
    if (record::recording()) span.begin({step, id(), detail::kTypeName<T>, cause, where, source});
  }

  [[nodiscard]] detail::Extent extent() const { return {this, sizeof(Record)}; }

  [[nodiscard]] record::ObjectId id() const {
    if constexpr (record::kCompiledIn) return identity_.id;
    return 0;
  }

  union {  // So that the value begins and ends inside the recorded steps.
    T value_;
  };
  [[no_unique_address]] detail::IdentityOf<T> identity_;
};

}  // namespace lifeline
