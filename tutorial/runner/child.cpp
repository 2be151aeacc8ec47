// Between us and the program stands a keeper process. It adopts the program's orphans, holds them
// all to the limits, and is still there to end them if we are killed.
//
// Neither of the two may allocate: at the fork, another of our threads may hold the heap's lock.
#include "runner/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <memory>
#include <tuple>

#include "runner/family.hpp"

namespace lifeline::runner {
namespace {

using replay::Ending;

/// In memory that the three processes share.
struct Report {
  Ending ending;
  int error = 0;  // Why the program could not be started.
};

char* pointer_to(const std::string& text) { return const_cast<char*>(text.c_str()); }

/// The pointers are into `settings` and our own environment.
std::vector<char*> environment_with(const std::vector<std::string>& settings) {
  std::vector<char*> entries(settings.size());
  std::ranges::transform(settings, entries.begin(), pointer_to);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name(*entry, std::strcspn(*entry, "=") + 1);
    const auto sets_it = [name](const std::string& setting) { return setting.starts_with(name); };
    if (std::ranges::none_of(settings, sets_it)) entries.push_back(*entry);
  }
  entries.push_back(nullptr);
  return entries;
}

/// What `execve` takes.
struct ExecLists {
  explicit ExecLists(const Launch& launch)
      : arguments(launch.command.size() + 1), environment(environment_with(launch.environment)) {
    std::ranges::transform(launch.command, arguments.begin(), pointer_to);
  }

  std::vector<char*> arguments;
  std::vector<char*> environment;
};

/// Where one of the program's streams goes if nobody wants it: a pipe that the keeper empties. The
/// probe knows output by the file that it goes to, so /dev/null would not do. The program may open
/// that itself.
struct Sink {
  int reading = -1;
  int writing = -1;
};
using Sinks = std::array<Sink, 2>;  // For stdout and stderr.

bool open_sinks(Sinks& sinks) {
  for (Sink& sink : sinks) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) return false;
    // If we were started without standard streams, the pipe may have taken their numbers.
    sink = {fcntl(ends[0], F_DUPFD_CLOEXEC, 3), fcntl(ends[1], F_DUPFD_CLOEXEC, 3)};
    for (const int end : ends) close(end);
    if (sink.reading < 0 || sink.writing < 0) return false;
  }
  return true;
}

[[noreturn]] void become_program(const Launch& launch, const ExecLists& lists, const Sinks& sinks,
                                 Report& report) {
  setpgid(0, 0);  // So that it cannot end its keeper by signalling its own group.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  dup2(launch.input >= 0 ? launch.input : nowhere, STDIN_FILENO);
  dup2(launch.output >= 0 ? launch.output : sinks[0].writing, STDOUT_FILENO);
  dup2(launch.output >= 0 ? launch.output : sinks[1].writing, STDERR_FILENO);
  if (chdir(launch.folder.c_str()) == 0)
    execve(lists.arguments.front(), lists.arguments.data(), lists.environment.data());
  report.error = errno;
  _exit(127);
}

std::uint64_t size_of(int file) {
  struct stat status{};
  return fstat(file, &status) == 0 ? static_cast<std::uint64_t>(status.st_size) : 0;
}

bool is_over_memory(const Launch& launch) {
  return memory_of_descendants() + size_of(launch.trace) + size_of(launch.output) > launch.memory;
}

/// Recording slows a program down, and a long one should not pay for that with its end.
Seconds time_allowed(const Launch& launch) {
  constexpr double kBytesForASecond = 2 << 20;
  const Seconds earned(static_cast<double>(size_of(launch.trace)) / kBytesForASecond);
  return launch.timeout + std::min(earned, launch.overtime);
}

