// Fast placement: the class pointer and the constructor's body, and no other step. It is for small
// classes that will not change, such as wrappers and nodes.
#pragma once

#include <new>
#include <utility>

#include "lifeline/memory/placement.hpp"

namespace lifeline {

/// Room for one `T`, with no check that it can do without the steps that are dropped: its hooks and
/// destructor do not run, and its managed fields are not released.
///
/// Nothing is zeroed. A `Field` still starts as zero, as C++ constructs it, but a plain member
/// starts as garbage. If the constructor throws, nothing more runs.
template <class T>
class UncheckedFastStorage {
  static_assert(detail::check_creatable<T>());

 public:
  UncheckedFastStorage() = default;
  UncheckedFastStorage(const UncheckedFastStorage&) = delete;
  UncheckedFastStorage& operator=(const UncheckedFastStorage&) = delete;
  ~UncheckedFastStorage() { detail::abandon(&bytes_, record::Cause::storage_end, {}); }

  template <class... Args>
  T* create(Args&&... args) {
    T* object = record::recording() ? set_class_and_record() : set_class();
    detail::run_constructor(*object, record::Cause::create, {}, std::forward<Args>(args)...);
    return object;
  }

  [[nodiscard]] T* get() { return &detail::instance_at<T>(&bytes_); }

  /// Runs nothing, so it may be left out.
  void free(record::Where where = record::Where::here()) {
    detail::abandon(&bytes_, record::Cause::free, where);
  }

 private:
  T* set_class() { return ::new (static_cast<void*>(&bytes_)) detail::Instance<T>; }

  T* set_class_and_record() {
    detail::abandon(&bytes_, record::Cause::overwritten, {});
    detail::Expected expected;
    expected.announce(class_of<T>(), record::Placing::fast);
    const record::ObjectId id = detail::Expected::settle(class_of<T>(), &bytes_);
    detail::trace_unzeroed(id);
    detail::trace_layout(class_of<T>(), nullptr);
    // NOLINTNEXTLINE(misc-const-correctness): each field adds itself to the open scope.
    detail::FieldScope scope({&bytes_, sizeof(T)}, id, detail::kTypeName<Object>);
    return set_class();
  }

  Bytes<sizeof(T), alignof(T)> bytes_;
};

/// The same, for a class that the compiler has found to lose nothing by it:
///
///     FastStorage<Point> room;
///     Point* point = room.create(3, 4);
template <class T>
class FastStorage : public UncheckedFastStorage<T> {
  static constexpr const ClassInfo::Levels& kLevels = class_of<T>().levels;
  static constexpr std::string_view kNone = detail::kTypeName<Object>;

  static_assert(kLevels.after_construction == kNone && kLevels.before_destruction == kNone,
                "fast placement would skip this class's after_construction or before_destruction: "
                "use Storage or Local");
  static_assert(kLevels.destructor == kNone,
                "fast placement would skip this class's do_destroy: use Storage or Local");
  static_assert(
      !detail::kNeedsCleanup<T>,
      "fast placement would not release this class's managed fields: use Storage or Local");
};

}  // namespace lifeline
