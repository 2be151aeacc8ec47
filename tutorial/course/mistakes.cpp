#include "course/mistakes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace lifeline::course {

LessonError::LessonError(std::vector<std::string> mistakes)
    : std::runtime_error(mistakes.size() == 1 ? mistakes.front()
                                              : fmt::format("{} (and {} more)", mistakes.at(0),
                                                            mistakes.size() - 1)),
      mistakes_(std::move(mistakes)) {}

bool Mistakes::attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const LessonError& error) {
    found_.insert(found_.end(), error.mistakes().begin(), error.mistakes().end());
  } catch (const std::runtime_error& error) {
    found_.emplace_back(error.what());
  }
  return false;
}

std::vector<std::string> Mistakes::list() const {
  std::vector<std::string> sorted = found_;
  std::ranges::sort(sorted, [](const std::string& one, const std::string& other) {
    return strverscmp(one.c_str(), other.c_str()) < 0;  // Line 9 comes before line 10.
  });
  sorted.erase(std::ranges::unique(sorted).begin(), sorted.end());
  return sorted;
}

void Mistakes::raise() const {
  if (!found_.empty()) throw LessonError(list());
}

}  // namespace lifeline::course
