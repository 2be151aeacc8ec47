#pragma once

#include <string>
#include <vector>

#include "course/lesson.hpp"
#include "course/show.hpp"

namespace lifeline::course {

/// Runs each scene, and holds it to what the lesson says of it: its notes and questions, its
/// findings and its unsafe throw points. Returns the mistakes, each as "FILE:LINE: what is wrong".
std::vector<std::string> mistakes_in(const Lesson& lesson);

struct Validation {
  Lesson lesson;  ///< Whole only if there are no mistakes.
  std::vector<std::string> mistakes;
};

/// The same for the lesson in a folder, together with the mistakes that keep it from loading.
Validation validate_lesson(const std::filesystem::path& folder);

/// `stage_scene` for an author: whatever goes wrong, in the compiler too, has a file and a line.
Show stage_or_blame(const Scene& scene, std::string name, Recipe wishes);

}  // namespace lifeline::course
