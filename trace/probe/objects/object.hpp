// The plain objects that the trace knows, by their addresses. All of it needs `lock_objects`.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "probe/objects/watch.hpp"

namespace lifeline::probe {

/// `store` is a slot of a pool or a first-fit heap, which tells the probe when it is given back.
enum class Storage : std::uint8_t { unknown, stack, heap, whole_program, thread, exception, store };

using record::Origin;

/// Where an object is, and what it is called there.
struct ObjectLocation {
  Extent extent;
  const Type* type = nullptr;  ///< Null for heap storage that has shown no sign of what it is for.
  std::string name;            ///< After its owner's or its holder's.
  Storage storage = Storage::unknown;
  Origin origin = Origin::placed;
  Object* owner = nullptr;     ///< The object that it lies in.
  record::ObjectId outer = 0;  ///< The same, if that is one of lifeline::Object's.
  Object* holder = nullptr;    ///< The object whose container it is an element of.
  const Local* local = nullptr;
  std::uint64_t call = 0;  ///< The serial number of the call whose frame it is in or below.
};

using Nest = std::multimap<Address, Object*>;

/// It lives as long as the program, because stale pointers lead to dead objects.
struct Object : ObjectLocation {
  enum class State : std::uint8_t { allocated, building, alive, destroying, dead };

  record::ObjectId id = 0;
  State state = State::allocated;
  bool was_constructed = false;  ///< The probe saw its constructor.
  bool has_predecessor = false;  ///< An earlier round of a loop has had one in the same variable.
  bool is_settled = false;       ///< See `settle_members`.
  record::Cause end = record::Cause::unknown;
  std::uint64_t thread = 0;  ///< The last one to work on it, which alone reads it.

  record::Where allocated_at = {};

  Nest parts = {};
  std::vector<Member> virtual_bases = {};
  std::vector<Watch> watches = {};
  std::uint64_t fields = 0;

  Address counts = 0;  ///< The control block of the shared_ptrs to it.
  std::uint32_t strong = 0;
  std::uint32_t weak = 0;

  [[nodiscard]] bool is_live() const { return state != State::dead; }
  [[nodiscard]] Object& root() { return owner != nullptr ? owner->root() : *this; }

  /// Whether it is a `wanted` at `address`, or has that as a base there.
  [[nodiscard]] bool is_a(Address address, const Type& wanted) const;
};

/// Records a new object, and ends the lives of those whose bytes it takes.
Object& introduce(const ObjectLocation& location);

/// Records an object that has come to be with no constructor call: just now, or if it `is_late`, at
/// some earlier moment.
Object& adopt(const ObjectLocation& location, record::Where where, bool is_late = false);

/// Records that step alone.
void record_appearance(const Object& object, const Object* source, record::Where where,
                       bool is_late);

/// Records the present name, type and origin of an object.
void describe(const Object& object);

/// The objects whose bytes include `address`, dead or alive, the outermost first.
std::vector<Object*> objects_around(Address address);

/// The same for those that have any of these bytes.
std::vector<Object*> objects_overlapping(Extent extent);

/// The outermost objects that start in `extent`.
std::vector<Object*> objects_within(Extent extent);

/// How many objects a search or a comparison goes through at most, which keeps large programs
/// linear.
inline constexpr std::size_t kMostCompared = 256;

/// The newest live objects, the oldest first.
std::vector<Object*> newest_objects(std::size_t count);

/// For an object whose destructor may have run out of the probe's sight, and its parts.
void waive_destructors(Object& object);

/// For objects that are being moved as bytes, whose destructors may then run somewhere else.
void waive_destructors_within(Extent extent);

/// Has the bytes of an object that has ended reported when they are used, if its storage goes on.
void leave_remains_of(const Object& object, record::Cause cause);

/// Records that a live object and its parts have ended with no destructor call.
void expire(Object& object, record::Cause cause, record::Where where);
void expire_within(Extent extent, record::Cause cause, record::Where where);

/// For an object whose destructor has returned, or whose constructor has thrown.
void bury(Object& object, record::Cause cause);

/// For storage that is about to be used for something else.
void forget_within(Extent extent);

/// Changes the bytes that an outermost object takes up.
void move_object(Object& object, Extent extent);

}  // namespace lifeline::probe
