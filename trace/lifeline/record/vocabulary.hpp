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

/// The eight steps of an object's life, in order, then the three of a record's, then the two of an
/// object from a recycling factory.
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
  request,
  recycle,
};

inline constexpr std::array<std::string_view, 13> kLifeStepNames = {
    "new-instance", "init",    "constructor",   "after-construction", "before-destruction",
    "destructor",   "cleanup", "free-instance", "initialize",         "assign",
    "finalize",     "request", "recycle"};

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
  declaration,          ///< The program has reached a variable's declaration.
  temporary,            ///< An expression needs an object that has no name.
  delegation,           ///< Another constructor of the same class handed on.
  statement_end,        ///< The full expression that made a temporary has ended.
  reference_end,        ///< The reference that kept a temporary alive has left its scope.
  program_end,
  thread_end,
  handled,        ///< Nothing needs the exception object any longer.
  unique_owner,   ///< The unique_ptr, AutoFree or list that owned it has let go.
  last_owner,     ///< The last shared_ptr that held it has let go.
  growth,         ///< A vector is moving to new storage.
  library,        ///< Some other code of the standard library does it.
  explicit_call,  ///< The program called the destructor by name.
  storage_end,    ///< The storage that it is in has been given up.
  overwritten,    ///< Another object is being made in its place.
  count_zero,     ///< The last interface reference or Shared to it has gone.
};

inline constexpr std::array<std::string_view, 26> kCauseNames = {
    "unknown",       "create",
    "inherited",     "existing-instance",
    "free",          "failed-construction",
    "copy",          "scope-exit",
    "unwinding",     "owner",
    "declaration",   "temporary",
    "delegation",    "statement-end",
    "reference-end", "program-end",
    "thread-end",    "handled",
    "unique-owner",  "last-owner",
    "growth",        "library",
    "explicit-call", "storage-end",
    "overwritten",   "count-zero"};

/// Which of a C++ class's constructors or assignment operators runs.
enum class Form : std::uint8_t { none, by_default, value, copy, move };

inline constexpr std::array<std::string_view, 5> kFormNames = {"", "default", "value", "copy",
                                                               "move"};

/// How a variable or a member refers to an object.
enum class Link : std::uint8_t {
  none,
  pointer,
  reference,
  unique,
  shared,
  weak,               ///< A std::weak_ptr, or the library's Weak.
  sole_owner,         ///< An AutoFree, or the item of a list that owns.
  counted,            ///< The library's Shared.
  counted_interface,  ///< In C++ or in Pascal.
};

inline constexpr std::array<std::string_view, 9> kLinkNames = {
    "",         "pointer", "reference", "unique_ptr", "shared_ptr",
    "weak_ptr", "owner",   "shared",    "interface"};

/// Whether the object lives because of the link.
constexpr bool owns(Link link) {
  return link == Link::unique || link == Link::shared || link == Link::sole_owner ||
         link == Link::counted || link == Link::counted_interface;
}

/// What one of the library's holders does with an object.
enum class HoldAction : std::uint8_t {
  retain,   ///< It starts to own, watch or borrow it.
  release,  ///< It stops.
  move,     ///< It takes over from another holder.
  miss,     ///< It is weak, and is locked too late.
};

inline constexpr std::array<std::string_view, 4> kHoldActionNames = {"retain", "release", "move",
                                                                     "miss"};

/// How a C++ object comes by its storage.
enum class Origin : std::uint8_t {
  unknown,
  placed,  ///< In somebody else's bytes.
  variable,
  temporary,
  parameter,
  member,  ///< Or an element of an array.
  allocation,
  element,  ///< Of a container.
  exception,
};

inline constexpr std::array<std::string_view, 9> kOriginNames = {
    "",       "placed",     "variable", "temporary", "parameter",
    "member", "allocation", "element",  "exception"};

/// How an instance came to be, if not by new-instance.
enum class Placing : std::uint8_t { none, safe, fast, factory };

inline constexpr std::array<std::string_view, 4> kPlacingNames = {"", "safe", "fast", "factory"};

/// What hands out storage of its own. Its chunks are divided into units of one size.
enum class StoreKind : std::uint8_t { pool, list, factory, first_fit };

inline constexpr std::array<std::string_view, 4> kStoreKindNames = {"pool", "list", "factory",
                                                                    "first-fit"};

/// The `storage` of an object that lies in such a store.
inline constexpr std::array<std::string_view, 4> kStoreStorageNames = {"pool", "list node",
                                                                       "factory", "first-fit heap"};

/// What a store does.
enum class Move : std::uint8_t {
  grow,        ///< It gets a chunk,
  shrink,      ///< or gives one back.
  take,        ///< It hands out units,
  give,        ///< or gets them back.
  refuse,      ///< It has no room.
  repeat,      ///< It is given what it already has.
  stray,       ///< It is given what another store handed out.
  unrecycled,  ///< It ends while an object is out.
};

inline constexpr std::array<std::string_view, 8> kMoveNames = {
    "grow", "shrink", "take", "give", "refuse", "repeat", "stray", "unrecycled"};

/// The values of a C++ variable or member before it is initialised, and after it is destroyed.
inline constexpr std::string_view kUnsetText = "?";
inline constexpr std::string_view kDestroyedText = "destroyed";

constexpr std::string_view name_of(Placing placing) {
  return kPlacingNames.at(static_cast<std::size_t>(placing));
}

constexpr std::string_view name_of(StoreKind kind) {
  return kStoreKindNames.at(static_cast<std::size_t>(kind));
}

constexpr std::string_view name_of(Move move) {
  return kMoveNames.at(static_cast<std::size_t>(move));
}

constexpr std::string_view name_of(Origin origin) {
  return kOriginNames.at(static_cast<std::size_t>(origin));
}

constexpr std::string_view name_of(Form form) {
  return kFormNames.at(static_cast<std::size_t>(form));
}

constexpr std::string_view name_of(Link link) {
  return kLinkNames.at(static_cast<std::size_t>(link));
}

constexpr std::string_view name_of(HoldAction action) {
  return kHoldActionNames.at(static_cast<std::size_t>(action));
}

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
