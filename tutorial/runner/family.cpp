#include "runner/family.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <csignal>
#include <span>
#include <string_view>

namespace lifeline::runner {
namespace {

/// The whole number that is word `place` of `text`, counting from 0. It is 0 if there is none.
std::uint64_t number_at(std::string_view text, int place) {
  for (; place > 0; --place) {
    const std::size_t space = text.find(' ');
    if (space == std::string_view::npos) return 0;
    text.remove_prefix(space + 1);
  }
  std::uint64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// The start of /proc/PROCESS/NAME, in `room`. It is empty if the process has gone.
std::string_view read_proc(pid_t process, std::string_view name, std::span<char> room) {
  std::array<char, 64> path{};
  fmt::format_to_n(path.data(), path.size() - 1, "/proc/{}/{}", process, name);
  const int file = open(path.data(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  const ssize_t size = read(file, room.data(), room.size());
  close(file);
  return {room.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

struct Birth {
  pid_t parent = 0;
  std::uint64_t time = 0;
};

Birth birth_of(pid_t process) {
  std::array<char, 1024> room{};
  // "ID (NAME) STATE PARENT ...", where the name may hold anything.
  std::string_view text = read_proc(process, "stat", room);
  text.remove_prefix(text.rfind(')') + 1);
  return {static_cast<pid_t>(number_at(text, 2)), number_at(text, 20)};
}

bool descends_from(pid_t process, pid_t ancestor, std::uint64_t ancestors_birth) {
  while (process > 0) {
    const Birth birth = birth_of(process);
    if (birth.parent == ancestor) return true;
    if (birth.time < ancestors_birth) break;
    process = birth.parent;
  }
  return false;
}

void for_each_descendant(const std::invocable<pid_t> auto& visit) {
  const int folder = open("/proc", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  const pid_t self = getpid();
  const std::uint64_t born = birth_of(self).time;
  alignas(dirent64) std::array<char, 8192> entries{};
  for (ssize_t size = 0; (size = getdents64(folder, entries.data(), entries.size())) > 0;) {
    for (const char* next = entries.data(); next < entries.data() + size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(next);
      next += entry->d_reclen;
      const auto process = static_cast<pid_t>(number_at(entry->d_name, 0));
      if (descends_from(process, self, born)) visit(process);
    }
  }
  close(folder);
}

}  // namespace

std::uint64_t memory_of_descendants() {
  std::uint64_t pages = 0;
  for_each_descendant([&pages](pid_t process) {
    std::array<char, 128> room{};
    const std::string_view sizes =
        read_proc(process, "statm", room);  // "MAPPED RESIDENT SHARED ..."
    pages += number_at(sizes, 1) - number_at(sizes, 2);
  });
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

void end_descendants() {
  for (pid_t ended = 0; (ended = waitpid(-1, nullptr, WNOHANG)) >= 0;) {
    if (ended > 0) continue;
    bool signalled = false;
    for_each_descendant(
        [&signalled](pid_t process) { signalled = kill(process, SIGKILL) == 0 || signalled; });
    if (!signalled) return;
    usleep(1000);
  }
}

}  // namespace lifeline::runner
