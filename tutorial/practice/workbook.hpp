// The learner's folder. Nothing here ever writes into a file that exists, or removes one.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "practice/exercise.hpp"

namespace lifeline::practice {

class Workbook {
 public:
  /// Makes the folder, and copies in the starter of each exercise that has no file there. A file
  /// belongs to an exercise whatever its number, since a later release may count differently.
  /// Throws std::runtime_error.
  Workbook(std::vector<Exercise> exercises, std::filesystem::path folder);

  [[nodiscard]] const std::vector<Exercise>& exercises() const { return exercises_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

  /// For each exercise.
  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }

  /// By its id, its number, or the name of its file. Throws std::runtime_error.
  [[nodiscard]] std::size_t find(std::string_view name) const;

  /// Whether the file is still the starter.
  [[nodiscard]] bool is_untouched(std::size_t index) const;

  /// Moves the file aside and copies the starter in. Returns the file's new name, which is empty if
  /// there was nothing to keep. Throws std::runtime_error.
  [[nodiscard]] std::filesystem::path reset(std::size_t index) const;

 private:
  std::vector<Exercise> exercises_;
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> files_;
};

/// The text of a file; empty if it is none, or cannot be read.
std::string text_or_nothing(const std::filesystem::path& file);

}  // namespace lifeline::practice
