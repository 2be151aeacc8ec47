// What a compiler would choke on, or pass over, without naming the cause.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace lifeline::runner {

/// The C++ standard asks compilers for 256.
inline constexpr std::size_t kDeepestBrackets = 1000;

/// Returns the source's text. Throws std::runtime_error if it is past a limit, or in an encoding
/// that no compiler reads.
std::string read_source(const std::filesystem::path& source);

/// Throws std::runtime_error if a file that a compiler's errors point at, like a header, is in such
/// an encoding. A bare name is looked for in `folders`.
void blame_encoding(std::string_view output, const std::vector<std::filesystem::path>& folders);

/// A line like a compiler's warning if letters of this file will not show as they were typed.
std::string encoding_warning(const std::filesystem::path& file);

}  // namespace lifeline::runner
