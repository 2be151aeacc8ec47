#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <system_error>
#include <tuple>
#include <utility>

#ifdef __linux__
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

#include "lifeline/record/line.hpp"
#include "lifeline/record/mapped_file.hpp"
#include "lifeline/record/no_cancellation.hpp"
#include "lifeline/record/trace_file.hpp"

namespace lifeline::record {
namespace {

std::error_code last_error() { return {errno, std::generic_category()}; }

#ifndef __linux__

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

/// Works anywhere, pipes included, at the price of a system call a line.
class FlushedFile final : public TraceFile {
 public:
  explicit FlushedFile(FileHandle file) : file_(std::move(file)) {}

  std::error_code append(std::string_view line) override {
    const NoCancellation no_cancellation;
    std::fwrite(line.data(), 1, line.size(), file_.get());
    std::fputc('\n', file_.get());
    return std::fflush(file_.get()) == 0 ? std::error_code() : last_error();
  }

  void trim() noexcept override {}

 private:
  FileHandle file_;
};

#else

/// The device and the inode, as text.
std::string identity_of(const struct stat& status) {
  return std::to_string(status.st_dev) + ":" + std::to_string(status.st_ino);
}

/// Whether the file is this program's to write. The programs that it starts inherit
/// LIFELINE_TRACE and may outlive its lock, so they inherit word of this claim too.
bool claim(int descriptor, const struct stat& status) {
  if (S_ISCHR(status.st_mode)) return true;
  const std::string identity = identity_of(status);
  const char* taken = std::getenv("LIFELINE_TRACE_TAKEN");
  if (taken != nullptr && taken == identity) return false;
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return false;
  setenv("LIFELINE_TRACE_TAKEN", identity.c_str(), 1);
  return true;
}

void (*report_crash)(int) = nullptr;
pid_t reporting_process = 0;

void handle_crash(int signal) {
  if (getpid() == reporting_process) report_crash(signal);
  std::signal(signal, SIG_DFL);
  std::raise(signal);  // It arrives on return, so a core dump shows the place of the crash.
}

void watch_for_crashes(void (*report)(int)) {
  report_crash = report;
  reporting_process = getpid();
  // A stack that has overflowed has no room for the handler.
  alignas(16) static std::array<char, std::size_t{64} << 10U> room;
  if (stack_t stack{}; sigaltstack(nullptr, &stack) == 0 && stack.ss_flags == SS_DISABLE) {
    stack = {.ss_sp = room.data(), .ss_flags = 0, .ss_size = room.size()};
    sigaltstack(&stack, nullptr);
  }
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
    struct sigaction action{};
    if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = handle_crash;
    action.sa_flags = SA_ONSTACK;
    sigfillset(&action.sa_mask);
    sigaction(signal, &action, nullptr);
  }
}

/// Gives the file a number out of the way of the program's own. A program that was started without
/// a standard output would otherwise print into its trace.
int set_aside(int descriptor) {
  constexpr int kFirstDescriptor = 200;
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, kFirstDescriptor);
  if (moved < 0) return descriptor;
  close(descriptor);
  return moved;
}

/// The open trace file. The program may close this descriptor with the others that it inherited,
/// and may then open a file of its own under the same number.
class TraceDescriptor {
 public:
  TraceDescriptor(int number, const struct stat& status, const std::string& path)
      : number_(number), access_(fcntl(number, F_GETFL) & O_ACCMODE), status_(status) {
    // The program may change its folder, and a path like /dev/fd/3 ends with that descriptor.
    std::error_code error;
    path_ = std::filesystem::canonical(path, error);
    if (error) path_ = std::filesystem::absolute(path, error);
  }
  TraceDescriptor(const TraceDescriptor&) = delete;
  TraceDescriptor& operator=(const TraceDescriptor&) = delete;

  ~TraceDescriptor() {
    if (is_open()) close(number_);
  }

  /// Opens the file again if need be. Negative if that fails. Works in a signal handler.
  [[nodiscard]] int number() {
    if (!is_open()) number_ = reopen();
    return number_;
  }

 private:
  [[nodiscard]] bool is_trace(const struct stat& status) const {
    return status.st_dev == status_.st_dev && status.st_ino == status_.st_ino;
  }

  [[nodiscard]] bool is_open() const {
    struct stat status{};
    return fstat(number_, &status) == 0 && is_trace(status);
  }

  [[nodiscard]] int reopen() const {
    if (struct stat status{}; stat(path_.c_str(), &status) != 0 || !is_trace(status)) return -1;
    const NoCancellation no_cancellation;
    // Opening a pipe whose reader has left would otherwise wait for ever.
    const int opened = open(path_.c_str(), access_ | O_CLOEXEC | O_NONBLOCK);
    if (opened < 0) return -1;
    fcntl(opened, F_SETFL, 0);
    if (!S_ISCHR(status_.st_mode)) flock(opened, LOCK_EX | LOCK_NB);
    return set_aside(opened);
  }

