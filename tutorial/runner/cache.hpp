// Programs that have been compiled before, in the user's cache folder.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace lifeline::runner {

struct Built {
  std::filesystem::path executable;
  std::vector<std::filesystem::path> inputs;  ///< Every file that went into it.
  std::string warnings;
};

/// Where this user's cache is, or else a private folder among the temporary files. It exists.
std::filesystem::path cache_folder();

/// An empty folder in the cache that is removed with this variable.
class WorkFolder {
 public:
  WorkFolder();
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// The place of one way of building one program. Any number of processes may share it.
class CacheEntry {
 public:
  /// `key` has everything that decides the result, except the content of included files.
  explicit CacheEntry(const std::vector<std::string>& key);

  /// What was stored, if none of its inputs has changed since.
  [[nodiscard]] std::optional<Built> find() const;

  /// Moves the executable in. An input that has changed since `started` may or may not have gone
  /// into it, so `find` will not return it then.
  [[nodiscard]] Built store(Built built, std::filesystem::file_time_type started) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace lifeline::runner
