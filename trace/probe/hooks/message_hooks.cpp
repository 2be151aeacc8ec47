// Records the messages that the C library words by itself, such as those of perror and assert. It
// prints them by inner calls that no hook sees, so for the time of each function `stderr` is a
// stream of ours, which hands the text on to the real one through `fwrite`.
#include <getopt.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "probe/hooks/output.hpp"
#include "probe/hooks/real_function.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

class RecordedMessages {
 public:
  RecordedMessages() {
    if (!Busy::may_start() || stream_of(stderr) == Stream::none) return;
    static std::FILE* const forwarding = open_forwarding_stream();
    if (forwarding == nullptr) return;
    real_stderr = stderr;
    stderr = forwarding;
    has_replaced_ = true;
  }
  RecordedMessages(const RecordedMessages&) = delete;
  RecordedMessages& operator=(const RecordedMessages&) = delete;

  ~RecordedMessages() {
    if (has_replaced_) stderr = real_stderr;
  }

 private:
  static std::FILE* open_forwarding_stream() {
    const Busy busy;
    cookie_io_functions_t functions{};
    functions.write = [](void* /*cookie*/, const char* bytes, std::size_t size) {
      return static_cast<ssize_t>(std::fwrite(bytes, 1, size, real_stderr));
    };
    std::FILE* file = fopencookie(nullptr, "w", functions);
    if (file != nullptr) std::setvbuf(file, nullptr, _IONBF, 0);
    return file;
  }

  static inline constinit std::FILE* real_stderr = nullptr;
  bool has_replaced_ = false;
};

/// Calls the C library's function with that symbol, and records what it prints.
template <class Result, class... Arguments>
Result call_with_messages(const char* symbol, Arguments... arguments) {
  const RecordedMessages messages;
  return real_function<Result(Arguments...)>(symbol)(arguments...);
}

void call_with_va_list(const char* symbol, const char* format, std::va_list arguments) {
  const RecordedMessages messages;
  real_function<void(const char*, std::va_list)>(symbol)(format, arguments);
}

/// Newer versions of the C library write this one past `stderr`, so it is worded here as they do.
void record_failed_assertion(const char* condition, const char* file, unsigned line,
                             const char* function) {
  if (!Busy::may_start()) return;
  std::string text;
  {
    const Busy busy;
    text = std::string(program_invocation_short_name) + ": " + file + ":" + std::to_string(line) +
           ": " + (function != nullptr ? std::string(function) + ": " : "") + "Assertion `" +
           condition + "' failed.\n";
  }
  record_printed(stream_of(STDERR_FILENO), text);
}

}  // namespace
}  // namespace lifeline::probe

using namespace lifeline::probe;

// They are weak, so a program may have its own function or variable of the same name.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name,cert-dcl50-cpp)
extern "C" {

[[gnu::weak]] void perror(const char* prefix) { call_with_messages<void>("perror", prefix); }

[[gnu::weak]] void psignal(int signal, const char* prefix) {
  call_with_messages<void>("psignal", signal, prefix);
}

[[gnu::weak]] void __assert_fail(const char* condition, const char* file, unsigned line,
                                 const char* function) noexcept {
  record_failed_assertion(condition, file, line, function);
  const AlreadyRecorded recorded;
  real_function<void(const char*, const char*, unsigned, const char*)>("__assert_fail")(
      condition, file, line, function);
  std::abort();
}

[[gnu::weak]] int getopt(int count, char* const* arguments, const char* letters) noexcept {
  return call_with_messages<int>("getopt", count, arguments, letters);
}

[[gnu::weak]] int getopt_long(int count, char* const* arguments, const char* letters,
                              const option* options, int* index) noexcept {
  return call_with_messages<int>("getopt_long", count, arguments, letters, options, index);
}

[[gnu::weak]] void warn(const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  call_with_va_list("vwarn", format, arguments);
  va_end(arguments);
}

[[gnu::weak]] void warnx(const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  call_with_va_list("vwarnx", format, arguments);
  va_end(arguments);
}

[[gnu::weak]] void err(int status, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  call_with_va_list("vwarn", format, arguments);
  va_end(arguments);
  std::exit(status);
}

[[gnu::weak]] void errx(int status, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  call_with_va_list("vwarnx", format, arguments);
  va_end(arguments);
  std::exit(status);
}

[[gnu::weak]] void error(int status, int code, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  char* text = nullptr;
  {
    const Busy busy;
    if (vasprintf(&text, format, arguments) < 0) text = nullptr;
  }
  va_end(arguments);
  {
    const RecordedMessages messages;
    real_function<void(int, int, const char*, ...)>("error")(0, code, "%s",
                                                             text != nullptr ? text : format);
  }
  {
    const Busy busy;
    std::free(text);
  }
  if (status != 0) std::exit(status);
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name,cert-dcl50-cpp)
