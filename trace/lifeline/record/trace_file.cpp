#include "lifeline/record/trace_file.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <system_error>
#include <tuple>
#include <utility>

#ifdef __linux__
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace lifeline::record {
namespace {

std::error_code last_error() { return {errno, std::generic_category()}; }

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

/// Works anywhere, pipes included, at the price of a system call a line.
class FlushedFile final : public TraceFile {
 public:
  explicit FlushedFile(FileHandle file) : file_(std::move(file)) {}

  std::error_code append(std::string_view line) override {
    std::fwrite(line.data(), 1, line.size(), file_.get());
    std::fputc('\n', file_.get());
    return std::fflush(file_.get()) == 0 ? std::error_code() : last_error();
  }

  void trim() noexcept override {}

 private:
  FileHandle file_;
};

#ifdef __linux__

/// Copies lines into a shared mapping, which the kernel writes out whatever happens to us.
class MappedFile final : public TraceFile {
 public:
  explicit MappedFile(FileHandle file) : file_(std::move(file)) {}

  ~MappedFile() override { trim(); }

  std::error_code append(std::string_view line) override {
    if (size_ + line.size() + 1 > window_end_) {
      if (const std::error_code error = map_window(line.size() + 1)) return error;
    }
    char* target = window_ + (size_ - window_start_);
    std::memcpy(target, line.data(), line.size());
    // memcpy may write in any order. The newline comes last, so a line that has one is whole.
    std::atomic_signal_fence(std::memory_order_release);
    target[line.size()] = '\n';
    size_ += line.size() + 1;
    return {};
  }

  void trim() noexcept override {
    unmap_window();
    reserve_ = 0;
    std::ignore = ftruncate(descriptor(), static_cast<off_t>(size_));
  }

 private:
  static constexpr std::size_t kFirstReserve = std::size_t{64} << 10U;
  static constexpr std::size_t kLargestReserve = std::size_t{4} << 20U;

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  std::error_code map_window(std::size_t needed) {
    unmap_window();
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t start = size_ / page * page;
    const std::size_t length = size_ - start + needed + reserve_;
    reserve_ = std::min(reserve_ * 2, kLargestReserve);

    // Claiming the blocks now makes a full disk an error here, and not a SIGBUS in memcpy.
    const auto offset = static_cast<off_t>(start);
    const int code = posix_fallocate(descriptor(), offset, static_cast<off_t>(length));
    if (code != 0) return {code, std::generic_category()};
    void* window = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor(), offset);
    if (window == MAP_FAILED) return last_error();
#ifdef MADV_POPULATE_WRITE
    madvise(window, length, MADV_POPULATE_WRITE);  // One call instead of a fault on every page.
#endif
    window_ = static_cast<char*>(window);
    window_start_ = start;
    window_end_ = start + length;
    return {};
  }

  void unmap_window() {
    if (window_ != nullptr) munmap(std::exchange(window_, nullptr), window_end_ - window_start_);
    window_end_ = 0;
  }

  FileHandle file_;
  char* window_ = nullptr;
  std::size_t window_start_ = 0;  // Offsets in the file.
  std::size_t window_end_ = 0;
  std::size_t size_ = 0;
  std::size_t reserve_ = kFirstReserve;
};

std::unique_ptr<TraceFile> open_mapped_file(const std::string& path, std::error_code& error) {
  // "a" leaves the content alone until the lock shows that nobody else is writing it.
  FileHandle file(std::fopen(path.c_str(), "a+be"));
  if (file && flock(fileno(file.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    error = std::make_error_code(std::errc::device_or_resource_busy);
    return nullptr;
  }
  if (file && ftruncate(fileno(file.get()), 0) == 0)
    return std::make_unique<MappedFile>(std::move(file));
  error = last_error();
  return nullptr;
}

#endif

}  // namespace

std::unique_ptr<TraceFile> open_trace_file(const std::string& path, std::error_code& error) {
#ifdef __linux__
  std::error_code ignored;
  if (!std::filesystem::is_other(path, ignored)) return open_mapped_file(path, error);
#endif
  FileHandle file(std::fopen(path.c_str(), "wb"));
  if (file) return std::make_unique<FlushedFile>(std::move(file));
  error = last_error();
  return nullptr;
}

}  // namespace lifeline::record
