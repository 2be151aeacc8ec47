// How fields find the instance they are in. C++ cannot list a class's members, and a Field holds
// nothing but its value, so each one announces itself to the scope that is open while the instance
// is laid out.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "lifeline/record/vocabulary.hpp"

namespace lifeline::detail {

/// Tells fields apart. One may lie at the very start of another's value, so the address does not.
struct FieldKey {
  const void* address;
  std::string_view type;
};

/// A field that cleanup has to release.
struct ManagedField {
  std::size_t offset;
  std::string_view type;
  void (*release)(void* field);
};

/// The managed fields of a class, in the order of cleanup.
using ManagedFields = std::vector<ManagedField>;

/// The bytes of one object or record.
struct Extent {
  const void* start = nullptr;
  std::size_t size = 0;

  [[nodiscard]] bool contains(const void* address) const {
    const std::less<> before;
    const void* end = static_cast<const std::byte*>(start) + size;
    return !before(address, start) && before(address, end);
  }

  [[nodiscard]] std::size_t offset_of(const void* address) const {
    return static_cast<std::size_t>(static_cast<const std::byte*>(address) -
                                    static_cast<const std::byte*>(start));
  }
};

class FieldScope {
 public:
  FieldScope(Extent extent, record::ObjectId id, std::string_view level)
      : extent_(extent), id_(id), level_(level), outer_(std::exchange(current_, this)) {}
  FieldScope(const FieldScope&) = delete;
  FieldScope& operator=(const FieldScope&) = delete;
  ~FieldScope() { current_ = outer_; }

  /// The open scope, if `address` is inside its instance.
  // Not const, or GCC warns that the bytes of a new field may be read.
  static FieldScope* around(void* address) {
    return current_ != nullptr && current_->extent_.contains(address) ? current_ : nullptr;
  }

  /// The members of the class `level` come next. Base classes are laid out first.
  void enter_level(std::string_view level) {
    level_ = level;
    level_fields_ = 0;
  }

  /// A field's value is about to be made. Whatever is in that value is not a field of this scope.
  void enter_field(const char* name) { open_field_ = name; }

  /// `release` is null for a value that needs no cleanup.
  void leave_field(FieldKey field, void (*release)(void*)) {
    open_field_ = nullptr;
    ++fields_;
    if (release == nullptr) return;
    // Ahead of every base class's fields, and after the earlier ones of its own class.
    managed_.insert(managed_.begin() + level_fields_++,
                    {extent_.offset_of(field.address), field.type, release});
  }

  [[nodiscard]] const char* open_field() const { return open_field_; }
  [[nodiscard]] std::size_t fields() const { return fields_; }
  [[nodiscard]] record::ObjectId id() const { return id_; }
  [[nodiscard]] std::string_view level() const { return level_; }
  [[nodiscard]] const Extent& extent() const { return extent_; }
  [[nodiscard]] const ManagedFields& managed() const { return managed_; }

 private:
  static inline constinit thread_local FieldScope* current_ = nullptr;

  Extent extent_;
  record::ObjectId id_;
  std::string_view level_;
  FieldScope* outer_;
  const char* open_field_ = nullptr;
  std::size_t fields_ = 0;
  std::ptrdiff_t level_fields_ = 0;
  ManagedFields managed_;
};

/// Open while C++ destroys an instance whose managed fields cleanup has already released, so that
/// they are not destroyed again.
class ReleasedFields {
 public:
  ReleasedFields(Extent extent, const ManagedFields& fields)
      : extent_(extent), fields_(fields), outer_(std::exchange(current_, this)) {}
  ReleasedFields(const ReleasedFields&) = delete;
  ReleasedFields& operator=(const ReleasedFields&) = delete;
  ~ReleasedFields() { current_ = outer_; }

  static bool include(const void* field) {
    if (current_ == nullptr || !current_->extent_.contains(field)) return false;
    const std::size_t offset = current_->extent_.offset_of(field);
    return std::ranges::find(current_->fields_, offset, &ManagedField::offset) !=
           current_->fields_.end();
  }

 private:
  static inline constinit thread_local ReleasedFields* current_ = nullptr;

  Extent extent_;
  const ManagedFields& fields_;
  ReleasedFields* outer_;
};

}  // namespace lifeline::detail
