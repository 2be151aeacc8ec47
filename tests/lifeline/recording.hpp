// Runs a program with recording on and reads what it wrote, sharing no code with the recorder.
#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace lifeline::test {

using Lines = std::vector<std::string>;

/// One line of a trace. Numbers and flags are kept as their JSON text.
struct Event {
  std::map<std::string, std::string, std::less<>> values;

  /// Empty if the key is absent.
  [[nodiscard]] std::string operator[](std::string_view key) const;
  [[nodiscard]] bool is(std::string_view kind) const { return (*this)["event"] == kind; }
};

using Events = std::vector<Event>;

/// The events after the header. Throws unless every line is a whole JSON object in UTF-8. Zeros
/// may follow the last one.
Events parse_trace(std::string_view text);

struct Recording {
  Outcome outcome;
  Events events;
};

Recording run_recorded(Command command);

/// A line for each event of one of the `kinds`: its kind, then the values it has for `keys`. A
/// flag is written as its key.
std::string outline(const Events& events, std::initializer_list<std::string_view> kinds,
                    std::initializer_list<std::string_view> keys = {});

/// The events whose `key` has this `value`.
Events having(const Events& events, std::string_view key, std::string_view value);

Lines lines_of(std::string_view text);

/// The number of the one line in the file that contains `part`.
std::string line_with(const std::string& path, std::string_view part);

/// Whether the outside program `tool` runs. If not, ctest reports the test as skipped; where the
/// environment has CI set, the test fails.
bool available(const std::string& tool, const std::string& version_option);

}  // namespace lifeline::test
