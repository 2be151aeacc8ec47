#include "practice/session.hpp"

#include <algorithm>
#include <utility>

namespace lifeline::practice {

Session::Session(Workbook workbook, course::ProgressStore store)
    : workbook_(std::move(workbook)), store_(std::move(store)) {
  while (index_ + 1 < size() && has_passed(index_)) ++index_;
}

bool Session::has_passed(std::size_t index) const {
  return store_.exercise(workbook_.exercises()[index].id).passed;
}

std::size_t Session::passed() const {
  std::size_t count = 0;
  for (std::size_t index = 0; index < size(); ++index) count += has_passed(index) ? 1U : 0U;
  return count;
}

std::size_t Session::hints_shown() const {
  return std::min(store_.exercise(exercise().id).hints, exercise().hints.size());
}

void Session::turn_to(std::size_t index) {
  if (std::exchange(index_, index) != index) assessment_.reset();
}

void Session::take(Assessment assessment) {
  if (assessment.has_passed() && !has_passed(index_)) store_.pass_exercise(exercise().id);
  assessment_ = std::move(assessment);
}

bool Session::show_hint() {
  if (hints_shown() == exercise().hints.size()) return false;
  store_.use_hints(exercise().id, hints_shown() + 1);
  return true;
}

std::string Session::reset() {
  const std::filesystem::path kept = workbook_.reset(index_);
  assessment_.reset();
  return kept.empty() ? "The file is the starter."
                      : "Your version is kept as " + kept.filename().string();
}

}  // namespace lifeline::practice
