#pragma once

#include <compare>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "course/lesson.hpp"

namespace lifeline::course {

using Catalog = std::vector<Lesson>;

/// Absolute, and ending in the folder's own name, not in "/" or ".".
std::filesystem::path plain_folder(const std::filesystem::path& folder);

/// `folder` itself if it is a lesson's, or else those in it that are, in the order of their names.
/// Throws std::runtime_error if there is none.
std::vector<std::filesystem::path> lesson_folders(const std::filesystem::path& folder);

/// The lessons in those folders. Throws LessonError with the mistakes of them all.
Catalog load_catalog(const std::filesystem::path& folder);

/// A scene of a catalog.
struct Bookmark {
  std::size_t lesson = 0;
  std::size_t scene = 0;

  auto operator<=>(const Bookmark&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// "LESSON/SCENE"
std::string name_of(const Catalog& catalog, Bookmark bookmark);

/// `name` is "LESSON/SCENE", or "LESSON" for its first scene. Throws std::runtime_error with the
/// nearest names if there is none.
Bookmark find_scene(const Catalog& catalog, std::string_view name);

std::optional<Bookmark> look_up_scene(const Catalog& catalog, std::string_view name);

/// For a scene's name from an earlier time: that scene, or else the start of its lesson, or else
/// the start of the course.
Bookmark nearest_place(const Catalog& catalog, std::string_view name);

std::optional<Bookmark> scene_after(const Catalog& catalog, Bookmark bookmark);
std::optional<Bookmark> scene_before(const Catalog& catalog, Bookmark bookmark);

}  // namespace lifeline::course
