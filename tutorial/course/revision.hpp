// A course that its author is editing.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "course/catalog.hpp"
#include "course/show.hpp"

namespace lifeline::course {

/// The lessons as they are on disk now.
struct Revision {
  std::vector<std::string> mistakes;  ///< If there are any, the rest is of no use.
  Catalog catalog;
  Bookmark bookmark;
  std::optional<Show> show;  ///< Of the scene at `bookmark`.
};

/// Reads the lessons in `folder` again, and runs the scene called `name`, unless that is empty. If
/// it is gone, the one that now has its number in the lesson is run. It can be called on any
/// thread.
Revision revise(const std::filesystem::path& folder, const std::string& name, std::size_t number,
                const Recipe& wishes);

/// Whether a file of that name may be part of a lesson, and not an editor's or a scene's own.
bool is_lesson_material(const std::filesystem::path& file);

}  // namespace lifeline::course
