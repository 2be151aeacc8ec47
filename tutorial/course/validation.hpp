#pragma once

#include <string>
#include <vector>

#include "course/lesson.hpp"

namespace lifeline::course {

/// Runs each scene, and holds it to what the lesson says of it: its notes and questions, its
/// findings and its unsafe throw points. Returns the mistakes, each as "FILE:LINE: what is wrong".
std::vector<std::string> mistakes_in(const Lesson& lesson);

}  // namespace lifeline::course
