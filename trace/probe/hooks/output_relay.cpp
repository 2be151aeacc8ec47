// The relay is a copy of the program that the C library does not know about. It may not allocate or
// take a lock, so it makes nothing but system calls.
#include "probe/hooks/output_relay.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <tuple>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// All zeros at first, as mapped.
struct OutputRelay::Log {
  struct Header {
    std::uint32_t channel;
    std::uint32_t size;
  };

  std::atomic<std::uint64_t> requested;  // How often the program has asked the relay to catch up,
  std::atomic<std::uint64_t> answered;   // and the last of those requests that it has met.
  std::atomic<std::size_t> size;
  std::atomic<bool> is_full;
  std::array<char, std::size_t{16} << 20U> bytes;  // Each piece is a Header and its text.

  void append(std::size_t channel, std::string_view text) {
    const Header header{static_cast<std::uint32_t>(channel),
                        static_cast<std::uint32_t>(text.size())};
    if (sizeof header + text.size() > bytes.size() - size) is_full = true;
    if (is_full) return;
    std::memcpy(&bytes[size], &header, sizeof header);
    std::memcpy(&bytes[size + sizeof header], text.data(), text.size());
    size += sizeof header + text.size();
  }
};

namespace {

constexpr int kCatchUpSignal = SIGUSR1;

struct Channel {
  int reading = -1;
  int writing = -1;
  int target = -1;
};
using Channels = std::array<Channel, 2>;

/// A terminal of the same size as `target`, which passes its bytes on unchanged.
Channel open_terminal_channel(int target) {
  const int reading = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (reading < 0) return {};
  const int writing =
      unlockpt(reading) == 0 ? ioctl(reading, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;
  if (writing < 0) {
    close(reading);
    return {};
  }
  if (termios modes{}; tcgetattr(target, &modes) == 0) {
    modes.c_oflag &= ~static_cast<tcflag_t>(OPOST);
    tcsetattr(writing, TCSANOW, &modes);
  }
  if (winsize size{}; ioctl(target, TIOCGWINSZ, &size) == 0) ioctl(writing, TIOCSWINSZ, &size);
  return {reading, writing, target};
}

Channel open_channel(int target) {
  if (isatty(target) != 0) return open_terminal_channel(target);
  std::array<int, 2> ends{};
  return pipe2(ends.data(), O_CLOEXEC) == 0 ? Channel{ends[0], ends[1], target} : Channel{};
}

void close_descriptors(unsigned first, unsigned last) {
  if (first > last) return;
#ifdef SYS_close_range
  if (syscall(SYS_close_range, first, last, 0) == 0) return;
#endif
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  for (; first <= last && first < limit.rlim_cur; ++first) close(static_cast<int>(first));
}

/// A pipe that the relay held open would never tell its reader that the text has ended.
void close_all_but(const Channels& channels) {
  std::array kept{channels[0].reading, channels[0].target, channels[1].reading, channels[1].target};
  std::ranges::sort(kept);
  unsigned first = 0;
  for (const int descriptor : kept) {
    if (descriptor < 0) continue;
    if (descriptor > 0) close_descriptors(first, static_cast<unsigned>(descriptor) - 1);
    first = static_cast<unsigned>(descriptor) + 1;
  }
  close_descriptors(first, ~0U);
}

bool write_whole(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const long count = syscall(SYS_write, descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (pollfd room{descriptor, POLLOUT, 0}; errno != EAGAIN || poll(&room, 1, -1) < 0) {
      return false;
    }
  }
  return true;
}

/// Hands on what the channel holds, and stops after more than a pipe has room for. Returns whether
/// more can come.
bool hand_on(const Channel& channel, std::size_t index, OutputRelay::Log& log) {
  static std::array<char, std::size_t{64} << 10U> room;
  for (std::size_t total = 0; total < std::size_t{1} << 20U;) {
    const ssize_t count = read(channel.reading, room.data(), room.size());
    if (count <= 0) return count < 0 && errno == EAGAIN;
    const std::string_view text(room.data(), static_cast<std::size_t>(count));
    log.append(index, text);
    if (!write_whole(channel.target, text)) return false;
    total += text.size();
  }
  return true;
}

/// Every signal is blocked.
[[noreturn]] void run_relay(const Channels& channels, OutputRelay::Log& log) {
  close_all_but(channels);
  sigset_t awaited;
  sigemptyset(&awaited);
  sigaddset(&awaited, kCatchUpSignal);
  std::array<pollfd, 3> watched{{{channels[0].reading, POLLIN, 0},
                                 {channels[1].reading, POLLIN, 0},
                                 {signalfd(-1, &awaited, SFD_NONBLOCK), POLLIN, 0}}};
  for (const Channel& channel : channels) fcntl(channel.reading, F_SETFL, O_NONBLOCK);
  while (watched[0].fd >= 0 || watched[1].fd >= 0) {
    constexpr int kLongestWait = 100;  // Milliseconds. The program may lose its right to signal us.
    poll(watched.data(), watched.size(), kLongestWait);
    signalfd_siginfo signal{};
    std::ignore = read(watched[2].fd, &signal, sizeof signal);
    const std::uint64_t request = log.requested;
    for (const std::size_t index : {0U, 1U}) {
      if (watched[index].fd < 0 || hand_on(channels[index], index, log)) continue;
      close(channels[index].reading);
      close(channels[index].target);
      watched[index].fd = -1;
    }
    if (watched[0].fd >= 0 || watched[1].fd >= 0) log.answered = request;
  }
  _exit(0);
}

/// Like fork, but with no handlers run, and no signal to the parent when the process ends.
pid_t start_unseen_process(const Channels& channels, OutputRelay::Log& log) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const auto process = static_cast<pid_t>(syscall(SYS_clone, 0L, 0L, 0L, 0L, 0L));
  if (process == 0) run_relay(channels, log);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return process;
}

}  // namespace

