#include "runner/cache.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "replay/text_file.hpp"

namespace lifeline::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kKeptPrograms = 128;

std::string digest(std::string_view bytes) {
  return fmt::format("{:016x}", std::hash<std::string_view>()(bytes));
}

/// Empty for a file that cannot be read.
std::string content_of(const fs::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

/// The executable is named after what went into it, so no stale one can be taken for it.
std::string name_for(const std::vector<fs::path>& inputs) {
  std::string digests;
  for (const fs::path& input : inputs) digests += digest(content_of(input));
  return digest(digests);
}

void replace_file(const fs::path& file, std::string_view text, const fs::path& work) {
  std::ofstream(work / "part", std::ios::binary) << text;
  fs::rename(work / "part", file);
}

/// Removes all but the `kept` entries of `folder` that were last used.
void prune(const fs::path& folder, std::size_t kept) {
  std::error_code ignored;  // Another process may be pruning too.
  std::vector<std::pair<fs::file_time_type, fs::path>> entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    entries.emplace_back(entry.last_write_time(ignored), entry.path());
  }
  std::ranges::sort(entries, std::greater());
  for (std::size_t i = kept; i < entries.size(); ++i) fs::remove_all(entries[i].second, ignored);
}

bool is_ours(const fs::path& folder) {
  std::error_code ignored;
  fs::create_directories(folder.parent_path(), ignored);
  mkdir(folder.c_str(), S_IRWXU);
  struct stat status{};
  return lstat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
         status.st_uid == geteuid() && access(folder.c_str(), W_OK) == 0;
}

}  // namespace

fs::path cache_folder() {
  for (const auto& [variable, below] :
       {std::pair{"XDG_CACHE_HOME", "lifeline"}, {"HOME", ".cache/lifeline"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value == '/' && is_ours(fs::path(value) / below))
      return fs::path(value) / below;
  }
  fs::path spare = fs::temp_directory_path() / fmt::format("lifeline-{}", geteuid());
  if (is_ours(spare)) return spare;
  throw std::runtime_error("there is no folder to compile in: set XDG_CACHE_HOME to one");
}

WorkFolder::WorkFolder() {
  const fs::path all = cache_folder() / "work";
  fs::create_directories(all);
  prune(all, kKeptPrograms);  // Those of processes that were killed.
  std::string pattern = all / "XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot write in " + all.string());
  }
  path_ = pattern;
}

WorkFolder::~WorkFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

CacheEntry::CacheEntry(const std::vector<std::string>& key)
    : folder_(cache_folder() / "programs" /
              digest(fmt::to_string(fmt::join(key, std::string_view("\0", 1))))) {}

std::optional<Built> CacheEntry::find() const {
  Built built;
  for (const std::string& line : replay::split_lines(content_of(folder_ / "inputs")))
    built.inputs.emplace_back(line);
  built.executable = folder_ / name_for(built.inputs);
  std::error_code error;
  if (!fs::exists(built.executable, error)) return std::nullopt;
  fs::last_write_time(folder_, fs::file_time_type::clock::now(), error);
  built.warnings = content_of(folder_ / "warnings");
  return built;
}

Built CacheEntry::store(Built built, fs::file_time_type started) const {
  const fs::path work = built.executable.parent_path();
  std::string name = name_for(built.inputs);
  std::string inputs;
  for (const fs::path& input : built.inputs) {
    inputs += input.string() + '\n';
    std::error_code error;
    const fs::file_time_type written = fs::last_write_time(input, error);
    if (error || (written >= started && written <= fs::file_time_type::clock::now()))
      name = "unsure";
  }
  fs::create_directories(folder_);
  prune(folder_, 8);
  fs::rename(std::exchange(built.executable, folder_ / name), folder_ / name);
  replace_file(folder_ / "warnings", built.warnings, work);
  replace_file(folder_ / "inputs", inputs, work);
  prune(folder_.parent_path(), kKeptPrograms);
  return built;
}

}  // namespace lifeline::runner
