#pragma once

#include <concepts>
#include <iosfwd>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "lifeline/object/field_scope.hpp"
#include "lifeline/object/shown.hpp"
#include "lifeline/object/tracing.hpp"
#include "lifeline/object/type_name.hpp"
#include "lifeline/record/recorder.hpp"

namespace lifeline {

template <class T>
class Record;

namespace detail {

template <class T>
inline constexpr bool kIsRecord = false;
template <class T>
inline constexpr bool kIsRecord<Record<T>> = true;

/// What `->` returns to reach the members of `value`. Those of a record are one `->` further on.
template <class T>
decltype(auto) members_of(T& value) {
  if constexpr (kIsRecord<std::remove_const_t<T>>) {
    return value;
  } else {
    return std::addressof(value);
  }
}

/// The value of a Field. With nothing to release it has no destructor, so that a class can be asked
/// at compile time whether it needs cleanup.
template <class T, bool = std::is_trivially_destructible_v<T>>
class FieldValue {
 protected:
  FieldValue() : value_() {}
  explicit FieldValue(const T& value) : value_(value) {}

  T value_;
};

template <class T>
class FieldValue<T, false> {
 public:
  FieldValue(const FieldValue&) = delete;
  FieldValue& operator=(const FieldValue&) = delete;

 protected:
  FieldValue() : value_() {}
  // NOLINTNEXTLINE(modernize-pass-by-value): a record would show a second copy in the trace.
  explicit FieldValue(const T& value) : value_(value) {}
  ~FieldValue() {
    if (!ReleasedFields::include(this)) value_.~T();
  }

  union {  // So that cleanup, not C++, chooses when the value ends.
    T value_;
  };
};

}  // namespace detail

/// Thrown by `->` and `*` on a pointer field that is null: Pascal's EAccessViolation.
class AccessViolation : public std::logic_error {
 public:
  AccessViolation() : std::logic_error("a null field was used") {}
  using std::logic_error::logic_error;
};

/// A member of an object or a record that the trace follows:
///
///     Field<std::string> name_{"name"};
///
/// It starts as zero, every change to it is a step, and it is exactly as large as a `T`. If `T` has
/// a destructor the field is managed: cleanup releases it, in Pascal's order. A pointer field owns
/// nothing. Declare a Field directly in its class.
template <class T>
class Field : detail::FieldValue<T> {
  static_assert(!std::is_reference_v<T> && !std::is_const_v<T> && !std::is_array_v<T>,
                "a Field holds a plain value: use a pointer for a reference, std::array for an "
                "array, and no const");
  static_assert(!std::is_base_of_v<Object, T>,
                "an object cannot lie inside another: make the field a pointer, Field<Engine*>");
  static constexpr bool kManaged = !std::is_trivially_destructible_v<T>;
  using detail::FieldValue<T>::value_;

  /// A value on its way in, with the line that it comes from.
  struct Incoming {
    template <std::convertible_to<T> From>
      requires(!std::same_as<std::remove_cvref_t<From>, Field>)
    // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): an Incoming does not convert to T.
    Incoming(From&& from, record::Where line = record::Where::here())
        : value(static_cast<T>(std::forward<From>(from))), where(line) {}

    T value;
    record::Where where;
  };

  /// Lends out the value for one call, and records the outcome if it looks different.
  class Loan {
   public:
    explicit Loan(Field& field) : field_(field) {
      if (record::recording()) before_ = detail::show(field_.value_);
    }
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan() {
      if (record::recording() && detail::show(field_.value_) != before_) field_.changed({});
    }
    decltype(auto) operator->() const { return detail::members_of(field_.value_); }

   private:
    Field& field_;
    detail::Shown before_;
  };

  static constexpr bool kPointsAway = std::is_pointer_v<T> || requires(const T& value) {
    value.operator->();
    value == nullptr;
  };

 public:
  Field() : Field("") {}

  /// `name` is what the views call the field.
  explicit Field(const char* name) : Field(name, enter_scope(this, name)) {}

  /// The copy is a plain value that belongs to no object.
  Field(const Field& other) : detail::FieldValue<T>(other.value_) {}

  Field& operator=(const Field& other) {  // NOLINT(bugprone-unhandled-self-assignment): T does.
    value_ = other.value_;
    changed({});
    return *this;
  }

  Field& operator=(Incoming incoming) {
    value_ = std::move(incoming.value);
    changed(incoming.where);
    return *this;
  }

  /// A record is assigned directly: a copy on the way in would be three more steps.
  template <std::same_as<T> Source>
    requires detail::kIsRecord<Source>
  Field& operator=(const Source& source) {
    value_ = source;
    changed({});
    return *this;
  }

  Field& operator+=(const Incoming& incoming) {
    value_ += incoming.value;
    changed(incoming.where);
    return *this;
  }

  Field& operator-=(const Incoming& incoming) {
    value_ -= incoming.value;
    changed(incoming.where);
    return *this;
  }

  Field& operator++() {
    ++value_;
    changed({});
    return *this;
  }

  Field& operator--() {
    --value_;
    changed({});
    return *this;
  }

  T operator++(int) {
    T before = value_;
    ++*this;
    return before;
  }

  T operator--(int) {
    T before = value_;
    --*this;
    return before;
  }

  [[nodiscard]] const T& get() const { return value_; }
  operator const T&() const { return value_; }

  /// For a pointer or smart pointer, what it points to. Throws AccessViolation if it is null.
  const T& operator->() const
    requires kPointsAway
  {
    if (value_ == nullptr) throw AccessViolation();
    return value_;
  }

  decltype(auto) operator*() const
    requires kPointsAway
  {
    return *operator->();
  }

  /// For any other type, the value's own members: `names_->push_back("Rex")`.
  Loan operator->()
    requires(!kPointsAway)
  {
    return Loan(*this);
  }

  decltype(auto) operator->() const
    requires(!kPointsAway)
  {
    return detail::members_of(value_);
  }

  // Templates such as std::string's operators do not look through a conversion.
  template <class Other>
    requires std::is_class_v<T>
  bool operator==(const Other& other) const {
    if constexpr (std::same_as<Other, Field>) {
      return value_ == other.value_;
    } else {
      return value_ == other;
    }
  }

  template <class Char>
  friend std::basic_ostream<Char>& operator<<(std::basic_ostream<Char>& out, const Field& field) {
    return out << field.value_;
  }

 private:
  Field(const char* name, detail::FieldScope* scope) {
    if (scope == nullptr) return;
    scope->leave_field(key(), kManaged ? &release : nullptr);
    if (record::recording()) {
      // NOLINTNEXTLINE(bugprone-sizeof-expression): a pointer field is the size of a pointer.
      detail::trace_field(*scope, key(), sizeof(T), name, kManaged, detail::show(value_));
    }
  }

  /// The scope of the instance or record that the field at `address` is a direct member of.
  static detail::FieldScope* enter_scope(Field* address, const char* name) {
    if constexpr (!record::kCompiledIn && !kManaged) return nullptr;
    detail::FieldScope* scope = detail::FieldScope::around(address);
    if (scope == nullptr || scope->open_field() != nullptr) return nullptr;
    scope->enter_field(name);
    return scope;
  }

  static void release(void* field) { static_cast<Field*>(field)->value_.~T(); }

  [[nodiscard]] detail::FieldKey key() const { return {this, detail::kTypeName<T>}; }

  void changed(record::Where where) {
    if (!detail::RecordsItself<T> && record::recording()) {
      detail::trace_set(key(), detail::show(value_), where);
    }
  }
};

}  // namespace lifeline
