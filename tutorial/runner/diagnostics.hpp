// Reads what compilers print.
#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace lifeline::runner {

struct Diagnostic {
  std::uint32_t line;  ///< Zero if the cause is not in the source, like a missing function.
  std::string message;

  bool operator==(const Diagnostic&) const = default;
};

/// The errors in the output of GCC or Free Pascal. One inside a header stands at the line of
/// `source` that led there. Never empty.
std::vector<Diagnostic> errors_in(std::string_view output, const std::filesystem::path& source);

/// The files that the messages of GCC or Free Pascal are about, as they spell them.
std::set<std::filesystem::path> files_with_errors(std::string_view output);

/// The files that a rule written by `g++ -MD` depends on.
std::vector<std::filesystem::path> files_in_make_rule(std::string_view rule);

/// The files that `fpc -vt` reports having found.
std::vector<std::filesystem::path> files_found_by_fpc(std::string_view output);

}  // namespace lifeline::runner
