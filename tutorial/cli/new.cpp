#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <iostream>
#include <stdexcept>

#include "cli/shell_word.hpp"
#include "cli/verbs.hpp"
#include "layout/text.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::cli {
namespace {

namespace fs = std::filesystem;

/// It must pass on a command line for a lesson, and not for a file or an option.
bool is_lesson_id(const std::string& id) {
  const auto is_allowed = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '-' || byte == '_' || byte >= 0x80;
  };
  return !id.empty() && id.front() != '-' && std::ranges::all_of(id, is_allowed) &&
         layout::printable(id) == id;
}

void copy_template(const fs::path& folder) {
  fs::create_directories(folder);
  for (const fs::directory_entry& file :
       fs::directory_iterator(runner::share_folder() / "template")) {
    const fs::path copy = folder / file.path().filename();
    fs::copy_file(file, copy);  // Refuses to overwrite.
    fs::permissions(copy, fs::perms::owner_write, fs::perm_options::add);
  }
}

}  // namespace

Outcome new_lesson(const Request& request) {
  const std::string given = request.source();
  const fs::path folder = given.empty() ? fs::path() : course::plain_folder(given);
  const std::string id = course::lesson_id(folder);
  if (!is_lesson_id(id)) {
    throw std::runtime_error(fmt::format(
        "the folder's name becomes the lesson's id, and \"{}\" cannot be one: start with a letter "
        "or a digit and go on with those, - and _, like my-lesson",
        folder.filename().string()));
  }
  try {
    if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
      throw std::runtime_error(
          given + " is already there, and is left as it is: name a new or empty folder");
    }
    copy_template(folder);
  } catch (const fs::filesystem_error& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", given, error.code().message()));
  }
  std::cout << fmt::format(
      "Wrote the lesson \"{0}\". Its text is in {1}.\n\n"
      "  lifeline view {0} --lessons {2}     shows it, and follows each save\n"
      "  lifeline check {0} --lessons {2}    names each mistake\n",
      id, layout::printable((fs::path(given) / "lesson.md").string()), shell_word(given));
  return Outcome::success;
}

}  // namespace lifeline::cli
