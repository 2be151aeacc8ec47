// Tells the user's source files from the headers of the system, of any GCC, and of Lifeline.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace lifeline::probe {

constexpr bool is_library_file(std::string_view path) {
  constexpr std::array<std::string_view, 2> kStarts = {"/usr/include/", "/usr/local/include/"};
  constexpr std::array<std::string_view, 5> kParts = {
      "/include/c++/", "/lib/gcc/", "/lib/gcc-cross/", "/sysroot/usr/include/", "trace/lifeline/"};
  return path.empty() || path.ends_with("<built-in>") ||
         std::ranges::any_of(kStarts, [path](auto start) { return path.starts_with(start); }) ||
         std::ranges::any_of(
             kParts, [path](auto part) { return path.find(part) != std::string_view::npos; });
}

}  // namespace lifeline::probe
