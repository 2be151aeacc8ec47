#include "lifeline/record/trace_file.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <system_error>
#include <utility>

#ifdef __linux__
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace lifeline::record {
namespace {

[[noreturn]] void fail(int code, const std::string& what) {
  throw std::system_error(code, std::generic_category(), what);
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

FileHandle open_file(const std::string& path, const char* mode) {
  FileHandle file(std::fopen(path.c_str(), mode));
  if (!file) fail(errno, "cannot write " + path);
  return file;
}

/// Works anywhere, pipes included, at the price of a system call a line.
class FlushedFile final : public TraceFile {
 public:
  explicit FlushedFile(const std::string& path) : path_(path), file_(open_file(path, "wb")) {}

  void append(std::string_view line) override {
    std::fwrite(line.data(), 1, line.size(), file_.get());
    std::fputc('\n', file_.get());
    if (std::fflush(file_.get()) != 0) fail(errno, "cannot write " + path_);
  }

  void trim() noexcept override {}

 private:
  std::string path_;
  FileHandle file_;
};

#ifdef __linux__

/// Copies lines into a shared mapping, which the kernel writes out whatever happens to us.
class MappedFile final : public TraceFile {
 public:
  // "a" leaves the content alone until the lock shows that nobody else is writing it.
  explicit MappedFile(const std::string& path) : path_(path), file_(open_file(path, "a+be")) {
    if (flock(descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      fail(EBUSY, "another program is recording to " + path);
    }
    if (ftruncate(descriptor(), 0) != 0) fail(errno, "cannot write " + path);
  }

  ~MappedFile() override { trim(); }

  void append(std::string_view line) override {
    if (size_ + line.size() + 1 > window_end_) map_window(line.size() + 1);
    char* target = window_ + (size_ - window_start_);
    std::memcpy(target, line.data(), line.size());
    // memcpy may write in any order. The newline comes last, so a line that has one is whole.
    std::atomic_signal_fence(std::memory_order_release);
    target[line.size()] = '\n';
    size_ += line.size() + 1;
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

  void map_window(std::size_t needed) {
    unmap_window();
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t start = size_ / page * page;
    const std::size_t length = size_ - start + needed + reserve_;
    reserve_ = std::min(reserve_ * 2, kLargestReserve);

    // Claiming the blocks now makes a full disk an error here, and not a SIGBUS in memcpy.
    const auto offset = static_cast<off_t>(start);
    const int code = posix_fallocate(descriptor(), offset, static_cast<off_t>(length));
    if (code != 0) fail(code, "cannot write " + path_);
    void* window = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor(), offset);
    if (window == MAP_FAILED) fail(errno, "cannot map " + path_);
#ifdef MADV_POPULATE_WRITE
    madvise(window, length, MADV_POPULATE_WRITE);  // One call instead of a fault on every page.
#endif
    window_ = static_cast<char*>(window);
    window_start_ = start;
    window_end_ = start + length;
  }

  void unmap_window() {
    if (window_ != nullptr) munmap(std::exchange(window_, nullptr), window_end_ - window_start_);
    window_end_ = 0;
  }

  std::string path_;
  FileHandle file_;
  char* window_ = nullptr;
  std::size_t window_start_ = 0;  // Offsets in the file.
  std::size_t window_end_ = 0;
  std::size_t size_ = 0;
  std::size_t reserve_ = kFirstReserve;
};

#endif

}  // namespace

std::unique_ptr<TraceFile> open_trace_file(const std::string& path) {
#ifdef __linux__
  std::error_code ignored;
  if (!std::filesystem::is_other(path, ignored)) return std::make_unique<MappedFile>(path);
#endif
  return std::make_unique<FlushedFile>(path);
}

}  // namespace lifeline::record
