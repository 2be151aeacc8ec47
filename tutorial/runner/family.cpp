#include "runner/family.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace lifeline::runner {
namespace {

std::vector<pid_t> descendants() {
  std::multimap<pid_t, pid_t> children;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().filename().native().find_first_not_of("0123456789") != std::string::npos)
      continue;
    std::ostringstream status;  // "ID (NAME) STATE PARENT ...", where the name may hold anything.
    status << std::ifstream(entry->path() / "stat").rdbuf();
    const std::string text = status.str();
    std::istringstream fields(text.substr(text.rfind(')') + 1));
    char state = 0;
    if (pid_t parent = 0; fields >> state >> parent) children.emplace(parent, std::stoi(text));
  }
  std::vector<pid_t> found{getpid()};
  for (std::size_t next = 0; next < found.size(); ++next) {
    while (const auto child = children.extract(found[next])) found.push_back(child.mapped());
  }
  found.erase(found.begin());
  return found;
}

}  // namespace

std::uint64_t memory_of_descendants() {
  std::uint64_t pages = 0;
  for (const pid_t process : descendants()) {
    std::ifstream sizes("/proc/" + std::to_string(process) + "/statm");
    std::uint64_t mapped = 0;
    std::uint64_t resident = 0;
    if (std::uint64_t shared = 0; sizes >> mapped >> resident >> shared) pages += resident - shared;
  }
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

void end_descendants() {
  for (pid_t ended = 0; (ended = waitpid(-1, nullptr, WNOHANG)) >= 0;) {
    if (ended > 0) continue;
    bool signalled = false;
    for (const pid_t process : descendants()) signalled = kill(process, SIGKILL) == 0 || signalled;
    if (!signalled) return;
    usleep(1000);
  }
}

}  // namespace lifeline::runner
