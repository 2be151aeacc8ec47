// One sitting with the exercises: the learner's files, the progress, and the exercise on show.
#pragma once

#include <optional>
#include <string>

#include "course/progress.hpp"
#include "practice/assessment.hpp"
#include "practice/workbook.hpp"

namespace lifeline::practice {

class Session {
 public:
  /// Starts at the first exercise that has not been passed.
  Session(Workbook workbook, course::ProgressStore store);

  [[nodiscard]] const Workbook& workbook() const { return workbook_; }
  [[nodiscard]] std::size_t size() const { return workbook_.exercises().size(); }
  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] const Exercise& exercise() const { return workbook_.exercises()[index_]; }
  [[nodiscard]] const std::filesystem::path& file() const { return workbook_.files()[index_]; }

  /// A pass is for good: changing the file afterwards does not take it back.
  [[nodiscard]] bool has_passed(std::size_t index) const;
  [[nodiscard]] std::size_t passed() const;
  [[nodiscard]] std::size_t hints_shown() const;

  /// The latest of the exercise on show; empty until there is one.
  [[nodiscard]] const std::optional<Assessment>& assessment() const { return assessment_; }

  void turn_to(std::size_t index);
  void take(Assessment assessment);

  /// Returns false if there are no more.
  bool show_hint();

  /// Returns a sentence that says where the learner's work went. Throws std::runtime_error.
  std::string reset();

  /// What the progress store has to say. Each is given once.
  std::vector<std::string> take_messages() { return store_.take_messages(); }

 private:
  Workbook workbook_;
  course::ProgressStore store_;
  std::size_t index_ = 0;
  std::optional<Assessment> assessment_;
};

}  // namespace lifeline::practice
