// Takes the place of the C library's functions that start a process or wait for one, so that what
// it prints is recorded. All are weak, so a program may have its own function of the same name.
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "probe/hooks/child_output.hpp"
#include "probe/hooks/real_function.hpp"

namespace lifeline::probe {
namespace {

template <class Result, class... Arguments>
Result start_process(const char* symbol, Arguments... arguments) {
  const RelayedStreams streams;
  return real_function<Result(Arguments...)>(symbol)(arguments...);
}

template <class Result>
Result after_waiting(Result result) {
  record_child_output();
  return result;
}

/// A signal handler may wait, so this is looked up only once.
pid_t wait_for_process(pid_t process, int* status, int options, rusage* usage) {
  static auto* const real = real_function<pid_t(pid_t, int*, int, rusage*)>("wait4");
  return after_waiting(real(process, status, options, usage));
}

pid_t fork_process() {
  static auto* const real = real_function<pid_t()>("fork");
  RelayedStreams streams;
  const pid_t child = real();
  if (child == 0) streams.keep();
  return child;
}

}  // namespace
}  // namespace lifeline::probe

using namespace lifeline::probe;

// NOLINTBEGIN(*-parameter-name)
extern "C" {

[[gnu::weak]] pid_t fork() noexcept { return fork_process(); }

/// The child of a real vfork would run the hooks in its parent's memory. POSIX allows this instead.
[[gnu::weak]] pid_t vfork() noexcept { return fork_process(); }

[[gnu::weak]] int system(const char* command) {
  return after_waiting(start_process<int>("system", command));
}

[[gnu::weak]] std::FILE* popen(const char* command, const char* mode) {
  return start_process<std::FILE*>("popen", command, mode);
}

[[gnu::weak]] int posix_spawn(pid_t* child, const char* path,
                              const posix_spawn_file_actions_t* actions,
                              const posix_spawnattr_t* attributes, char* const* arguments,
                              char* const* environment) {
  return start_process<int>("posix_spawn", child, path, actions, attributes, arguments,
                            environment);
}

[[gnu::weak]] int posix_spawnp(pid_t* child, const char* name,
                               const posix_spawn_file_actions_t* actions,
                               const posix_spawnattr_t* attributes, char* const* arguments,
                               char* const* environment) {
  return start_process<int>("posix_spawnp", child, name, actions, attributes, arguments,
                            environment);
}

[[gnu::weak]] int pclose(std::FILE* file) {
  static auto* const real = real_function<int(std::FILE*)>("pclose");
  return after_waiting(real(file));
}

[[gnu::weak]] pid_t wait(int* status) { return wait_for_process(-1, status, 0, nullptr); }

[[gnu::weak]] pid_t waitpid(pid_t process, int* status, int options) {
  return wait_for_process(process, status, options, nullptr);
}

[[gnu::weak]] int waitid(idtype_t kind, id_t id, siginfo_t* info, int options) {
  static auto* const real = real_function<int(idtype_t, id_t, siginfo_t*, int)>("waitid");
  return after_waiting(real(kind, id, info, options));
}

}  // extern "C"
// NOLINTEND(*-parameter-name)
