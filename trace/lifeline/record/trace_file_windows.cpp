#include <windows.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

#include "lifeline/record/mapped_file.hpp"
#include "lifeline/record/system.hpp"
#include "lifeline/record/trace_file.hpp"

namespace lifeline::record {
namespace {

struct CloseSystemHandle {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseSystemHandle>;

std::error_code last_error() {
  const DWORD code = GetLastError();
  if (code == ERROR_SHARING_VIOLATION) return make_error_code(std::errc::device_or_resource_busy);
  return {static_cast<int>(code), std::system_category()};
}

std::error_code write_all(HANDLE file, std::string_view bytes) {
  for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
    const auto size = static_cast<DWORD>(bytes.size());
    if (!WriteFile(file, bytes.data(), size, &written, nullptr)) return last_error();
  }
  return {};
}

/// For a pipe or a console, at the price of a system call a line.
class FlushedFile final : public TraceFile {
 public:
  explicit FlushedFile(Handle file) : file_(std::move(file)) {}

  std::error_code append(std::string_view line) override {
    return write_all(file_.get(), std::string(line) + '\n');
  }

  void trim() noexcept override {}

 private:
  Handle file_;
};

/// The programs that this one starts inherit LIFELINE_TRACE and may outlive its hold on the file,
/// so they inherit word of this claim too.
bool claim(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION status{};
  if (!GetFileInformationByHandle(file, &status)) return true;
  const std::string identity = std::to_string(status.dwVolumeSerialNumber) + ":" +
                               std::to_string(status.nFileIndexHigh) + ":" +
                               std::to_string(status.nFileIndexLow);
  if (setting("LIFELINE_TRACE_TAKEN") == identity) return false;
  _putenv_s("LIFELINE_TRACE_TAKEN", identity.c_str());
  return true;
}

/// A trace names a crash by Linux's number of the signal.
enum Crash : std::uint8_t {
  other = 0,
  sigill = 4,
  sigabrt = 6,
  sigbus = 7,
  sigfpe = 8,
  sigsegv = 11
};

Crash crash_of(DWORD exception) {
  switch (exception) {
    case EXCEPTION_ACCESS_VIOLATION:
    case EXCEPTION_STACK_OVERFLOW: return sigsegv;
    case EXCEPTION_ILLEGAL_INSTRUCTION: return sigill;
    case EXCEPTION_IN_PAGE_ERROR: return sigbus;
    case EXCEPTION_INT_DIVIDE_BY_ZERO:
    case EXCEPTION_INT_OVERFLOW: return sigfpe;
    default: return other;
  }
}

void (*report_crash)(int) = nullptr;
LPTOP_LEVEL_EXCEPTION_FILTER earlier_filter = nullptr;

LONG WINAPI handle_crash(EXCEPTION_POINTERS* exception) {
  // The C runtime's filter runs the program's signal handlers.
  const LONG verdict =
      earlier_filter != nullptr ? earlier_filter(exception) : EXCEPTION_CONTINUE_SEARCH;
  const Crash crash = crash_of(exception->ExceptionRecord->ExceptionCode);
  if (verdict != EXCEPTION_CONTINUE_EXECUTION && crash != other) report_crash(crash);
  return verdict;
}

void handle_abort(int signal) {
  report_crash(sigabrt);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// What MappedFile needs.
class WindowsFile {
 public:
  explicit WindowsFile(Handle file) : file_(std::move(file)) {}

  std::error_code map(std::size_t from, std::size_t end, FileWindow& window) const {
    if (const std::error_code error = fill_up_to(end)) return error;
    const Handle mapping(CreateFileMappingW(file_.get(), nullptr, PAGE_READWRITE, 0, 0, nullptr));
    if (!mapping) return last_error();
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    const std::size_t start = from - from % system.dwAllocationGranularity;
    void* bytes = MapViewOfFile(mapping.get(), FILE_MAP_WRITE,
                                static_cast<DWORD>(std::uint64_t{start} >> 32U),
                                static_cast<DWORD>(start), end - start);
    if (bytes == nullptr) return last_error();
    window = {static_cast<char*>(bytes), start, end};
    return {};
  }

  static void unmap(FileWindow window) { UnmapViewOfFile(window.bytes); }

  void cut_to(std::size_t size) const {
    LARGE_INTEGER place{};
    place.QuadPart = static_cast<LONGLONG>(size);
    if (SetFilePointerEx(file_.get(), place, nullptr, FILE_BEGIN)) SetEndOfFile(file_.get());
  }

  static void on_crash(void (*report)(int)) {
    report_crash = report;
    ULONG room = 64U << 10U;  // For the handler, after this thread's stack has overflowed.
    SetThreadStackGuarantee(&room);
    earlier_filter = SetUnhandledExceptionFilter(handle_crash);
    const auto programs_handler = std::signal(SIGABRT, handle_abort);
    if (programs_handler != SIG_DFL) std::signal(SIGABRT, programs_handler);
  }

 private:
  /// Writing the zeros makes a full disk an error here, and not a fault in memcpy.
  [[nodiscard]] std::error_code fill_up_to(std::size_t end) const {
    static std::array<char, std::size_t{64} << 10U> zeros;
    LARGE_INTEGER length{};
    if (!SetFilePointerEx(file_.get(), {}, &length, FILE_END)) return last_error();
    for (auto size = static_cast<std::size_t>(length.QuadPart); size < end; size += zeros.size()) {
      const std::string_view part(zeros.data(), std::min(zeros.size(), end - size));
      if (const std::error_code error = write_all(file_.get(), part)) return error;
    }
    return {};
  }

  Handle file_;
};

}  // namespace

std::unique_ptr<TraceFile> open_trace_file(const std::string& path, std::error_code& error) {
  // Not sharing it for writing is the lock. The content stays until the claim is made.
  HANDLE opened = CreateFileW(path_named(path).c_str(), GENERIC_READ | GENERIC_WRITE,
                              FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, OPEN_ALWAYS,
                              FILE_ATTRIBUTE_NORMAL, nullptr);
  if (opened == INVALID_HANDLE_VALUE) {
    error = last_error();
    return nullptr;
  }
  Handle file(opened);
  if (GetFileType(opened) != FILE_TYPE_DISK) return std::make_unique<FlushedFile>(std::move(file));
  if (!claim(opened)) {
    error = make_error_code(std::errc::device_or_resource_busy);
    return nullptr;
  }
  if (SetEndOfFile(opened)) return std::make_unique<MappedFile<WindowsFile>>(std::move(file));
  error = last_error();
  return nullptr;
}

}  // namespace lifeline::record
