#include "course/revision.hpp"

#include <algorithm>

#include "course/validation.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::course {

Revision revise(const std::filesystem::path& folder, const std::string& name, std::size_t number,
                const Recipe& wishes) {
  Revision revision;
  Mistakes mistakes;
  mistakes.attempt([&] {
    revision.catalog = load_catalog(folder);
    if (name.empty()) return;
    Bookmark& at = revision.bookmark = nearest_place(revision.catalog, name);
    const std::vector<Scene>& scenes = revision.catalog[at.lesson].scenes;
    if (name_of(revision.catalog, at) != name) at.scene = std::min(number, scenes.size() - 1);
    revision.show = stage_or_blame(scenes[at.scene], name_of(revision.catalog, at), wishes);
  });
  revision.mistakes = mistakes.list();
  return revision;
}

bool is_lesson_material(const std::filesystem::path& file) {
  if (file.filename().native().starts_with('.')) return false;
  return is_lesson_file(file) || runner::language_of(file) || runner::has_extension(file, ".hpp") ||
         runner::has_extension(file, ".h") || runner::has_extension(file, ".inc");
}

}  // namespace lifeline::course
