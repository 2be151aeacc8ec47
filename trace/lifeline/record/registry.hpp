// What the recorder remembers about objects. It is kept beside them, by address, so that an
// instance has the same layout whether or not it is traced. All of it is thread-safe, and is called
// only while `recording()`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <string>
#include <string_view>

#include "lifeline/record/vocabulary.hpp"

namespace lifeline::record {

ObjectId next_object_id();

/// What a trace calls an object that no variable names: "shop::TillRoll<int>" is "till_roll".
std::string name_for_type(std::string_view type);

struct Resident {
  ObjectId id = 0;    ///< Zero if no object has lived there.
  bool dead = false;  ///< Its cleanup has begun.
  const void* start = nullptr;
  std::string_view type = {};
  bool has_work_at_its_end = false;  ///< A hook, a destructor or a managed field.
};

/// From now on `size` bytes from its start are that object, whatever lived there before.
void move_in(Resident resident, std::size_t size);
void mark_dead(const void* address);

/// The object whose bytes include `address`, or did so last.
Resident resident_at(const void* address);

/// Takes over heap storage in place of `operator delete`. It is not reused until 64 MB more have
/// been freed, so a stale pointer still leads to the object that it was meant for.
void hold_back(void* storage, std::size_t size, std::align_val_t alignment);

}  // namespace lifeline::record
