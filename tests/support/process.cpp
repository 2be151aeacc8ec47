#include "support/process.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <thread>
#include <utility>

namespace lifeline::test {
namespace {

[[noreturn]] void become(Command command, const Scratch& streams) {
  dup2(open(streams.path("in").c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(open(streams.path("out").c_str(), O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
  dup2(open(streams.path("err").c_str(), O_WRONLY | O_CLOEXEC), STDERR_FILENO);
  for (std::string& setting : command.environment) putenv(setting.data());
  std::vector<char*> arguments(command.arguments.size() + 1);
  for (std::size_t i = 0; i < command.arguments.size(); ++i) {
    arguments[i] = command.arguments[i].data();
  }
  if (command.folder.empty() || chdir(command.folder.c_str()) == 0) {
    execvp(command.arguments.front().c_str(), arguments.data());
  }
  std::perror(arguments.front());
  _exit(127);
}

}  // namespace

Process::Process(const Command& command) {
  streams_.write("in", command.input);
  streams_.write("out", "");
  streams_.write("err", "");
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot start " + command.arguments.front());
  if (id_ == 0) become(command, streams_);
}

Process::~Process() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::string Process::out_so_far() const { return read_file(streams_.path("out")); }

Outcome Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status), out_so_far(),
          read_file(streams_.path("err"))};
}

Outcome run(const Command& command) { return Process(command).wait(); }

bool eventually(const std::function<bool()>& condition) {
  using namespace std::chrono_literals;
  const auto deadline = std::chrono::steady_clock::now() + 30s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(20ms);
  }
  return true;
}

}  // namespace lifeline::test
