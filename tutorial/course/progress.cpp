#include "course/progress.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <thread>
#include <utility>

#include "course/progress_format.hpp"
#include "layout/text.hpp"
#include "runner/descriptor.hpp"
#include "runner/typed_file.hpp"
#include "runner/whole_file.hpp"

namespace lifeline::course {
namespace {

namespace fs = std::filesystem;

/// Held from reading the file to replacing it. It is a file of its own, which is never replaced.
class ProgressLock {
 public:
  explicit ProgressLock(const fs::path& folder) : file_(open_in(folder)) {
    using namespace std::chrono_literals;
    // A copy that was suspended while it held the lock must not freeze this one.
    const auto deadline = std::chrono::steady_clock::now() + 10s;
    while (flock(file_.number(), LOCK_EX | LOCK_NB) != 0) {
      if (errno != EWOULDBLOCK || std::chrono::steady_clock::now() > deadline) {
        throw std::system_error(errno, std::generic_category(), "cannot lock " + folder.string());
      }
      std::this_thread::sleep_for(2ms);
    }
  }
  ProgressLock(const ProgressLock&) = delete;
  ProgressLock& operator=(const ProgressLock&) = delete;
  ~ProgressLock() { flock(file_.number(), LOCK_UN); }  // A forked child may share the descriptor.

 private:
  static runner::Descriptor open_in(const fs::path& folder) {
    if (folder.empty()) throw std::runtime_error("set XDG_STATE_HOME to a folder for it");
    const std::string purpose = "cannot write in " + folder.string();
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) throw std::system_error(error, purpose);
    const fs::path lock = folder / "progress.lock";
    return {open(lock.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600), purpose.c_str()};
  }

  runner::Descriptor file_;
};

void write_progress(const fs::path& file, const Progress& progress) {
  runner::write_whole_file(file, format_progress(progress), 0600);
}

Progress read_progress(const fs::path& file) {
  if (std::error_code ignored; !file.has_parent_path() || !fs::exists(file, ignored)) return {};
  if (!std::ifstream(file) || !fs::is_regular_file(file))
    throw std::runtime_error("cannot read " + file.string());
  std::string text;
  try {
    text = runner::read_utf8_file(file);
  } catch (const std::runtime_error& error) {
    throw DamagedProgress(error.what());
  }
  return parse_progress(text, file);
}

/// Renames `file` to FILE.WORD-1, or the first such name that is free.
fs::path set_aside(const fs::path& file, std::string_view word) {
  for (int number = 1;; ++number) {
    fs::path aside = fmt::format("{}.{}-{}", file.string(), word, number);
    if (fs::exists(aside)) continue;
    fs::rename(file, aside);
    return aside;
  }
}

}  // namespace

bool Progress::has_finished(const std::string& scene) const {
  const auto found = scenes.find(scene);
  return found != scenes.end() && found->second.finished;
}

fs::path state_folder() {
  for (const auto& [variable, below] :
       {std::pair{"XDG_STATE_HOME", "lifeline"}, {"HOME", ".local/state/lifeline"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && fs::path(value).is_absolute()) return fs::path(value) / below;
  }
  return {};
}

ProgressStore::ProgressStore(fs::path folder) : folder_(std::move(folder)) { refresh(); }

void ProgressStore::refresh() {
  try {
    synchronise();
  } catch (const std::runtime_error& error) {
    say(fmt::format("Your progress is not being saved: {}.", error.what()));
  }
}

void ProgressStore::change(Change change) {
  change(progress_);
  unsaved_.push_back(std::move(change));
  refresh();
}

void ProgressStore::synchronise() {
  if (unsaved_.empty()) {
    try {
      progress_ = read_progress(file());  // It is only ever replaced whole, so this needs no lock.
      return;
    } catch (const DamagedProgress&) {  // NOLINT(bugprone-empty-catch): it is set aside below.
    }
  }
  const ProgressLock lock(folder_);
  const Progress saved = read_or_set_aside();
  progress_ = saved;
  for (const Change& change : unsaved_) change(progress_);
  if (progress_ != saved) write_progress(file(), progress_);
  unsaved_.clear();
}

Progress ProgressStore::read_or_set_aside() {
  try {
    return read_progress(file());
  } catch (const DamagedProgress& damage) {
    const fs::path aside = set_aside(file(), "damaged");
    say(fmt::format("Your progress file was damaged, and is set aside as {} ({}).", aside.string(),
                    damage.what()));
    // What this process had read of it is still good.
    if (progress_ != Progress{}) write_progress(file(), progress_);
    return progress_;
  }
}

fs::path ProgressStore::start_over() {
  const ProgressLock lock(folder_);
  progress_ = {};
  unsaved_.clear();
  return read_or_set_aside() == Progress{} ? fs::path() : set_aside(file(), "old");
}

ExerciseProgress ProgressStore::exercise(const std::string& id) const {
  const auto found = progress_.exercises.find(id);
  return found != progress_.exercises.end() ? found->second : ExerciseProgress{};
}

void ProgressStore::pass_exercise(const std::string& id) {
  change([id](Progress& progress) { progress.exercises[id].passed = true; });
}

void ProgressStore::use_hints(const std::string& id, std::size_t count) {
  change([id, count](Progress& progress) {
    std::size_t& hints = progress.exercises[id].hints;
    hints = std::max(hints, count);
  });
}

void ProgressStore::forget_exercise(const std::string& id) {
  change([id](Progress& progress) { progress.exercises.erase(id); });
}

std::vector<std::string> ProgressStore::take_messages() {
  const std::size_t taken = std::exchange(messages_taken_, messages_.size());
  return {messages_.begin() + static_cast<std::ptrdiff_t>(taken), messages_.end()};
}

void ProgressStore::say(const std::string& message) {
  std::string line = layout::printable(message);
  if (std::ranges::count(messages_, line) == 0) messages_.push_back(std::move(line));
}

}  // namespace lifeline::course
