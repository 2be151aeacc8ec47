// The part of a trace file that is the same on every system that can map one.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstring>
#include <string_view>
#include <system_error>
#include <utility>

#include "lifeline/record/trace_file.hpp"

namespace lifeline::record {

/// The mapped part of a file.
struct FileWindow {
  char* bytes = nullptr;
  std::size_t start = 0;  // Offsets in the file.
  std::size_t end = 0;

  [[nodiscard]] char* at(std::size_t offset) const { return bytes + (offset - start); }
};

/// Copies lines into a shared mapping, which the kernel writes out whatever happens to us.
///
/// `File` is the system's open, empty file. A crash handler may call these:
///   map(from, end, window)  makes room up to `end` and maps at least from `from` on, or returns an
///                           error and leaves `window` alone. A full disk must fail here.
///   unmap(window)
///   cut_to(size)
/// It also has `on_crash`, as TraceFile describes it.
template <class File>
class MappedFile final : public TraceFile {
 public:
  template <class... Arguments>
  explicit MappedFile(Arguments&&... arguments) : file_(std::forward<Arguments>(arguments)...) {}

  ~MappedFile() override { trim(); }

  std::error_code append(std::string_view line) override {
    const std::size_t needed = line.size() + 1 + spare_;
    if (size_ + needed > window_.end) {
      if (const std::error_code error = make_room(needed)) return error;
    }
    copy_in(line);
    return {};
  }

  void trim() noexcept override {
    move_to({});
    reserve_ = 0;
    spare_ = 0;
    file_.cut_to(size_);
  }

  void end_with(std::string_view line) noexcept override {
    if (size_ + line.size() < window_.end || !make_room(line.size() + 1)) {
      // An interrupted `append` may have left a longer line here.
      std::memset(window_.at(size_), 0, window_.end - size_);
      copy_in(line);
    }
    trim();
  }

  void on_crash(void (*report)(int)) override { File::on_crash(report); }

 private:
  static constexpr std::size_t kFirstReserve = std::size_t{64} << 10U;
  static constexpr std::size_t kLargestReserve = std::size_t{4} << 20U;

  void move_to(FileWindow window) {
    const FileWindow old = std::exchange(window_, window);
    if (old.bytes != nullptr) File::unmap(old);
  }

  void copy_in(std::string_view line) {
    char* target = window_.at(size_);
    std::memcpy(target, line.data(), line.size());
    // memcpy may write in any order. The newline comes last, so a line that has one is whole.
    std::atomic_signal_fence(std::memory_order_release);
    target[line.size()] = '\n';
    size_ += line.size() + 1;
  }

  /// Reserves less and less ahead as the disk fills. On failure the old window stays.
  [[gnu::noinline]] std::error_code make_room(std::size_t needed) {
    FileWindow window;
    std::error_code error = file_.map(size_, size_ + needed + reserve_, window);
    while (error && reserve_ != 0) {
      reserve_ /= 4;
      error = file_.map(size_, size_ + needed + reserve_, window);
    }
    if (!error) move_to(window);
    if (spare_ != 0) reserve_ = std::clamp(reserve_ * 2, spare_, kLargestReserve);
    return error;
  }

  File file_;
  FileWindow window_;
  std::size_t size_ = 0;
  std::size_t reserve_ = kFirstReserve;
  std::size_t spare_ = 64;  // For `end_with`. Zero once the file has been trimmed.
};

}  // namespace lifeline::record
