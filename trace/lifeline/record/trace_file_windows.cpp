#include <windows.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <utility>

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
  while (!bytes.empty()) {
    DWORD written = 0;
    if (WriteFile(file, bytes.data(), static_cast<DWORD>(bytes.size()), &written, nullptr) == 0) {
      return last_error();
    }
    bytes.remove_prefix(written);
  }
  return {};
}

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

class MappedFile final : public TraceFile {
 public:
  explicit MappedFile(Handle file) : file_(std::move(file)) {}

  ~MappedFile() override { trim(); }

  std::error_code append(std::string_view line) override {
    if (size_ + line.size() + 1 > window_end_) {
      if (const std::error_code error = map_window(line.size() + 1)) return error;
    }
    char* target = window_ + (size_ - window_start_);
    std::memcpy(target, line.data(), line.size());
    std::atomic_signal_fence(std::memory_order_release);
    target[line.size()] = '\n';
    size_ += line.size() + 1;
    return {};
  }

  void trim() noexcept override {
    unmap_window();
    reserve_ = 0;
    if (seek(size_)) SetEndOfFile(file_.get());
  }

 private:
  bool seek(std::uint64_t offset) {
    LARGE_INTEGER place{};
    place.QuadPart = static_cast<LONGLONG>(offset);
    return SetFilePointerEx(file_.get(), place, nullptr, FILE_BEGIN) != 0;
  }

  std::error_code map_window(std::size_t needed) {
    unmap_window();
    const std::uint64_t start = size_ / 65536 * 65536;
    const std::uint64_t end = size_ + needed + reserve_;
    reserve_ = std::min<std::size_t>(reserve_ * 2, 4 << 20);
    if (!seek(size_)) return last_error();
    if (const auto error = write_all(file_.get(), std::string(end - size_, '\0'))) return error;
    const Handle mapping(CreateFileMappingW(file_.get(), nullptr, PAGE_READWRITE, 0, 0, nullptr));
    if (!mapping) return last_error();
    void* window = MapViewOfFile(mapping.get(), FILE_MAP_WRITE, static_cast<DWORD>(start >> 32U),
                                 static_cast<DWORD>(start), end - start);
    if (window == nullptr) return last_error();
    window_ = static_cast<char*>(window);
    window_start_ = start;
    window_end_ = end;
    return {};
  }

  void unmap_window() {
    if (window_ != nullptr) UnmapViewOfFile(std::exchange(window_, nullptr));
    window_end_ = 0;
  }

  Handle file_;
  char* window_ = nullptr;
  std::uint64_t window_start_ = 0;
  std::uint64_t window_end_ = 0;
  std::uint64_t size_ = 0;
  std::size_t reserve_ = 65536;
};

}  // namespace

std::unique_ptr<TraceFile> open_trace_file(const std::string& path, std::error_code& error) {
  HANDLE opened = CreateFileW(path_named(path).c_str(), GENERIC_READ | GENERIC_WRITE,
                              FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, CREATE_ALWAYS,
                              FILE_ATTRIBUTE_NORMAL, nullptr);
  if (opened == INVALID_HANDLE_VALUE) {
    error = last_error();
    return nullptr;
  }
  if (GetFileType(opened) != FILE_TYPE_DISK) return std::make_unique<FlushedFile>(Handle(opened));
  return std::make_unique<MappedFile>(Handle(opened));
}

}  // namespace lifeline::record
