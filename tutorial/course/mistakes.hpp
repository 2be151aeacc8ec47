// An author wants to hear of every mistake at once, so reading a lesson goes on after the first.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace lifeline::course {

/// One or more mistakes, each as "FILE:LINE: what is wrong". `what()` is the first.
class LessonError : public std::runtime_error {
 public:
  explicit LessonError(std::vector<std::string> mistakes);

  [[nodiscard]] const std::vector<std::string>& mistakes() const { return mistakes_; }

 private:
  std::vector<std::string> mistakes_;
};

class Mistakes {
 public:
  /// Takes note of a std::runtime_error that `work` throws. Returns whether there was none.
  bool attempt(const std::function<void()>& work);

  /// In the order of their files and lines, and each once.
  [[nodiscard]] std::vector<std::string> list() const;

  /// Throws LessonError if there are any.
  void raise() const;

 private:
  std::vector<std::string> found_;
};

}  // namespace lifeline::course
