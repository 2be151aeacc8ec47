// The three places in which a Shared can keep its count. Each says how the count comes about, where
// it is, and what becomes of it; Shared does the rest.
#pragma once

#include <concepts>
#include <stdexcept>
#include <string>

#include "lifeline/object/class.hpp"
#include "lifeline/object/free.hpp"
#include "lifeline/ownership/count.hpp"

namespace lifeline {

class Counted;

template <>
inline constexpr std::string_view detail::kTypeName<Counted> = "Counted";

/// The base class for `CountInBase`: `class Dog : public Class<Dog, Counted>`.
class Counted : public Class<Counted> {
  friend struct CountInBase;
  mutable detail::CountWord count_ = 0;
};

/// Thrown when `CountHidden` is given an object that has no hidden field.
class NoHiddenField : public std::logic_error {
 public:
  explicit NoHiddenField(const Object& object)
      : std::logic_error("this " + std::string(object.class_name()) +
                         " has no hidden field for a count, because its storage is not from "
                         "Object's new_instance: use CountInBase or CountBeside") {}
};

namespace detail {

/// What a design is, unless it says otherwise.
struct Design {
  static constexpr record::Link kLink = record::Link::counted;
  static constexpr bool kIsInObject = true;

  /// A pointer is being made from a raw one.
  static void start(const auto& /*object*/) {}

  /// The count has run out, and the object has been freed.
  static void finish() {}

  static const Object* whole(const Object* object) { return object; }
};

}  // namespace detail

/// In a base class. It costs nothing more, but the class has to derive from `Counted`.
struct CountInBase : detail::Design {
  template <class T>
  static detail::CountWord& word(const T& object) {
    static_assert(std::derived_from<T, Counted>,
                  "CountInBase needs the base class: class Dog : public Class<Dog, Counted>");
    return static_cast<const Counted&>(object).count_;
  }
};

/// In an allocation of its own. It serves any object, but the object does not lead to its count:
/// a second pointer from the same raw one starts a second count, and each frees the object.
class CountBeside : public detail::Design {
 public:
  static constexpr bool kIsInObject = false;

  /// If there is no memory for the count, frees the object, which would have no owner.
  void start(const Object& object) {
    record::on_exception([this] { word_ = new detail::CountWord(0); },
                         [&] { lifeline::free(&object, {}); });
  }
  void finish() const { delete word_; }
  [[nodiscard]] detail::CountWord& word(const Object& /*object*/) const { return *word_; }

 private:
  detail::CountWord* word_ = nullptr;
};

/// In the hidden field that follows the object's last one. It needs no base class and no
/// allocation, but the object's class has to be asked where that field is.
struct CountHidden : detail::Design {
  static void start(const Object& object) {
    if (object.find_hidden_field({}) == nullptr) throw NoHiddenField(object);
  }
  static detail::CountWord& word(const Object& object) { return *object.find_hidden_field({}); }
};

}  // namespace lifeline