/// Empties the sinks until a signal comes, or for 20 ms. Returns the signal, or zero.
int wait_for_signal(int signals, const Sinks& sinks) {
  using std::chrono::steady_clock;
  const auto end = steady_clock::now() + std::chrono::milliseconds(20);
  std::array<pollfd, 3> watched{
      {{signals, POLLIN, 0}, {sinks[0].reading, POLLIN, 0}, {sinks[1].reading, POLLIN, 0}}};
  for (auto now = steady_clock::now(); now < end; now = steady_clock::now()) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(end - now);
    if (poll(watched.data(), watched.size(), static_cast<int>(left.count())) <= 0) continue;
    if (signalfd_siginfo info{}; watched[0].revents != 0 && read(signals, &info, sizeof info) > 0)
      return static_cast<int>(info.ssi_signo);
    static std::array<char, std::size_t{64} << 10U> discarded;
    for (const pollfd& sink : {watched[1], watched[2]}) {
      if (sink.revents != 0) std::ignore = read(sink.fd, discarded.data(), discarded.size());
    }
  }
  return 0;
}

Ending watch(pid_t program, const Launch& launch, const Sinks& sinks, int signals) {
  const auto started = std::chrono::steady_clock::now();
  while (wait_for_signal(signals, sinks) != SIGTERM) {
    if (int status = 0; waitpid(program, &status, WNOHANG) == program) {
      return WIFEXITED(status) ? Ending{Ending::Kind::exit, WEXITSTATUS(status)}
                               : Ending{Ending::Kind::signal, WTERMSIG(status)};
    }
    if (std::chrono::steady_clock::now() - started > time_allowed(launch))
      return {Ending::Kind::timeout};
    if (is_over_memory(launch)) return {Ending::Kind::out_of_memory};
  }
  return {};
}

[[noreturn]] void become_keeper(const Launch& launch, const ExecLists& lists, Report& report,
                                pid_t parent) {
  setpgid(0, 0);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(0);
  sigset_t awaited;
  sigemptyset(&awaited);
  sigaddset(&awaited, SIGCHLD);
  sigaddset(&awaited, SIGTERM);
  const int signals = signalfd(-1, &awaited, SFD_CLOEXEC | SFD_NONBLOCK);
  Sinks sinks;
  const pid_t program = signals >= 0 && open_sinks(sinks) ? fork() : -1;
  if (program == 0) become_program(launch, lists, sinks, report);
  if (program < 0) {
    report.error = errno;
    _exit(0);
  }
  report.ending = watch(program, launch, sinks, signals);
  kill(-program, SIGKILL);
  end_descendants();
  _exit(0);
}

pid_t start_keeper(const Launch& launch, Report& report) {
  const ExecLists lists(launch);
  // The keeper starts with every signal held back, so it never runs one of our handlers.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t parent = getpid();
  const pid_t keeper = fork();
  if (keeper == 0) become_keeper(launch, lists, report, parent);
  if (keeper < 0) report.error = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return keeper;
}

}  // namespace

Ending run_child(const Launch& launch) {
  void* shared =
      mmap(nullptr, sizeof(Report), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::bad_alloc();
  const auto unmap = [](Report* report) { munmap(report, sizeof(Report)); };
  const std::unique_ptr<Report, decltype(unmap)> report(new (shared) Report());

  if (const pid_t keeper = start_keeper(launch, *report); keeper > 0) {
    {
      // The keeper is reaped only afterwards, so its number cannot have become someone else's.
      const std::stop_callback cancel(launch.stop, [keeper] { kill(keeper, SIGTERM); });
      siginfo_t info{};
      while (waitid(P_PID, static_cast<id_t>(keeper), &info, WEXITED | WNOWAIT) < 0 &&
             errno == EINTR) {
      }
    }
    waitpid(keeper, nullptr, 0);
  }
  if (launch.stop.stop_requested()) throw Cancelled();
  if (report->error != 0) {
    throw std::runtime_error(
        fmt::format("cannot run {}: {}", launch.command.front(), std::strerror(report->error)));
  }
  return report->ending;
}

}  // namespace lifeline::runner
