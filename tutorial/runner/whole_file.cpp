#include "runner/whole_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "runner/descriptor.hpp"

namespace lifeline::runner {
namespace {

namespace fs = std::filesystem;

void expect_success(ssize_t result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
}

void write_all(const Descriptor& file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(file.number(), content.data(), content.size());
    if (written < 0 && errno == EINTR) continue;
    expect_success(written);
    content.remove_prefix(static_cast<std::size_t>(written));
  }
}

/// The file that writing to `path` would reach, even if it is not there yet.
fs::path end_of_links(const fs::path& path) {
  const fs::path target = fs::weakly_canonical(fs::absolute(path));  // Throws for a ring of links.
  return fs::is_symlink(target) ? end_of_links(target.parent_path() / fs::read_symlink(target))
                                : target;
}

/// Where the file system allows it the draft has no name until it is whole, so a killed process
/// leaves nothing behind.
void write_draft(const fs::path& draft, std::string_view content, mode_t mode) {
  const int nameless = open(draft.parent_path().c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
  const Descriptor file(
      nameless >= 0 ? nameless : open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode),
      "");
  write_all(file, content);
  expect_success(fsync(file.number()));
  if (nameless >= 0)
    expect_success(
        linkat(AT_FDCWD, file.path().c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW));
}

void replace_whole(const fs::path& target, std::string_view content, mode_t mode) {
  const fs::file_status old = fs::status(target);
  if (fs::exists(old)) expect_success(access(target.c_str(), W_OK));  // A rename would not ask.
  const fs::path draft = target.parent_path() / fmt::format(".lifeline-{}.part", gettid());
  std::error_code ignored;
  fs::remove(draft, ignored);
  try {
    write_draft(draft, content, mode);
    if (fs::exists(old)) fs::permissions(draft, old.permissions(), ignored);
    fs::rename(draft, target);
  } catch (const std::system_error&) {
    fs::remove(draft, ignored);
    throw;
  }
}

}  // namespace

void write_whole_file(const fs::path& path, std::string_view content, mode_t mode) {
  try {
    if (fs::is_other(path)) {
      write_all(Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC), ""), content);
    } else {
      replace_whole(end_of_links(path), content, mode);
    }
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot write " + path.string());
  }
}

}  // namespace lifeline::runner
