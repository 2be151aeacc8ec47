// A step at which the program touches storage that it may not. The storage need not be an object of
// the trace, so the step describes it. docs/trace-format.md explains each key under "Misuse".
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "lifeline/record/vocabulary.hpp"
#include "replay/source.hpp"

namespace lifeline::replay {

enum class MisuseKind : std::uint8_t {
  dead,
  unbuilt,
  null,
  bounds,
  freed_twice,
  not_allocated,
  wrong_deallocator,
};

inline constexpr std::array<std::string_view, 7> kMisuseKindNames = {
    "dead", "unbuilt", "null", "bounds", "freed-twice", "not-allocated", "wrong-deallocator"};

enum class Access : std::uint8_t { unknown, read, write, free, call };

inline constexpr std::array<std::string_view, 5> kAccessNames = {"", "read", "write", "free",
                                                                 "call"};

/// What kind of variable the program went through.
enum class Through : std::uint8_t {
  unknown,
  pointer,
  reference,
  iterator,
  view,
  capture,
  smart_pointer,
  container,
  this_pointer,
  loop,  ///< The hidden iterator of a range-based `for`.
};

inline constexpr std::array<std::string_view, 10> kThroughNames = {
    "",        "pointer",       "reference", "iterator", "view",
    "capture", "smart-pointer", "container", "this",     "loop"};

/// Why a pointer is null.
enum class Emptied : std::uint8_t { unknown, move, reset, release, assignment, never_set };

inline constexpr std::array<std::string_view, 6> kEmptiedNames = {
    "", "move", "reset", "release", "assignment", "never-set"};

/// Only `kind` is certain to be known.
struct Misuse {
  MisuseKind kind = MisuseKind::dead;
  Access access = Access::unknown;
  std::string_view function = {};  ///< The method that is called.
  std::string_view via = {};       ///< The library's function that makes the access.
  std::string_view through = {};   ///< The variable that is used, as the source spells it.
  Through through_kind = Through::unknown;

  // What is misused.
  std::string_view name = {};
  std::string_view type = {};
  record::Origin origin = record::Origin::unknown;
  std::string_view storage = {};
  std::string_view member = {};
  bool is_contents = false;  ///< The four above `member` describe the container that held it.

  Place made = {};
  Place ended = {};  ///< Or where the pointer was emptied.
  record::Cause cause = record::Cause::unknown;
  std::string_view ended_via = {};
  std::string_view returned = {};  ///< The function that it was a local of.
  Emptied emptied = Emptied::unknown;

  // For `bounds`, in bytes.
  std::optional<std::uint64_t> offset = {};
  std::optional<std::uint64_t> size = {};
  std::uint64_t element_size = 0;
  bool is_before = false;    ///< `offset` counts backwards from the start.
  bool is_reserved = false;  ///< It is past a vector's elements, but within its capacity.

  // For `unbuilt`.
  bool is_unset = false;  ///< `through` has never been given a value.
  bool is_late = false;   ///< The step is where the static's initialisation starts.
};

constexpr std::string_view name_of(MisuseKind kind) {
  return kMisuseKindNames.at(static_cast<std::size_t>(kind));
}

}  // namespace lifeline::replay
