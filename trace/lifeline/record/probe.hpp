#pragma once

#include <cstddef>
#include <exception>
#include <optional>
#include <string>
#include <string_view>

#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::record {

/// Where one of the library's holders lies, such as a Shared, and what it is called there.
struct HolderHome {
  ObjectId owner = 0;                     ///< Zero for a variable.
  std::optional<std::size_t> field = {};  ///< If it is one of its owner's Fields.
  std::string name = {};                  ///< Empty if it has none, or that is not known.
  bool is_temporary = false;
  bool may_change = false;  ///< The same bytes may come to have another name.

  [[nodiscard]] bool is_same_as(const HolderHome& other) const {
    return owner == other.owner && name == other.name && is_temporary == other.is_temporary;
  }
};

/// What a program cannot find out about itself in standard C++. The library works without it;
/// trace/probe implements it from debug information. Every call is about the calling thread.
class Probe {
 public:
  /// The storage that an address is in. Both parts are empty when they are not known.
  struct Home {
    std::string_view storage;
    std::string_view variable;
  };

  /// Called before each event. Records the variables that have changed since the last one.
  virtual void catch_up() = 0;

  /// Like `catch_up`, for a caller that has itself just changed a variable on the running line.
  virtual void variable_assigned() = 0;

  /// See `pass_throw_point`.
  virtual void pass_point(LifeStep step, std::string_view type, bool has_body) = 0;

  /// The user's line that was running at the last `catch_up`.
  virtual Where where() = 0;

  /// Called in the handler of a fatal signal. Records the line that is running, if it is known.
  virtual void note_signal() = 0;

  virtual Home home_of(const void* address) = 0;

  /// Records the parts of the class `name`. `init` is a function whose first template argument is
  /// that class, and `zeroed` an instance on which only init has run, or null.
  virtual void record_layout(std::string_view name, const void* init, const void* zeroed) = 0;

  /// A store has got these bytes back. Unless it `keeps_objects`, whatever plain C++ objects are in
  /// them have lost their storage.
  virtual void vacate(const void* start, std::size_t size, bool keeps_objects) = 0;

  /// `is_new` says that the holder is being made or given its first value, perhaps by a vector that
  /// does not count it among its elements yet.
  virtual HolderHome holder_at(const void* address, bool is_new) = 0;

  /// Called in place of operator delete, for storage that the recorder holds back. Returns "stack",
  /// "static" or "pool" if the heap certainly could not take it.
  virtual std::string_view give_back(const void* address) = 0;

  /// Calls `what`, and keeps that call, which is not the program's, out of the trace.
  virtual const char* message_of(const std::exception& exception) = 0;

 protected:
  ~Probe() = default;
};

/// Set before `main`, and only while recording.
inline constinit Probe* attached_probe = nullptr;

}  // namespace lifeline::record
