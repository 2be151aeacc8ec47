// Correct programs that use the C library in ways that the probe must not disturb. The argument
// names one. The tests build this with the probe and without it.
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <spawn.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#undef NDEBUG
#include <cassert>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <cwchar>
#include <future>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace {
struct Noisy {
  const char* name;
  explicit Noisy(const char* text) : name(text) {}
  ~Noisy() { std::puts(name); }
};

struct Quiet {
  Quiet() {}
  ~Quiet() {}
};

void write_text(int descriptor, const char* text) {
  if (write(descriptor, text, std::strlen(text)) < 0) std::abort();
}

void reopened() {
  std::puts("before");
  if (std::freopen("own", "w", stdout) == nullptr) std::abort();
  std::puts("mine");
  std::cout << "mine too" << std::endl;
  if (std::freopen("/dev/null", "w", stderr) == nullptr) std::abort();
  std::cerr << "nobody's\n";
}

void unsynced() {
  std::ios::sync_with_stdio(false);
  std::cout << "first " << 1 << '\n';  // unsynced first
  std::clog << "log\n";
  std::cout << std::string(20'000, 'x') << std::endl;
  std::cout << "last\n";  // unsynced last
}

void wide() {
  std::wcout << L"narrow locale \u72ac" << std::endl;
  std::wprintf(L"%d %ls\n", 2, L"wide");
  std::fputws(L"text\n", stdout);
  if (std::printf("refused\n") >= 0) std::abort();
  std::setlocale(LC_ALL, "C.UTF-8");
  std::wcerr << L"\u00e9\u72ac\U0001F415\n";
}

void wide_unsynced() {
  std::ios::sync_with_stdio(false);
  std::wcout << L"wide " << 3 << L'\n';
}

void raw() {
  write_text(STDOUT_FILENO, "raw\n");  // raw write
  char first[] = "in ";
  char second[] = "pieces\n";
  const iovec pieces[] = {{first, 3}, {second, 7}};
  if (writev(STDOUT_FILENO, pieces, 2) != 10) std::abort();
  dprintf(STDERR_FILENO, "%d\n", 42);
}

void buffered() {
  static char room[256];
  std::setvbuf(stdout, room, _IOFBF, sizeof room);
  std::printf("%s\n", "buffered");  // buffered printf
  write_text(STDOUT_FILENO, "overtakes\n");
}

void closed() {
  std::puts("open");
  if (std::fclose(stdout) != 0) std::abort();
  write_text(open("own", O_WRONLY | O_CREAT, 0600), "mine\n");
}

void duplicated() {
  const int saved = dup(STDOUT_FILENO);
  dup2(open("own", O_WRONLY | O_CREAT, 0600), STDOUT_FILENO);
  std::cout << "mine" << std::endl;
  write_text(saved, "by the copy\n");
  dup2(saved, STDOUT_FILENO);
  dup2(saved, STDERR_FILENO);
  std::fputs("by stderr\n", stderr);
  std::puts("back");
}

void other_buffer() {
  std::ostringstream kept;
  std::streambuf* const usual = std::cout.rdbuf(kept.rdbuf());
  std::cout << "kept";
  std::cout.rdbuf(usual);
  std::cout << kept.str().size() << '\n';
}

/// As std::print and fmt do.
void into_the_buffer() {
  flockfile(stdout);
  putc_unlocked(0, stdout);
  --stdout->_IO_write_ptr;
  for (const char* text : {"flushed\n", "left\n"}) {
    fflush_unlocked(stdout);
    stdout->_IO_write_ptr = stpcpy(stdout->_IO_write_ptr, text);
  }
  funlockfile(stdout);
}

void messages() {
  errno = ENOENT;
  std::printf("%m\n");
  std::perror("perror");
  std::fputs("after\n", stderr);
}

void children() {
  write_text(STDOUT_FILENO, "parent\n");
  const int status = std::system("echo shell; echo trouble >&2; exit 3");  // runs the shell
  dprintf(STDOUT_FILENO, "status %d\n", WEXITSTATUS(status));
  std::FILE* pipe = popen("tr a-z A-Z", "w");  // opens the pipe
  std::fputs("piped\n", pipe);
  pclose(pipe);
  pipe = popen("echo read", "r");
  dprintf(STDOUT_FILENO, "%c\n", std::fgetc(pipe));
  pclose(pipe);
  if (fork() == 0) {  // forks to exec
    execlp("echo", "echo", "executed", nullptr);
  }
  wait(nullptr);
  if (fork() == 0) {  // forks to print
    std::cout << "forked" << std::endl;
    _exit(0);
  }
  wait(nullptr);
  char name[] = "echo";
  char* const arguments[] = {name, name, nullptr};
  pid_t child = 0;
  posix_spawnp(&child, name, nullptr, nullptr, arguments, environ);
  waitpid(child, nullptr, 0);
  dprintf(STDOUT_FILENO, "no more children: %d, next file: %d\n", wait(nullptr), dup(0));
}

void long_child() {
  if (std::system("seq 50000") != 0) std::abort();
}

void late_child() {
  if (std::system("(sleep 0.2; echo late) &") != 0) std::abort();
}

void closes(bool by_range) {
  if (by_range) closefrom(3);
  for (int descriptor = 3; descriptor < 1024; ++descriptor) close(descriptor);
  const int own = open("own", O_RDWR | O_CREAT, 0600);
  if (!by_range) dup2(own, 200);
  if (chdir("/") != 0) std::abort();
  for (int i = 0; i < 3000; ++i) const Quiet quiet;
  write_text(own, "mine\n");
  std::printf("file %d\n", own);
}

void* wait_for_cancel(void*) {
  const Noisy outer("outer");
  pthread_cancel(pthread_self());
  for (int i = 0; i < 3000; ++i) const Quiet quiet;  // The trace file has to grow meanwhile.
  try {
    const Noisy inner("inner");
    for (;;) sleep(1);  // is cancelled
  } catch (...) {
    const Noisy handler("handler");
    throw;
  }
}

void* leave_early(void*) {
  static thread_local const Noisy last("thread_local");
  const Noisy outer("outer");
  pthread_exit(nullptr);  // exits the thread
}

void run_thread(void* (*body)(void*)) {
  pthread_t thread{};
  void* result = nullptr;
  pthread_create(&thread, nullptr, body, nullptr);
  pthread_join(thread, &result);
  std::printf("cancelled: %d\n", result == PTHREAD_CANCELED);
}

void future() {
  auto answer = std::async(std::launch::async, []() -> int { throw std::runtime_error("boom"); });
  answer.get();  // gets the future
}

void nested() {
  try {
    try {
      throw std::range_error("inner");
    } catch (...) {
      std::throw_with_nested(std::logic_error("outer"));  // nests
    }
  } catch (const std::exception& outer) {
    try {
      std::rethrow_if_nested(outer);  // unnests
    } catch (const std::range_error& inner) {
      std::puts(inner.what());
    }
  }
}
}  // namespace

int main(int, char** arguments) {
  const auto is = [&](const char* scene) { return std::strcmp(arguments[1], scene) == 0; };
  if (is("reopened")) reopened();
  if (is("unsynced")) unsynced();
  if (is("wide")) wide();
  if (is("wide-unsynced")) wide_unsynced();
  if (is("raw")) raw();
  if (is("buffered")) buffered();
  if (is("closed")) closed();
  if (is("duplicated")) duplicated();
  if (is("other-buffer")) other_buffer();
  if (is("into-the-buffer")) into_the_buffer();
  if (is("messages")) messages();
  if (is("err")) errx(4, "stops at %d", 1);
  if (is("assert")) assert(arguments == nullptr);
  if (is("children")) children();
  if (is("long-child")) long_child();
  if (is("late-child")) late_child();
  if (is("close")) closes(false);
  if (is("closefrom")) closes(true);
  if (is("cancel")) run_thread(wait_for_cancel);
  if (is("pthread-exit")) run_thread(leave_early);
  if (is("future")) future();
  if (is("nested")) nested();
}
