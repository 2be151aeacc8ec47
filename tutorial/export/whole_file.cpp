#include "export/whole_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <stdexcept>
#include <system_error>

namespace lifeline::exporting {
namespace {

namespace fs = std::filesystem;

std::error_code write_to(const fs::path& path, std::string_view content) {
  std::ofstream file(path, std::ios::binary);
  file.write(content.data(), static_cast<std::streamsize>(content.size()));
  if (file) file.close();
  return {file ? 0 : errno, std::generic_category()};
}

std::error_code replace(const fs::path& path, std::string_view content) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) return error;
  const fs::path draft = target.parent_path() / fmt::format(".lifeline-{}.part", getpid());
  error = write_to(draft, content);
  std::error_code ignored;
  if (const auto old = fs::status(target, ignored); fs::exists(old))
    fs::permissions(draft, old.permissions(), ignored);
  if (!error) fs::rename(draft, target, error);
  fs::remove(draft, ignored);
  return error;
}

}  // namespace

void write_whole_file(const fs::path& path, std::string_view content) {
  std::error_code error;
  error = fs::is_other(path, error) ? write_to(path, content) : replace(path, content);
  if (error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.message()));
  }
}

}  // namespace lifeline::exporting
