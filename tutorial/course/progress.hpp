// What a learner has done, kept between sittings. docs/progress.md describes the file.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::course {

struct CoursePlace {
  std::string scene;  ///< "LESSON/SCENE"
  replay::StepNumber step = 1;

  bool operator==(const CoursePlace&) const = default;
};

struct SceneProgress {
  bool finished = false;
  std::map<std::string, std::string> answers = {};  ///< A choice's words by its question's key.

  bool operator==(const SceneProgress&) const = default;
};

struct ExerciseProgress {
  bool passed = false;
  std::size_t hints = 0;  ///< How many have been shown.

  bool operator==(const ExerciseProgress&) const = default;
};

struct Progress {
  std::map<std::string, CoursePlace> places;          ///< By course: "built-in", or a folder.
  std::map<std::string, SceneProgress> scenes;        ///< By "LESSON/SCENE".
  std::map<std::string, ExerciseProgress> exercises;  ///< By id.

  [[nodiscard]] bool has_finished(const std::string& scene) const;

  bool operator==(const Progress&) const = default;
};

/// $XDG_STATE_HOME/lifeline, or else ~/.local/state/lifeline; empty if there is no home.
std::filesystem::path state_folder();

/// The progress file, which any number of processes may use at once. Trouble with it is never
/// thrown: it becomes a message, and the changes live on in memory until they can be saved.
class ProgressStore {
 public:
  using Change = std::function<void(Progress&)>;

  /// Reads the file. Nothing is created before the first change.
  explicit ProgressStore(std::filesystem::path folder = state_folder());

  [[nodiscard]] std::filesystem::path file() const { return folder_ / "progress.toml"; }

  /// As of the last `refresh` or `change`.
  [[nodiscard]] const Progress& progress() const { return progress_; }

  /// Takes in what other processes have saved.
  void refresh();

  /// Applies `change` to what the file holds now, under a lock, and saves the result. It may be
  /// applied again later, so it must own what it captures.
  void change(Change change);

  /// Forgets everything, and keeps the old file beside the new. Returns the old one's path, or an
  /// empty one if there was nothing to forget. Throws std::runtime_error, unlike the rest.
  std::filesystem::path start_over();

  [[nodiscard]] ExerciseProgress exercise(const std::string& id) const;
  void pass_exercise(const std::string& id);
  void use_hints(const std::string& id, std::size_t count);  ///< The count never goes down.
  void forget_exercise(const std::string& id);

  /// Sentences for the learner. Each is given once.
  std::vector<std::string> take_messages();

 private:
  void synchronise();
  Progress read_or_set_aside();
  void say(const std::string& message);

  std::filesystem::path folder_;
  Progress progress_;
  std::vector<Change> unsaved_;
  std::vector<std::string> messages_;
  std::size_t messages_taken_ = 0;
};

}  // namespace lifeline::course
