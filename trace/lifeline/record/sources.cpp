#include "lifeline/record/sources.hpp"

#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/keep_errno.hpp"
#include "lifeline/record/no_cancellation.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/system.hpp"

namespace lifeline::record {
namespace {

namespace fs = std::filesystem;

struct Sources {
  std::mutex mutex;
  std::map<fs::path, std::uint64_t> numbers;
};

/// The lines that the program reports would point at the wrong code in such a file.
bool edited_since_build(const fs::path& path) {
  std::error_code error;
  const auto built = fs::last_write_time(own_program(), error);
  return !error && fs::last_write_time(path, error) > built;
}

std::optional<std::string> read_source(const fs::path& path) {
  constexpr std::uintmax_t kLargestSource = std::uintmax_t{4} << 20U;
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error || size > kLargestSource) return std::nullopt;
  // Programs with the probe are started by Lifeline beside copies of their own sources.
  if (attached_probe == nullptr && edited_since_build(path)) return std::nullopt;
  const NoCancellation no_cancellation;
  std::string text(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(text.data(), static_cast<std::streamsize>(size))) return std::nullopt;
  return text;
}

std::uint64_t look_up(const fs::path& path) {
  auto& sources = immortal<Sources>();
  const std::lock_guard lock(sources.mutex);
  const auto [entry, is_new] = sources.numbers.try_emplace(path, sources.numbers.size());
  if (is_new) {
    Event event = Event::late("source");
    event.number("file", entry->second).text("name", file_name_of(path));
    if (const auto text = read_source(path)) event.text("text", *text);
    event.write();
  }
  return entry->second;
}

constinit thread_local const char* last_path = nullptr;
constinit thread_local std::uint64_t last_number = 0;

}  // namespace

bool has_last_numbered(const char* path) { return path != nullptr && path == last_path; }

std::uint64_t source_number(const char* path) {
  if (path != last_path) {
    const KeepErrno keep;
    last_number = look_up(path_named(path).lexically_normal());
    last_path = path;
  }
  return last_number;
}

}  // namespace lifeline::record
