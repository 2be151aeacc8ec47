#include "practice/workbook.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include "course/lesson_file.hpp"
#include "replay/text_file.hpp"
#include "runner/descriptor.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::practice {
namespace {

namespace fs = std::filesystem;

/// A link counts, even one that leads nowhere.
bool is_taken(const fs::path& name) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(name, ignored));
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw std::system_error(error, "cannot make the folder " + folder.string());
}

/// Does nothing if the name is taken, even by someone who is a moment quicker.
void copy_starter(const Exercise& exercise, const fs::path& file) {
  const std::string text = starter_text(exercise);
  const std::string purpose = "cannot write " + file.string();
  const int number = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (number < 0 && errno == EEXIST) return;
  const runner::Descriptor copy(number, purpose.c_str());
  errno = ENOSPC;  // What a short write means.
  if (write(number, text.data(), text.size()) == std::ssize(text)) return;
  const int cause = errno;
  unlink(file.c_str());  // Half a starter would pass for the learner's work.
  throw std::system_error(cause, std::generic_category(), purpose);
}

/// Returns false if `to` is taken.
bool move_without_replacing(const fs::path& from, const fs::path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
  if (is_taken(to)) return false;
  // Some network and shared folders do not know the flag.
  if (std::rename(from.c_str(), to.c_str()) == 0) return true;
  throw std::system_error(errno, std::generic_category(), "cannot keep a copy of " + from.string());
}

fs::path file_for(const Exercise& exercise, const fs::path& folder) {
  const fs::path extension = exercise.starter.extension();
  fs::path usual = folder / exercise.folder.filename() += extension;
  if (is_taken(usual)) return usual;
  std::vector<fs::path> renamed;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path& file = entry.path();
    const fs::path stem = file.stem();
    if (runner::language_of(file) == runner::language_of(usual) && stem != exercise.id &&
        course::lesson_id(stem) == exercise.id)
      renamed.push_back(file);
  }
  return renamed.empty() ? usual : std::ranges::min(renamed);
}

}  // namespace

std::string text_or_nothing(const fs::path& file) {
  try {
    return fs::is_regular_file(file) ? replay::read_text_file(file) : "";
  } catch (const std::runtime_error&) {
    return {};
  }
}

Workbook::Workbook(std::vector<Exercise> exercises, fs::path folder)
    : exercises_(std::move(exercises)), folder_(std::move(folder)) {
  make_folder(folder_);
  for (const Exercise& exercise : exercises_)
    copy_starter(exercise, files_.emplace_back(file_for(exercise, folder_)));
}

std::size_t Workbook::find(std::string_view name) const {
  const std::string id = course::lesson_id(fs::path(name).stem());
  const std::string_view number = name.substr(name.starts_with('0') ? 1 : 0);
  for (std::size_t index = 0; index < exercises_.size(); ++index) {
    if (exercises_[index].id == id || std::to_string(index + 1) == number) return index;
  }
  throw std::runtime_error(
      fmt::format("there is no exercise \"{}\": give a number from 1 to {}, or a name like {}",
                  name, exercises_.size(), exercises_.front().id));
}

bool Workbook::is_untouched(std::size_t index) const {
  return replay::split_lines(text_or_nothing(files_[index])) ==
         replay::split_lines(starter_text(exercises_[index]));
}

fs::path Workbook::reset(std::size_t index) const {
  const fs::path& file = files_[index];
  fs::path kept;
  if (is_taken(file) && !is_untouched(index)) {
    for (int copy = 1; kept.empty() || !move_without_replacing(file, kept); ++copy) {
      kept = folder_ /
             fmt::format("{}.kept-{}{}", file.stem().string(), copy, file.extension().string());
    }
  }
  make_folder(folder_);
  copy_starter(exercises_[index], file);
  return kept;
}

}  // namespace lifeline::practice
