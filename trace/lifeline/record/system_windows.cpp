#include "lifeline/record/system_windows.hpp"

#include <windows.h>

#include <cstdlib>

#include "lifeline/record/keep_errno.hpp"
#include "lifeline/record/system.hpp"

namespace lifeline::record {
namespace {

/// The most characters in a path, and in an environment variable.
constexpr DWORD kLongestText = 32'768;

/// Empty if `flags` ask for errors and the text is not in that code page.
std::wstring decode(std::string_view text, UINT code_page, DWORD flags) {
  std::wstring wide(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  const int length = MultiByteToWideChar(code_page, flags, text.data(), size, wide.data(), size);
  wide.resize(static_cast<std::size_t>(length));
  return wide;
}

std::string to_utf8(std::wstring_view wide) {
  std::string text(3 * wide.size(), '\0');
  const int length =
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                          static_cast<int>(text.size()), nullptr, nullptr);
  text.resize(static_cast<std::size_t>(length));
  return text;
}

}  // namespace

// Not getenv, which turns what the system's code page lacks into question marks.
std::string setting(const char* name) {
  std::wstring value(kLongestText, L'\0');
  value.resize(GetEnvironmentVariableW(path_named(name).c_str(), value.data(), kLongestText));
  return to_utf8(value);
}

// A compiler that runs on Windows may spell __FILE__ in the system's code page.
std::filesystem::path path_named(std::string_view name) {
  const std::wstring wide = decode(name, CP_UTF8, MB_ERR_INVALID_CHARS);
  return wide.empty() ? decode(name, CP_ACP, 0) : wide;
}

std::string file_name_of(const std::filesystem::path& path) {
  return to_utf8(path.filename().native());
}

std::filesystem::path own_program() {
  std::wstring name(kLongestText, L'\0');
  name.resize(GetModuleFileNameW(nullptr, name.data(), kLongestText));
  return name;
}

void on_process_exit(void (*handler)(int status)) {
  static const auto kHandler = handler;
  std::atexit([] { kHandler(exit_status); });
}

KeepSystemError::KeepSystemError() : saved_(GetLastError()) {}

KeepSystemError::~KeepSystemError() { SetLastError(saved_); }

}  // namespace lifeline::record
