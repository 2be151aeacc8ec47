#pragma once

namespace lifeline::record {

/// A line of the user's program; the default is "not known". This is std::source_location for
/// compilers that lack it, and one that the probe can fill in.
struct Where {
  const char* file = nullptr;  ///< Lives as long as the program.
  int line = 0;

  [[nodiscard]] constexpr bool is_known() const { return line > 0; }
  constexpr bool operator==(const Where&) const = default;

  /// As a default argument, the line of the call.
  static constexpr Where here(const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
    return {file, line};
  }
};

}  // namespace lifeline::record
