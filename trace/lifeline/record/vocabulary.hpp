// The words of the trace format that the recorder and the reader share. docs/trace-format.md
// describes the events they appear in.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace lifeline::record {

inline constexpr int kFormatVersion = 1;

/// Names an object within one trace. Zero is no object.
using ObjectId = std::uint64_t;

/// The eight steps of an object's life, in order, then the three of a record's.
enum class LifeStep : std::uint8_t {
  new_instance,
  init,
  constructor,
  after_construction,
  before_destruction,
  destructor,
  cleanup,
  free_instance,
  initialize,
  assign,
  finalize,
};

inline constexpr std::array<std::string_view, 11> kLifeStepNames = {
    "new-instance",       "init",       "constructor", "after-construction",
    "before-destruction", "destructor", "cleanup",     "free-instance",
    "initialize",         "assign",     "finalize"};

/// Why a step runs.
enum class Cause : std::uint8_t {
  unknown,
  create,               ///< The program asked for a new object.
  inherited,            ///< The same step of a derived class handed on to its parent.
  existing_instance,    ///< The program called a constructor on an object it already had.
  free,                 ///< The program freed the object.
  failed_construction,  ///< The constructor or after-construction threw.
  copy,                 ///< A record is being made as a copy of another.
  scope_exit,           ///< A variable's block ended.
  unwinding,            ///< An exception is passing through.
  owner,                ///< What it is part of is being made or taken apart.
};

inline constexpr std::array<std::string_view, 10> kCauseNames = {"unknown",   "create",
                                                                 "inherited", "existing-instance",
                                                                 "free",      "failed-construction",
                                                                 "copy",      "scope-exit",
                                                                 "unwinding", "owner"};

constexpr std::string_view name_of(LifeStep step) {
  return kLifeStepNames.at(static_cast<std::size_t>(step));
}

constexpr std::string_view name_of(Cause cause) {
  return kCauseNames.at(static_cast<std::size_t>(cause));
}

/// The enumerator whose entry in `names` is `name`, if there is one.
template <class Enum, std::size_t Count>
constexpr std::optional<Enum> find_named(const std::array<std::string_view, Count>& names,
                                         std::string_view name) {
  for (std::size_t i = 0; i < Count; ++i) {
    if (names[i] == name) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

}  // namespace lifeline::record
