// Progress as TOML.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "course/progress.hpp"

namespace lifeline::course {

/// A writer drops the keys that it does not know, so a new key needs a new format.
inline constexpr int kProgressFormat = 1;

/// The text is no progress file of any format. The message says where it goes wrong.
class DamagedProgress : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws DamagedProgress, or a plain std::runtime_error that names `file` for a newer format.
Progress parse_progress(std::string_view text, const std::filesystem::path& file);

std::string format_progress(const Progress& progress);

}  // namespace lifeline::course
