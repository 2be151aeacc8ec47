#include "runner/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <thread>

#include "runner/descriptor.hpp"

namespace lifeline::runner {
namespace {

using replay::Ending;

/// The pointers are into `settings` and our own environment.
std::vector<char*> environment_with(const std::vector<std::string>& settings) {
  std::vector<char*> entries;
  entries.reserve(settings.size());
  for (const std::string& setting : settings) entries.push_back(const_cast<char*>(setting.c_str()));
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name(*entry, std::strcspn(*entry, "=") + 1);
    const auto sets_it = [name](const std::string& setting) { return setting.starts_with(name); };
    if (std::ranges::none_of(settings, sets_it)) entries.push_back(*entry);
  }
  entries.push_back(nullptr);
  return entries;
}

/// Between fork and exec, so only system calls. A failure is reported as errno on `report`.
[[noreturn]] void become(const Launch& launch, char** environment, int nowhere, int report) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  const std::array arguments{const_cast<char*>(launch.program.c_str()),
                             static_cast<char*>(nullptr)};
  if (chdir(launch.folder.c_str()) == 0) execve(arguments[0], arguments.data(), environment);
  const int cause = errno;
  std::ignore = write(report, &cause, sizeof cause);
  _exit(127);
}

pid_t start(const Launch& launch) {
  std::vector<char*> environment = environment_with(launch.environment);
  const Descriptor nowhere(open("/dev/null", O_RDWR | O_CLOEXEC), "cannot open /dev/null");
  std::array ends{-1, -1};
  std::ignore = pipe2(ends.data(), O_CLOEXEC);
  const Descriptor reports(ends[0], "cannot make a pipe");
  std::optional<Descriptor> report(std::in_place, ends[1], "cannot make a pipe");

  const pid_t child = fork();
  if (child == 0) become(launch, environment.data(), nowhere.number(), ends[1]);
  int cause = errno;
  report.reset();
  if (child > 0 && read(reports.number(), &cause, sizeof cause) <= 0) return child;
  if (child > 0) waitpid(child, nullptr, 0);
  throw std::runtime_error(
      fmt::format("cannot run {}: {}", launch.program.string(), std::strerror(cause)));
}

/// Leaves the child unreaped, so that its process group cannot become someone else's.
bool ends_within(pid_t child, Seconds timeout) {
  using namespace std::chrono_literals;
  const auto started = std::chrono::steady_clock::now();
  for (siginfo_t info{}; std::chrono::steady_clock::now() - started < timeout;) {
    waitid(P_PID, static_cast<id_t>(child), &info, WEXITED | WNOHANG | WNOWAIT);
    if (info.si_pid == child) return true;
    std::this_thread::sleep_for(1ms);
  }
  return false;
}

}  // namespace

Ending run_child(const Launch& launch) {
  const pid_t child = start(launch);
  const bool ended = ends_within(child, launch.timeout);
  kill(-child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFEXITED(status)) return {Ending::Kind::exit, WEXITSTATUS(status)};
  return ended ? Ending{Ending::Kind::signal, WTERMSIG(status)} : Ending{Ending::Kind::timeout};
}

}  // namespace lifeline::runner
