// The ways to end that both C++ programs share. ENDING in the environment picks one.
#pragma once

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

/// Makes and frees one object.
void churn();

inline bool is_ending(const char* name) { return std::strcmp(std::getenv("ENDING"), name) == 0; }

inline int recurse(int depth) {
  volatile char room[4096] = {};
  return depth < 0 ? 0 : recurse(depth + 1) + room[0];
}

inline void become_another(char* program) {
  setenv("ENDING", "child", 1);
  execl(program, program, nullptr);
}

inline void start_child(char* program) {
  const pid_t parent = getpid();
  if (fork() != 0) {
    if (!is_ending("orphan")) wait(nullptr);
    return;
  }
  while (is_ending("orphan") && getppid() == parent) usleep(1000);
  if (!is_ending("fork")) become_another(program);
  for (int i = 0; i < 100; ++i) churn();
  std::exit(0);
}

/// Gives every descriptor, the trace's among them, to a file of the program's own.
inline void take_over_descriptors() {
  const int own = open("own", O_RDWR | O_CREAT, 0600);
  if (write(own, "mine", 4) != 4) std::abort();
  for (int descriptor = 3; descriptor < 256; ++descriptor) dup2(own, descriptor);
}

inline void end(char* program) {
  if (is_ending("kill")) std::raise(SIGKILL);
  if (is_ending("segfault")) *const_cast<volatile char*>("read-only") = 1;
  if (is_ending("abort")) std::abort();
  if (is_ending("throw")) throw std::runtime_error("nobody catches this");
  if (is_ending("overflow")) recurse(0);
  if (is_ending("loop")) {
    for (volatile bool forever = true; forever;) {
    }
  }
  if (is_ending("events")) {
    for (;;) churn();
  }
  if (is_ending("output")) {
    for (;;) std::printf("%999s\n", "flood");
  }
  if (is_ending("prints")) dprintf(STDOUT_FILENO, "hello\n");
  if (is_ending("closes")) take_over_descriptors();
  if (is_ending("long") || is_ending("closes")) {
    for (int i = 0; i < 500; ++i) churn();
  }
  if (is_ending("fork") || is_ending("exec") || is_ending("orphan")) start_child(program);
  if (is_ending("child")) std::fclose(std::fopen("child-ran", "w"));
}
