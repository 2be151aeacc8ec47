// Works out which object is at an address, and what the source calls it. All of it needs
// `lock_objects`, and a thread that has been located.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "probe/objects/object.hpp"

namespace lifeline::probe {

/// The innermost live object that is a `type` at `address`, or has that as a base there.
Object* live_object_at(Address address, const Type& type);

/// The live instance of a traceable class that has a `type` as its base at `address`, or zero. Such
/// a base is no object of its own.
record::ObjectId instance_with_base(Address address, const Type& type);

/// Whether an object has died there in the present life of the storage.
bool has_been_occupied(Address address, const Type& type);

/// Whether `address` is the start of a live temporary of one of this thread's calls, which is as
/// large as a `type`.
bool is_whole_temporary(Address address, const Type& type);

struct Label {
  std::string name;
  Object* holder = nullptr;  ///< The object whose name comes before this one.
};

/// What the source calls one of the library's containers.
std::optional<Label> label_of(Address address, const Type& container);

/// What says that there is an object at an address.
enum class Need : std::uint8_t {
  pointed_to,  ///< A pointer, which proves nothing.
  used,        ///< It is copied, or a method is called on it.
  owned,       ///< A smart pointer owns it.
  written,     ///< A variable or a member has been given a value.
  destroyed,   ///< Its destructor is called.
};

/// The live object; or a dead one, where no other can have taken its place unseen; or, if `need`
/// proves that there is one, a newly recorded object. Otherwise null.
Object* find_object(Address address, const Type& type, Need need);

/// The object for a constructor that is starting: a new one, or the aggregate whose base it makes.
Object& object_to_construct(Address address, const Type& type);

}  // namespace lifeline::probe
