#include "runner/toolchain.hpp"

#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <sstream>

#include "replay/text_file.hpp"

namespace lifeline::runner {

namespace fs = std::filesystem;

std::optional<Language> language_of(const fs::path& file) {
  for (const char* extension : {".cpp", ".cc", ".cxx", ".c++"}) {
    if (has_extension(file, extension)) return Language::cpp;
  }
  for (const char* extension : {".pas", ".pp", ".dpr", ".lpr"}) {
    if (has_extension(file, extension)) return Language::pascal;
  }
  return std::nullopt;
}

bool has_extension(const fs::path& file, std::string_view extension) {
  return std::ranges::equal(file.extension().string(), extension,
                            [](unsigned char a, char b) { return std::tolower(a) == b; });
}

fs::path find_compiler(Language language) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/local/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path compiler = fs::path(folder) / (language == Language::cpp ? "g++" : "fpc");
    if (compiler.is_absolute() && access(compiler.c_str(), X_OK) == 0) return compiler;
  }
  throw MissingCompiler(language == Language::cpp
                            ? "Running C++ takes GCC, and there is no g++ on the PATH. On Debian: "
                              "sudo apt install g++"
                            : "Running Pascal takes Free Pascal, and there is no fpc on the PATH. "
                              "On Debian: sudo apt install fp-compiler");
}

fs::path share_folder() {
  const fs::path own = fs::read_symlink("/proc/self/exe").parent_path();
  for (fs::path folder = own;; folder = folder.parent_path()) {
    for (const char* name : {"share/lifeline", "lib/lifeline"}) {
      if (std::error_code error; fs::is_directory(folder / name / "lessons", error))
        return folder / name;
    }
    if (!folder.has_relative_path()) break;
  }
  throw std::runtime_error(
      "the lessons are missing: there is no lib/lifeline or share/lifeline in or above " +
      own.string() + ". Move the whole installation, or make a symbolic link to the command");
}

fs::path in_kit(std::string_view name) { return share_folder() / "trace" / name; }

std::vector<std::string> flags_in_kit(std::string_view name) {
  std::vector<std::string> flags = replay::split_lines(replay::read_text_file(in_kit(name)));
  std::erase(flags, "");
  return flags;
}

}  // namespace lifeline::runner
