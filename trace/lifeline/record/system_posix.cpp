#include <cstdlib>

#include "lifeline/record/system.hpp"

namespace lifeline::record {

std::string setting(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::filesystem::path path_named(std::string_view name) { return name; }

std::string file_name_of(const std::filesystem::path& path) { return path.filename().string(); }

std::filesystem::path own_program() { return "/proc/self/exe"; }

void on_process_exit(void (*handler)(int status)) {
  static const auto kHandler = handler;
#ifdef __GLIBC__
  on_exit([](int status, void* /*unused*/) { kHandler(status & 0xFF); }, nullptr);
#else
  std::atexit([] { kHandler(-1); });
#endif
}

}  // namespace lifeline::record
