// What `practice` shows, each as lines no wider than `width`.
#pragma once

#include "practice/session.hpp"
#include "terminal/line.hpp"

namespace lifeline::practice {

/// "3. A forgotten destructor"
terminal::Line heading_of(const Session& session);

/// The task, and what the latest run still gets wrong.
terminal::Lines exercise_page(const Session& session, std::size_t width);

/// The hints that have been asked for.
terminal::Lines hints_page(const Session& session, std::size_t width);

/// The explanation, and the solution with its new lines marked.
terminal::Lines solution_page(const Exercise& exercise, std::size_t width);

struct Listing {
  terminal::Lines lines;
  std::vector<std::size_t> rows;  ///< The line of each exercise.
};

/// Every exercise under its part of the course, with a tick if `passed` has it.
Listing list_page(const Workbook& workbook, const std::vector<bool>& passed, std::size_t selected,
                  std::size_t width);

}  // namespace lifeline::practice
