#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lifeline/record/where.hpp"

namespace lifeline::record {

/// One line of the trace, under construction. Make one only while `recording()`:
///
///     Event("throw").text("type", "Oops").here().write();
class Event {
 public:
  /// First records what has happened unseen on this thread since its last event: an exception
  /// that was thrown or caught, and whatever the probe notices.
  explicit Event(std::string_view kind);

  /// For the events of that catching up.
  static Event late(std::string_view kind);

  /// Keys are plain ASCII literals.
  Event& text(std::string_view key, std::string_view value);
  Event& number(std::string_view key, std::uint64_t value);
  Event& flag(std::string_view key);

  /// Adds a source line, if `where` has one.
  Event& at(Where where);

  /// Adds the user's line that is running: the probe's answer if it has one, or else `caller`.
  Event& here(Where caller = {});

  void write();

 private:
  Event() = default;
  void open(std::string_view kind);
  void add_key(std::string_view key);

  std::string line_;
};

/// Makes the calling thread the one whose events carry no thread number.
void claim_main_thread();

}  // namespace lifeline::record
