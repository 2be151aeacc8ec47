// The events of objects, fields and records. Everything here is called only while `recording()`.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "lifeline/object/class_info.hpp"
#include "lifeline/object/field_scope.hpp"
#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::detail {

/// An object that has been asked for and has no storage yet. From `announce` until this
/// variable ends, the next init of its class on this thread is that object's.
class Expected {
 public:
  Expected() = default;
  Expected(const Expected&) = delete;
  Expected& operator=(const Expected&) = delete;
  ~Expected() {
    if (type_ != nullptr) innermost_ = outer_;
  }

  void announce(const ClassInfo& type, record::Placing placing = record::Placing::none,
                record::Where where = {});

  /// The object that this thread's running new-instance is for.
  static record::ObjectId innermost();

  /// The line that placed that object.
  static record::Where asked_at();

  /// Gives `storage` to the expected object, or to a new one if none of that class is expected.
  static record::ObjectId settle(const ClassInfo& type, const void* storage);

 private:
  static inline constinit thread_local Expected* innermost_ = nullptr;

  const ClassInfo* type_ = nullptr;
  record::ObjectId id_ = 0;
  record::Where where_;
  bool settled_ = false;
  Expected* outer_ = nullptr;
};

/// Records that the default new-instance took its storage from the heap.
void trace_heap_storage(const ClassInfo& type);

/// Records what lies where in an instance of `type`, the first time only. `zeroed` is one that init
/// has just made, or null.
void trace_layout(const ClassInfo& type, const void* zeroed);

/// For storage that is about to be given to the heap: records where it lies, if that is elsewhere.
void trace_foreign_storage(const void* storage);

/// Records a `free` that has nothing to do: of null (zero), or of an object that is already dead.
void trace_idle_free(record::ObjectId id, record::Where where);

/// Records that after-construction is due on an object that its own constructor has freed. Returns
/// whether that is so.
bool trace_if_freed_early(const void* object, record::Where where);

/// Let the probe see the variables just before, and just after, one is set to null.
void trace_variables();
void trace_nil();

/// A field's value as the views show it.
struct Shown {
  std::string text;
  const void* object = nullptr;  ///< What it points to, if that may be an Object.
  record::Link link = record::Link::none;
  std::string bytes = {};

  bool operator==(const Shown&) const = default;
};

/// `text` in quotes, shortened if it is long.
std::string quoted(std::string_view text);

/// Two digits for each byte, the lowest address first.
std::string hexadecimal(Extent extent);

/// The fewest digits that tell `value` from every other of its type.
std::string shortest_decimal(float value);
std::string shortest_decimal(double value);
std::string shortest_decimal(long double value);

void trace_field(const FieldScope& scope, FieldKey field, std::size_t size, const char* name,
                 bool managed, const Shown& value);
void trace_set(FieldKey field, const Shown& value, record::Where where);
void trace_release(FieldKey field);
void forget_fields(Extent extent, record::ObjectId owner);

struct KnownField {
  record::ObjectId owner;
  std::size_t index;
  std::string name;
  bool is_holder;
  bool is_vector;
};

/// The holder or the vector, if there is one, among the fields that start at `address`.
std::optional<KnownField> field_at(const void* address);

/// What a record remembers about itself while it is traced.
struct RecordIdentity {
  record::ObjectId id = 0;
  record::Cause usual_end = record::Cause::unknown;
  int exceptions_at_start = 0;
};

RecordIdentity trace_record(Extent extent, std::string_view type);

}  // namespace lifeline::detail
