#include "course/catalog.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <stdexcept>
#include <utility>

namespace lifeline::course {
namespace {

namespace fs = std::filesystem;

/// How many letters must change for `typed` to be some part of `name`. Case does not count.
std::size_t distance(std::string_view typed, std::string_view name) {
  std::vector<std::size_t> row(name.size() + 1, 0);
  for (const char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const bool same = std::tolower(static_cast<unsigned char>(letter)) == name[i - 1];
      diagonal =
          std::exchange(row[i], std::min({row[i] + 1, row[i - 1] + 1, diagonal + (same ? 0 : 1)}));
    }
  }
  return std::ranges::min(row);
}

/// Lessons, and scenes only where they are nearer than their lesson is.
std::vector<std::string> nearest_names(const Catalog& catalog, std::string_view typed) {
  constexpr std::size_t kMost = 3;
  std::vector<std::pair<std::size_t, std::string>> candidates;
  for (const Lesson& lesson : catalog) {
    const std::size_t to_lesson = distance(typed, lesson.id);
    candidates.emplace_back(to_lesson, lesson.id);
    for (const Scene& scene : lesson.scenes) {
      const std::string name = lesson.id + "/" + scene.id;
      if (const std::size_t to_scene = distance(typed, name);
          to_scene < to_lesson && (to_scene <= typed.size() / 4 || typed.starts_with(lesson.id))) {
        candidates.emplace_back(to_scene, name);
      }
    }
  }
  std::ranges::sort(candidates);
  std::vector<std::string> names;
  for (const auto& [how_far, name] : candidates) {
    if (names.size() < kMost && how_far <= candidates.front().first + 1) names.push_back(name);
  }
  return names;
}

}  // namespace

fs::path plain_folder(const fs::path& folder) {
  const fs::path whole = fs::absolute(folder).lexically_normal();
  return whole.has_filename() ? whole : whole.parent_path();
}

std::vector<fs::path> lesson_folders(const fs::path& folder) {
  if (has_lesson(folder)) return {plain_folder(folder)};
  std::error_code error;
  const fs::directory_iterator entries(folder, error);
  if (error) {
    throw std::runtime_error(
        fmt::format("there are no lessons in {}: {}", folder.string(), error.message()));
  }
  std::vector<fs::path> folders;
  for (const fs::directory_entry& entry : entries) {
    if (has_lesson(entry.path())) folders.push_back(entry.path());
  }
  if (folders.empty()) {
    throw std::runtime_error(fmt::format(
        "there are no lessons in {}: a lesson is a folder with a lesson.md, which `lifeline new "
        "DIR` writes",
        folder.string()));
  }
  std::ranges::sort(folders);
  return folders;
}

Catalog load_catalog(const fs::path& folder) {
  Catalog catalog;
  Mistakes mistakes;
  for (const fs::path& each : lesson_folders(folder)) {
    mistakes.attempt([&] {
      Lesson lesson = load_lesson(each);
      if (const auto twin = std::ranges::find(catalog, lesson.id, &Lesson::id);
          twin != catalog.end()) {
        Origin{lesson_file_in(each), 1}.fail(fmt::format(
            "{} has the id \"{}\" too: rename one folder", twin->folder.string(), lesson.id));
      }
      catalog.push_back(std::move(lesson));
    });
  }
  mistakes.raise();
  return catalog;
}

std::string name_of(const Catalog& catalog, Bookmark bookmark) {
  const Lesson& lesson = catalog.at(bookmark.lesson);
  return lesson.id + "/" + lesson.scenes.at(bookmark.scene).id;
}

std::optional<Bookmark> look_up_scene(const Catalog& catalog, std::string_view name) {
  for (std::optional at = Bookmark{}; at; at = scene_after(catalog, *at)) {
    if (name == catalog[at->lesson].id || name == name_of(catalog, *at)) return at;
  }
  return std::nullopt;
}

Bookmark nearest_place(const Catalog& catalog, std::string_view name) {
  if (const auto scene = look_up_scene(catalog, name)) return *scene;
  return look_up_scene(catalog, name.substr(0, name.find('/'))).value_or(Bookmark{});
}

Bookmark find_scene(const Catalog& catalog, std::string_view name) {
  if (name.ends_with('/')) name.remove_suffix(1);
  if (const auto found = look_up_scene(catalog, name)) return *found;
  throw std::runtime_error(fmt::format(
      "there is no lesson or scene \"{}\". The nearest: {}. `lifeline list` shows them all.", name,
      fmt::join(nearest_names(catalog, name), ", ")));
}

std::optional<Bookmark> scene_after(const Catalog& catalog, Bookmark bookmark) {
  const auto [lesson, scene] = bookmark;
  if (scene + 1 < catalog.at(lesson).scenes.size()) return Bookmark{lesson, scene + 1};
  if (lesson + 1 < catalog.size()) return Bookmark{lesson + 1, 0};
  return std::nullopt;
}

std::optional<Bookmark> scene_before(const Catalog& catalog, Bookmark bookmark) {
  const auto [lesson, scene] = bookmark;
  if (scene > 0) return Bookmark{lesson, scene - 1};
  if (lesson > 0) return Bookmark{lesson - 1, catalog.at(lesson - 1).scenes.size() - 1};
  return std::nullopt;
}

}  // namespace lifeline::course
