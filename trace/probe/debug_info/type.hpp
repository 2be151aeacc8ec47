// The types of the running program, and the way from an object to its parts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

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
    vector,
    unique,
    shared,
    weak,
  };

  Kind kind = Kind::other;
  std::string name;
  std::size_t size = 0;
  const Type* element = nullptr;  ///< What it points to or contains, if the probe has a use for it.
  std::vector<Member> members;    ///< Without bit-fields.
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
