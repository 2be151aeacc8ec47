// The types of the running program, and the way from an object to its parts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lifeline/record/where.hpp"

namespace lifeline::probe {

struct Type;

struct Member {
  std::string name;
  std::size_t offset;
  const Type* type;
};

struct Enumerator {
  std::uint64_t value;
  std::string name;
};

/// Without typedefs and qualifiers. There is one for each type, so they are compared by address.
struct Type {
  enum class Kind : std::uint8_t {
    other,
    boolean,
    character,
    signed_number,
    unsigned_number,
    real,
    enumeration,
    pointer,
    reference,
    array,
    structure,
    string,
    mutex,
    vector,
    unique,
    shared,
    weak,
  };

  /// What one of the standard library's classes is for.
  enum class Family : std::uint8_t {
    none,
    list,
    deque,
    map,
    optional,
    container,  ///< Any other that holds values of its own.
    view,
    iterator,
    guard,
  };

  Kind kind = Kind::other;
  Family family = Family::none;
  std::string name;
  std::size_t size = 0;
  const Type* element = nullptr;  ///< What it points to or contains, if the probe has a use for it.
  record::Where where;            ///< Of a lambda.
  std::size_t pointers_offset = 0;  ///< Where a vector's own are.
  std::string destructor_symbol;    ///< Of one that the user has declared.
  std::vector<Member> members;      ///< Without bit-fields.
  std::vector<Member> bases;
  std::vector<const Type*> virtual_bases;
  std::vector<Enumerator> enumerators;
  bool is_users = false;
  bool is_union = false;
  bool has_table_pointer = false;  ///< Of its own, at its start.
  bool has_bit_fields = false;
  bool is_closure = false;
  bool is_coroutine_frame = false;
  bool is_record_value = false;  ///< The program has a lifeline::Record of it.
  bool has_constructor = false;  ///< One that the user wrote.
  bool has_destructor = false;   ///< One that the user wrote, or a virtual one.
  bool has_copy_code = false;    ///< Its own declarations rule out copying it as bytes.

  [[nodiscard]] bool is_smart_pointer() const {
    return kind == Kind::unique || kind == Kind::shared || kind == Kind::weak;
  }
  [[nodiscard]] bool is_container() const {
    return family >= Family::list && family <= Family::container;
  }
};

/// Whether it derives from lifeline::Object, or is an interface of such a class. Those record
/// themselves.
bool is_traceable(const Type& type);

/// Whether the probe records objects of this type.
bool is_plain(const Type& type);

/// Whether it is a smart pointer to a plain class, or a vector of such classes or pointers.
bool holds_plain(const Type& type);

/// Whether it is a Shared, a Weak, an AutoFree or an interface reference.
bool is_library_holder(const Type& type);

bool is_empty(const Type& type);

/// Its size without the padding at its end, in which a neighbour may lie.
std::size_t data_size(const Type& type);

/// The innermost member, if the type has nothing else; otherwise null.
const Member* only_member(const Type& type);

/// The way to the bytes at `offset`, through the user's classes and through arrays, as far as the
/// first `wanted` or to the innermost: ".wheels[2].radius". Empty for the type itself.
Member path_to(const Type& type, std::size_t offset, const Type* wanted = nullptr);

bool needs_destructor(const Type& type);

/// Whether an object can come to be with no call: as an aggregate, or as a copy of bytes.
bool can_appear_unseen(const Type& type);

/// Whether `type` is `base`, or has it as a base that is not virtual, at `offset`.
bool has_base_at(const Type& type, std::size_t offset, const Type& base);
bool has_virtual_base(const Type& type, const Type& base);

/// The outermost plain object inside `outer` that is, derives from or contains a `wanted` at
/// `offset`. Its name is what follows the outer one's: ".engine", "[1]", ".buffer(Engine)".
std::optional<Member> part_towards(const Type& outer, std::size_t offset, const Type& wanted);

/// Whether an `outer` is, derives from or can contain a `wanted` at `offset`.
bool leads_to(const Type& outer, std::size_t offset, const Type& wanted);

}  // namespace lifeline::probe
