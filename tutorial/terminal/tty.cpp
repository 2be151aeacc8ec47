#include "terminal/tty.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>

namespace lifeline::terminal {
namespace {

constexpr std::array kFatalSignals = {SIGHUP,  SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1,
                                      SIGUSR2, SIGILL, SIGABRT, SIGFPE,  SIGSEGV, SIGBUS,  SIGXCPU};

// Signal handlers need it, and use nothing else but system calls.
termios original_mode;

void write_all(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(STDOUT_FILENO, text.data(), text.size());
    if (written < 0 && errno != EINTR) return;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void take_over() {
  termios mode = original_mode;
  mode.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
  mode.c_cc[VMIN] = 1;
  mode.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &mode);
  write_all("\x1b[?1049h\x1b[?25l\x1b[?7l");  // The other screen, no cursor, no wrapping.
}

void put_back() {
  write_all("\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l");
  tcsetattr(STDIN_FILENO, TCSANOW, &original_mode);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

void on_fatal_signal(int signal) {
  put_back();
  handle(signal, SIG_DFL);
  raise(signal);
}

void on_suspend(int /*signal*/) {
  put_back();
  raise(SIGSTOP);
  take_over();
}

/// Those that ask for a new screen. They are let in only while we wait, so none is missed.
sigset_t redrawing_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGWINCH);
  sigaddset(&signals, SIGTSTP);
  return signals;
}

}  // namespace

bool Tty::is_available() {
  const char* kind = std::getenv("TERM");
  return isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0 &&
         (kind == nullptr || std::string_view(kind) != "dumb");
}

Tty::Tty() {
  tcgetattr(STDIN_FILENO, &original_mode);
  const sigset_t redrawing = redrawing_signals();
  sigprocmask(SIG_BLOCK, &redrawing, nullptr);
  for (const int signal : kFatalSignals) handle(signal, on_fatal_signal);
  handle(SIGTSTP, on_suspend);
  handle(SIGWINCH, [](int /*signal*/) {});
  take_over();
}

Tty::~Tty() {
  put_back();
  for (const int signal : kFatalSignals) handle(signal, SIG_DFL);
  handle(SIGTSTP, SIG_DFL);
  handle(SIGWINCH, SIG_DFL);
  const sigset_t redrawing = redrawing_signals();
  sigprocmask(SIG_UNBLOCK, &redrawing, nullptr);
}

Size Tty::size() {
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 || size.ws_row == 0) {
    return {80, 24};
  }
  return {size.ws_col, size.ws_row};
}

void Tty::draw(const Lines& lines) const {
  std::string screen;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    screen += fmt::format("\x1b[{};1H\x1b[2K{}", row + 1, lines[row].render(colour_));
  }
  write_all(screen);
}

std::optional<std::string> Tty::read(int alarm, std::optional<double> seconds) {
  sigset_t none;
  sigemptyset(&none);
  std::array<pollfd, 2> sources{{{STDIN_FILENO, POLLIN, 0}, {alarm, POLLIN, 0}}};
  const auto nanoseconds = static_cast<long>(seconds.value_or(0) * 1e9);
  const timespec longest{nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
  if (ppoll(sources.data(), sources.size(), seconds ? &longest : nullptr, &none) < 0) {
    return errno == EINTR ? std::optional<std::string>("") : std::nullopt;
  }
  if (sources.front().revents == 0) return "";
  std::array<char, 4096> bytes{};
  const ssize_t count = ::read(STDIN_FILENO, bytes.data(), bytes.size());
  if (count <= 0) return std::nullopt;
  return std::string(bytes.data(), static_cast<std::size_t>(count));
}

}  // namespace lifeline::terminal
