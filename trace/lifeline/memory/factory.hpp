#pragma once

#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "lifeline/memory/pages.hpp"
#include "lifeline/object/class.hpp"
#include "lifeline/record/store_trace.hpp"

namespace lifeline {

/// A factory is empty, is given an object that it cannot take, or is closed with objects still out.
class FactoryError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

class FactoryBase;

/// The parent of a class whose objects a Factory makes once and lends out again and again. No
/// constructor, hook or destructor runs on them; `init` and `done` take their place.
class FactoryObject : public Class<FactoryObject> {
 public:
  /// Runs at each request. The fields are zero the first time, and later as the last user left
  /// them.
  virtual void init() {}

  /// Runs as the object is recycled. If it throws, the object goes back all the same.
  virtual void done() {}

  /// Gives the object back to the factory whose stamp it has. Throws FactoryError if it is back
  /// already, or has no factory.
  void recycle_self(record::Where where = record::Where::here());

  /// Null if it was made by `create`, or has outlived its factory.
  [[nodiscard]] FactoryBase* factory() const { return factory_; }

  /// `lifeline::free` is for an object from `create`. For one from a factory, this throws
  /// FactoryError before anything is taken apart.
  void before_destruction() override;

 private:
  friend FactoryBase;

  FactoryBase* factory_;
  bool is_out_;
};

template <>
inline constexpr std::string_view detail::kTypeName<FactoryObject> = "FactoryObject";

/// What all factories have in common. One thread at a time may use a factory and its objects.
class FactoryBase {
 public:
  FactoryBase(const FactoryBase&) = delete;
  FactoryBase& operator=(const FactoryBase&) = delete;

  /// Makes `count` more objects, side by side in a new block. No object moves. If that throws, the
  /// factory is as it was.
  void grow(std::size_t count, record::Where where = record::Where::here());

  /// Runs `done` and takes the object back. Throws FactoryError if it has another factory's stamp,
  /// or is back already. Does nothing for null.
  void recycle(FactoryObject* object, record::Where where = record::Where::here()) {
    if (object == nullptr) return;
    if (object->factory_ != this || !object->is_out_) [[unlikely]]
      reject(*object, where);
    object->is_out_ = false;
    const detail::StepSpan span(record::LifeStep::recycle, *object, type_.name, {}, where);
    const Return afterwards{*this, object};
    object->done();
  }

  /// Cleans up the objects and gives back the blocks, which leaves the factory empty. If objects
  /// are still out it changes nothing, and throws FactoryError.
  void close(record::Where where = record::Where::here());

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t available() const { return idle_.size(); }
  [[nodiscard]] std::size_t out() const { return capacity_ - idle_.size(); }

 protected:
  explicit FactoryBase(const ClassInfo& type);

  /// A destructor cannot throw, so objects that are still out are reported on stderr. They lose
  /// their stamp and keep their storage, so that no pointer to them dangles.
  ~FactoryBase();

  FactoryObject* request_object(record::Where where) {
    if (idle_.empty()) [[unlikely]]
      refuse(where);
    FactoryObject* object = idle_.back();
    idle_.pop_back();
    const detail::StepSpan span(record::LifeStep::request, *object, type_.name, {}, where);
    if (record::recording()) trace_.take(object);
    Return unless_ready{*this, object};
    object->init();
    unless_ready.object = nullptr;
    object->is_out_ = true;
    return object;
  }

 private:
  struct Return {
    FactoryBase& factory;
    FactoryObject* object;
    ~Return() {
      if (object == nullptr) return;
      factory.idle_.push_back(object);  // There is room for all.
      if (record::recording()) factory.trace_.give(object);
    }
  };

  struct Block {
    detail::SlotChunk storage;
    std::vector<FactoryObject*> objects;
  };

  [[noreturn]] void refuse(record::Where where);
  [[noreturn]] void reject(const FactoryObject& object, record::Where where);
  void trace_unrecycled(record::Where where);
  void dismantle(const Block& block) noexcept;

  const ClassInfo& type_;
  std::vector<Block> blocks_;
  std::vector<FactoryObject*> idle_;  ///< The free stack.
  std::size_t capacity_ = 0;
  record::StoreTrace trace_;
};

/// Makes objects of class `T` ahead of need, and recycles them instead of freeing them:
///
///     Factory<Sheet> sheets(100);
///     Sheet* sheet = sheets.request();
///     sheet->recycle_self();
template <class T>
class Factory : public FactoryBase {
  static_assert(
      std::derived_from<T, FactoryObject>,
      "a factory's class extends FactoryObject: class Sheet : public Class<Sheet, FactoryObject>");
  static_assert(detail::check_creatable<T>());

 public:
  explicit Factory(std::size_t capacity, record::Where where = record::Where::here())
      : FactoryBase(class_of<T>()) {
    grow(capacity, where);
  }

  /// The object that was recycled last, after its `init`. Throws FactoryError if all are out. If
  /// `init` throws, the object stays in the factory.
  [[nodiscard]] T* request(record::Where where = record::Where::here()) {
    return static_cast<T*>(request_object(where));
  }
};

inline void FactoryObject::recycle_self(record::Where where) {
  if (factory_ == nullptr) [[unlikely]] {
    throw FactoryError("this " + std::string(class_name()) + " has no factory to go back to");
  }
  factory_->recycle(this, where);
}

}  // namespace lifeline
