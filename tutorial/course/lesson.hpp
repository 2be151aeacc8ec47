// A lesson as its author wrote it. docs/lesson-format.md describes the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "course/mistakes.hpp"
#include "course/pattern.hpp"
#include "layout/charts/chart.hpp"
#include "layout/prose.hpp"

namespace lifeline::course {

using layout::Prose;

/// A line of a lesson's file.
struct Origin {
  std::string file;
  std::size_t line = 0;

  [[noreturn]] void fail(std::string_view mistake) const {
    throw std::runtime_error(file + ":" + std::to_string(line) + ": " + std::string(mistake));
  }
};

/// A pattern that a lesson wrote at `origin`.
struct Anchor {
  Pattern pattern;
  Origin origin;
};

struct Note {
  Anchor at;
  Prose text;
};

struct Choice {
  Prose text;
  Prose why;
  std::optional<Anchor> happens = {};  ///< For a question that reads `first`.
  std::string is = {};                 ///< For the others.
};

/// How the right answer is read from the trace.
enum class Reading : std::uint8_t {
  first,  ///< Which choice happens first; the one without `happens` if none does.
  count,  ///< How many more steps match `steps`.
  cause,  ///< Why the next step that matches `steps` runs.
  value,  ///< What the field or variable `subject` holds.
  state,  ///< What state the object `subject` is in.
};

struct Question {
  Anchor at;  ///< The last step that the learner sees before answering.
  Prose ask;
  Reading reading = Reading::first;
  std::optional<Anchor> steps = {};
  std::string subject = {};
  std::optional<Anchor> when = {};  ///< Where a count stops and a subject is read; else the exit.
  std::vector<Choice> choices = {};
};

struct Scene {
  std::string id;
  std::string title;
  std::filesystem::path source = {};
  std::string dialect = "delphi";
  std::string compare = {};  ///< The id of another scene of the lesson, to put beside this one.
  Origin origin = {};        ///< Of its scene block.
  std::size_t throw_at = 0;
  std::vector<std::string> findings = {};  ///< The kinds that its trace must have.
  std::optional<std::size_t> unsafe_points = {};
  Prose text = {};
  std::vector<Note> notes = {};
  std::vector<Question> questions = {};
  std::string view = {};  ///< The name of the picture that it opens with.
  std::optional<layout::Chart> chart = {};
};

struct Lesson {
  std::string id;
  std::string title = {};
  std::string part = {};  ///< Of the course.
  Prose summary = {};
  std::vector<Scene> scenes = {};  ///< Never empty.
  std::filesystem::path folder = {};
};

/// The folder's name, less a number that only orders it: "04-leaks" is "leaks".
std::string lesson_id(const std::filesystem::path& folder);

/// Whether the name is lesson.md, in any case.
bool is_lesson_file(const std::filesystem::path& file);

/// The folder's lesson.md, as it is spelled there if it is there.
std::filesystem::path lesson_file_in(const std::filesystem::path& folder);
bool has_lesson(const std::filesystem::path& folder);

/// Reads `folder`/lesson.md. Throws LessonError with the file and line of each mistake.
Lesson load_lesson(const std::filesystem::path& folder);

/// The same, but adds to `mistakes`, and returns the scenes, notes and questions that can be run
/// in spite of them. There may be none.
Lesson salvage_lesson(const std::filesystem::path& folder, Mistakes& mistakes);

}  // namespace lifeline::course
