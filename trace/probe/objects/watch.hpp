// The variables and members whose values the trace shows, each as it was last seen.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

struct Object;

struct Value {
  std::string text;
  Object* target = nullptr;
  record::ObjectId id = 0;  ///< Of the target, which may also be one of lifeline::Object's.

  bool operator==(const Value&) const = default;
};

/// A variable or a member. If it is of a plain class, the watch waits for an object to appear in it
/// without a constructor call.
struct Watch {
  std::string name;
  Address address = 0;
  const Type* type = nullptr;
  const Local* local = nullptr;
  std::uint64_t number = 0;  ///< In the trace, and one more for a field; zero while not shown.
  Value shown = {};
  std::string bytes = {};   ///< As last seen.
  bool is_settled = false;  ///< While the bytes stay the same, so does the value.
  bool was_forgotten = false;
  bool has_lived = false;  ///< The object that a variable waits for has come, in this round.
  bool was_not_null = false;
  record::Where changed_at = {};
  std::vector<Watch> items = {};  ///< The smart pointers in a vector.

  [[nodiscard]] Extent extent() const { return {address, type->size}; }
};

/// The circumstances of a comparison.
struct Look {
  record::Where changed_at = {};  ///< The line of the changes, if that is known.
  Extent spared = {};             ///< A constructor is about to start here.
  bool ends_line = false;
};

/// Whether the trace shows the value of a member of this type.
bool has_value(const Type& type);

/// Whether a variable of this type can hold, or be, something that the trace shows.
bool is_worth_watching(const Type& type);

/// Starts to watch, and records, the members of the `part` of `object` that is at `address`. If a
/// constructor is about to set them, those that may hold leftovers are marked as unset first.
enum class Contents : std::uint8_t { made, leftovers, leftovers_or_zeros };
void watch_members(Object& object, const Type& part, Address address, Contents contents);

/// For an object with no constructor, once it is known to be complete: no constructor is due for
/// the members that the trace still lacks.
void settle_members(Object& object);

void compare_members(Object& object, const Look& look);
void compare_member(Object& object, Watch& watch, const Look& look);
void compare_variable(Watch& watch, const Look& look);
void forget_variable(Watch& watch, record::Where where);

std::uint64_t next_variable_number();

}  // namespace lifeline::probe