std::unique_ptr<OutputRelay> OutputRelay::start(std::array<int, 2> targets) {
  void* shared = mmap(nullptr, sizeof(Log), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (shared == MAP_FAILED) return nullptr;
  auto relay = std::make_unique<OutputRelay>();
  relay->log_ = static_cast<Log*>(shared);
  Channels channels;
  bool are_open = true;
  for (const std::size_t index : {0U, 1U}) {
    if (targets[index] < 0) continue;
    channels[index] = open_channel(targets[index]);
    relay->inputs_[index] = channels[index].writing;
    are_open = are_open && channels[index].reading >= 0;
  }
  if (are_open) relay->process_ = start_unseen_process(channels, *relay->log_);
  for (const Channel& channel : channels) {
    if (channel.reading >= 0) close(channel.reading);
  }
  return relay->process_ > 0 ? std::move(relay) : nullptr;
}

OutputRelay::~OutputRelay() {
  close_inputs();
  if (log_ != nullptr) munmap(log_, sizeof(Log));
}

void OutputRelay::close_inputs() {
  for (int& input : inputs_) {
    if (input >= 0) close(input);
    input = -1;
  }
}

bool OutputRelay::catch_up() {
  const auto is_running = [this] {
    return syscall(SYS_wait4, process_, nullptr, WNOHANG | __WCLONE, nullptr) == 0;
  };
  if (!is_running()) return false;
  const std::uint64_t request = ++log_->requested;
  kill(process_, kCatchUpSignal);
  while (log_->answered < request) {
    if (!is_running()) return false;
    usleep(20);
  }
  return true;
}

std::optional<OutputRelay::Piece> OutputRelay::next_piece() {
  if (taken_ == log_->size) return std::nullopt;
  const auto header = load<Log::Header>(address_of(&log_->bytes[taken_]));
  const Piece piece{header.channel, {&log_->bytes[taken_ + sizeof header], header.size}};
  taken_ += sizeof header + header.size;
  return piece;
}

bool OutputRelay::has_dropped_text() const { return log_->is_full; }

int copy_out_of_the_way(int descriptor) {
  constexpr int kFirstDescriptor = 200;
  const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, kFirstDescriptor);
  return copy >= 0 ? copy : fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

}  // namespace lifeline::probe
