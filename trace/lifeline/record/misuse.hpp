// The words of the event "misuse", which the probe and the reader share. docs/trace-format.md
// describes it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace lifeline::record {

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

constexpr std::string_view name_of(MisuseKind kind) {
  return kMisuseKindNames.at(static_cast<std::size_t>(kind));
}

constexpr std::string_view name_of(Access access) {
  return kAccessNames.at(static_cast<std::size_t>(access));
}

constexpr std::string_view name_of(Through through) {
  return kThroughNames.at(static_cast<std::size_t>(through));
}

constexpr std::string_view name_of(Emptied emptied) {
  return kEmptiedNames.at(static_cast<std::size_t>(emptied));
}

}  // namespace lifeline::record
