#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lifeline::test {

/// An empty folder that is removed with this variable.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(std::string_view name = {}) const;

  /// Returns the file's path. Folders in `name` are made.
  std::string write(std::string_view name, std::string_view text) const;  // NOLINT(*-nodiscard)

 private:
  std::filesystem::path folder_;
};

std::string read_file(const std::filesystem::path& path);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace lifeline::test