  int number_;
  int access_;
  struct stat status_;
  std::string path_;
};

/// A pipe or a device, at the price of two system calls a line.
class StreamFile final : public TraceFile {
 public:
  StreamFile(int descriptor, const struct stat& status, const std::string& path)
      : descriptor_(descriptor, status, path) {}

  std::error_code append(std::string_view line) override {
    const int descriptor = descriptor_.number();
    Line whole;
    whole.end_at(put(put(whole.room_for(line.size() + 1), line), "\n"));
    for (std::string_view rest = whole.text(); !rest.empty();) {
      // The C library's `write` is a cancellation point, and the probe takes it for output.
      const long count = syscall(SYS_write, descriptor, rest.data(), rest.size());
      if (count < 0 && errno != EINTR) return last_error();
      if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
    }
    return {};
  }

  void trim() noexcept override {}

 private:
  TraceDescriptor descriptor_;
};

/// What MappedFile needs.
class LinuxFile {
 public:
  LinuxFile(int descriptor, const struct stat& status, const std::string& path)
      : descriptor_(descriptor, status, path) {}

  std::error_code map(std::size_t from, std::size_t end, FileWindow& window) {
    const NoCancellation no_cancellation;
    const int descriptor = descriptor_.number();
    if (descriptor < 0) return std::make_error_code(std::errc::bad_file_descriptor);
    // The kernel's work on pages is much of an event's cost, so a long trace asks for huge ones.
    constexpr std::size_t kHugePage = std::size_t{2} << 20U;
    const bool is_huge = end - from >= kHugePage;
    const std::size_t page = is_huge ? kHugePage : static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    if (is_huge) end = (end + page - 1) / page * page;
    // Asking for more than the limit would raise SIGXFSZ.
    if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && end > limit.rlim_cur) {
      return std::make_error_code(std::errc::file_too_large);
    }
    const std::size_t start = from / page * page;
    const std::size_t length = end - start;

    // Claiming the blocks now makes a full disk an error here, and not a SIGBUS in memcpy.
    const auto offset = static_cast<off_t>(start);
    int code = EINTR;
    while (code == EINTR) code = posix_fallocate(descriptor, offset, static_cast<off_t>(length));
    if (code != 0) return {code, std::generic_category()};
    void* bytes = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, offset);
    if (bytes == MAP_FAILED) return last_error();
    const FileWindow mapped{static_cast<char*>(bytes), start, end};
    if (is_huge) madvise(bytes, length, MADV_HUGEPAGE);
#ifdef MADV_POPULATE_WRITE
    // One call instead of a fault on every page. EFAULT stands for a SIGBUS, as from a file system
    // that copies on write and so cannot keep the promise above.
    if (madvise(bytes, length, MADV_POPULATE_WRITE) != 0 && errno == EFAULT) {
      unmap(mapped);
      return std::make_error_code(std::errc::no_space_on_device);
    }
#endif
    window = mapped;
    return {};
  }

  static void unmap(FileWindow window) { munmap(window.bytes, window.end - window.start); }

  void cut_to(std::size_t size) {
    std::ignore = ftruncate(descriptor_.number(), static_cast<off_t>(size));
  }

  static void on_crash(void (*report)(int)) { watch_for_crashes(report); }

 private:
  TraceDescriptor descriptor_;
};

std::unique_ptr<TraceFile> open_on_linux(const std::string& path, std::error_code& error) {
  std::error_code ignored;
  const bool is_stream = std::filesystem::is_other(path, ignored);
  // The content is left alone until the claim shows that it is nobody else's.
  const int opened =
      open(path.c_str(), (is_stream ? O_WRONLY : O_RDWR) | O_CREAT | O_CLOEXEC, 0666);
  if (opened < 0) {
    error = last_error();
    return nullptr;
  }
  const int descriptor = set_aside(opened);
  if (struct stat status{}; fstat(descriptor, &status) == 0) {
    if (!claim(descriptor, status)) {
      errno = EBUSY;
    } else if (is_stream) {
      return std::make_unique<StreamFile>(descriptor, status, path);
    } else if (ftruncate(descriptor, 0) == 0) {
      return std::make_unique<MappedFile<LinuxFile> >(descriptor, status, path);
    }
  }
  error = last_error();
  close(descriptor);
  return nullptr;
}

#endif

}  // namespace

std::unique_ptr<TraceFile> open_trace_file(const std::string& path, std::error_code& error) {
#ifdef __linux__
  return open_on_linux(path, error);
#else
  FileHandle file(std::fopen(path.c_str(), "wb"));
  if (file) return std::make_unique<FlushedFile>(std::move(file));
  error = last_error();
  return nullptr;
#endif
}

}  // namespace lifeline::record
