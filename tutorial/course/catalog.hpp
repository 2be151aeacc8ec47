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

/// The lessons in the folders under `folder`, in the order of their names. Never empty.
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

std::optional<Bookmark> scene_after(const Catalog& catalog, Bookmark bookmark);
std::optional<Bookmark> scene_before(const Catalog& catalog, Bookmark bookmark);

}  // namespace lifeline::course
