#pragma once

#include <atomic>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "course/sweep.hpp"
#include "course/tour.hpp"
#include "layout/comparison.hpp"
#include "runner/watcher.hpp"
#include "window/job.hpp"

namespace lifeline::window {

/// A source as the learner has edited it. The file that it came from is not touched.
struct Draft {
  course::Recipe origin;
  std::string text;
  std::string saved_text;
  bool has_crlf = false;
  std::vector<runner::Diagnostic> errors = {};
  std::string_view mark = {};  ///< The file's byte-order mark, which Free Pascal acts on.
};

/// Something that the show can be compared with.
struct Rival {
  std::string label;
  course::Staging staging;
};

struct Contrast {
  course::Show other;  ///< On the left. The tour's show is on the right.
  layout::Comparison comparison;
};

/// Whatever the window has to compile, run or wait for. Any function may throw std::runtime_error
/// with words for the learner.
class Workbench {
 public:
  explicit Workbench(course::Tour& tour) : tour_(tour) {}

  /// Call every frame. Takes in finished work, and runs the show again if its files were saved.
  void poll();

  /// What is being waited for; empty for nothing.
  [[nodiscard]] std::string activity() const { return job_ ? job_->label() : ""; }
  [[nodiscard]] float share_done() const { return job_ ? job_->share() : 0; }
  void cancel() { job_.reset(); }

  /// From now on the lessons in that folder are read again whenever one is saved.
  void watch_lessons(std::filesystem::path folder);

  /// Why the lessons as they were last saved are not the ones on show.
  [[nodiscard]] const std::vector<std::string>& mistakes() const { return mistakes_; }

  /// At `step`, or as near as its questions allow; else where it was left.
  void open_scene(course::Bookmark bookmark, std::optional<replay::StepNumber> step = {});
  void open_files(const std::vector<std::filesystem::path>& files);

  /// Null unless the editor is open.
  [[nodiscard]] Draft* draft() { return draft_; }
  [[nodiscard]] bool has_unsaved_drafts() const;
  void start_editing();
  void stop_editing() { draft_ = nullptr; }
  void run_draft();

  /// Writes the draft, and from then on shows that file.
  void save_draft(const std::filesystem::path& file);

  [[nodiscard]] std::vector<Rival> rivals() const;
  [[nodiscard]] Rival rival_in(const std::filesystem::path& file) const;
  void compare_with(const Rival& rival);

  /// Runs the program again with an exception at that throw point, and shows that run, beside the
  /// one without it if `compares`.
  void throw_at(std::size_t point, bool compares);

  void start_sweep();

  /// Of the program on show; null if there has been none since it was put there.
  [[nodiscard]] const course::Sweep* sweep() const { return sweep_.get(); }

  /// Set when a comparison is ready.
  std::optional<Contrast> contrast;

 private:
  using Use = std::function<void(course::Show)>;

  void start(std::string label, course::Staging staging, Use use);
  void run(const course::Recipe& recipe, Use use);
  void check_can_throw() const;
  void present_file(course::Show show);
  void watch_show();
  void reload_lessons();
  [[nodiscard]] course::Recipe recipe_for(const std::vector<std::filesystem::path>& files) const;

  course::Tour& tour_;
  std::map<std::filesystem::path, Draft> drafts_;
  Draft* draft_ = nullptr;
  std::optional<runner::WorkFolder> draft_folder_;
  std::optional<Rival> earlier_run_;
  std::shared_ptr<course::Sweep> sweep_;
  int watched_turn_ = 0;
  std::vector<std::filesystem::path> watched_;
  std::atomic<bool> was_saved_ = false;
  std::optional<runner::Watcher> watcher_;
  std::filesystem::path lessons_;
  std::vector<std::string> mistakes_;
  std::atomic<int> lesson_saves_ = 0;
  int lesson_saves_read_ = 0;
  std::vector<std::filesystem::path> watched_lessons_;
  std::optional<runner::Watcher> lesson_watcher_;
  std::unique_ptr<Job> job_;
};

}  // namespace lifeline::window
