// Takes the place of the C library's output functions, for the program and for the libraries that
// it uses. Each calls the real one, and records what that has taken. All are weak, so a program may
// have its own function or variable of the same name.
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <cwchar>
#include <string_view>

#include "probe/hooks/child_output.hpp"
#include "probe/hooks/output.hpp"
#include "probe/hooks/real_function.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

void real_lock(std::FILE* file) {
  static auto* const real = real_function<void(std::FILE*)>("flockfile");
  real(file);
}

void real_unlock(std::FILE* file) {
  static auto* const real = real_function<void(std::FILE*)>("funlockfile");
  real(file);
}

/// A stream that the thread has locked with flockfile. std::print and fmt then write straight into
/// its buffer, with no call.
struct LockedStream {
  std::FILE* file = nullptr;
  Stream stream = Stream::none;
  int depth = 0;
  const char* recorded_up_to = nullptr;

  void record_buffer() {
    const char* end = file->_IO_write_ptr;
    if (file->_IO_write_base <= recorded_up_to && recorded_up_to < end) {
      record_printed(stream, std::string_view(recorded_up_to, end));
    }
    recorded_up_to = end;
  }
};

constinit thread_local LockedStream locked;

/// One call that writes to a stream. It holds the stream's lock, so that the trace has the output
/// of several threads in the stream's own order.
class StreamCall {
 public:
  explicit StreamCall(std::FILE* file) : file_(file), stream_(stream_of(file)) {
    if (!is_output()) return;
    real_lock(file_);
    if (locked.file == file_) locked.record_buffer();
    record_child_output();
  }
  StreamCall(const StreamCall&) = delete;
  StreamCall& operator=(const StreamCall&) = delete;

  ~StreamCall() {
    if (!is_output()) return;
    if (locked.file == file_) locked.recorded_up_to = file_->_IO_write_ptr - unrecorded_;
    real_unlock(file_);
  }

  [[nodiscard]] Stream stream() const { return stream_; }
  [[nodiscard]] bool is_output() const { return stream_ != Stream::none; }

  void record_character(char character) {
    // To make the stream allocate its buffer, fmt puts in a zero and then takes it out again.
    if (character == '\0' && locked.file == file_ && file_->_IO_write_ptr > file_->_IO_write_base) {
      unrecorded_ = 1;
    } else {
      record_printed(stream_, std::string_view(&character, 1));
    }
  }

 private:
  std::FILE* file_;
  Stream stream_;
  int unrecorded_ = 0;  // Bytes at the end of the buffer.
};

/// For a call that goes straight to a descriptor. A signal handler may make one while it interrupts
/// the probe, which can record nothing then.
Stream start_descriptor_call(int descriptor) {
  const Stream stream = Busy::may_start() ? stream_of(descriptor) : Stream::none;
  if (stream != Stream::none) record_child_output();
  return stream;
}

/// As the C library writes them: what the locale cannot encode becomes a question mark.
void record_wide(Stream stream, std::wstring_view text) {
  if (stream == Stream::none) return;
  const record::KeepErrno keep;
  const auto is_lost = [](wchar_t character) {
    std::array<char, MB_LEN_MAX> bytes{};
    std::mbstate_t state{};
    return std::wcrtomb(bytes.data(), character, &state) == static_cast<std::size_t>(-1);
  };
  while (!text.empty()) {
    const std::wstring_view kept(text.begin(), std::ranges::find_if(text, is_lost));
    record_printed(stream, kept);
    if (kept.size() == text.size()) return;
    record_printed(stream, "?");
    text.remove_prefix(kept.size() + 1);
  }
}

/// A copy of a call's arguments, from which its text is formatted a second time for the trace.
template <class Character>
class FormattedText {
 public:
  FormattedText(const Character* format, std::va_list arguments) : format_(format) {
    va_copy(arguments_, arguments);
  }
  FormattedText(const FormattedText&) = delete;
  FormattedText& operator=(const FormattedText&) = delete;

  ~FormattedText() {
    va_end(arguments_);
    if (text_ == nullptr) return;
    const Busy busy;
    delete[] text_;
  }

  /// `count` is the result of the real call, and is returned.
  int record(Stream stream, int count) {
    if (stream == Stream::none || count <= 0) return count;
    const auto size = static_cast<std::size_t>(count);
    {
      const Busy busy;
      text_ = new Character[size + 1]();
      errno = first_errno_;  // For %m.
      if constexpr (sizeof(Character) == 1) {
        std::vsnprintf(text_, size + 1, format_, arguments_);
      } else {
        std::vswprintf(text_, size + 1, format_, arguments_);
      }
    }
    if constexpr (sizeof(Character) == 1) {
      record_printed(stream, std::string_view(text_, size));
    } else {
      record_wide(stream, {text_, size});
    }
    return count;
  }

 private:
  const Character* format_;
  std::va_list arguments_{};
  int first_errno_ = errno;
  Character* text_ = nullptr;  // Made and freed while Busy.
};

int print_formatted(std::FILE* file, const char* format, std::va_list arguments) {
  static auto* const real = real_function<int(std::FILE*, const char*, std::va_list)>("vfprintf");
  const StreamCall call(file);
  FormattedText<char> text(format, arguments);
  return text.record(call.stream(), real(file, format, arguments));
}

int print_formatted(std::FILE* file, const wchar_t* format, std::va_list arguments) {
  static auto* const real =
      real_function<int(std::FILE*, const wchar_t*, std::va_list)>("vfwprintf");
  const StreamCall call(file);
  FormattedText<wchar_t> text(format, arguments);
  return text.record(call.stream(), real(file, format, arguments));
}

int print_formatted(int descriptor, const char* format, std::va_list arguments) {
  static auto* const real = real_function<int(int, const char*, std::va_list)>("vdprintf");
  const Stream stream = start_descriptor_call(descriptor);
  FormattedText<char> text(format, arguments);
  return text.record(stream, real(descriptor, format, arguments));
}

/// What code that was compiled with _FORTIFY_SOURCE calls.
int print_checked(std::FILE* file, int flag, const char* format, std::va_list arguments) {
  static auto* const real =
      real_function<int(std::FILE*, int, const char*, std::va_list)>("__vfprintf_chk");
  const StreamCall call(file);
  FormattedText<char> text(format, arguments);
  return text.record(call.stream(), real(file, flag, format, arguments));
}

// The `_unlocked` forms come to these too. A lock that they do not need does no harm.
std::size_t print_items(const void* items, std::size_t size, std::size_t count, std::FILE* file) {
  static auto* const real =
      real_function<std::size_t(const void*, std::size_t, std::size_t, std::FILE*)>("fwrite");
  const StreamCall call(file);
  const std::size_t written = real(items, size, count, file);
  record_printed(call.stream(), std::string_view(static_cast<const char*>(items), written * size));
  return written;
}

int print_text(const char* text, std::FILE* file) {
  static auto* const real = real_function<int(const char*, std::FILE*)>("fputs");
  const StreamCall call(file);
  const int result = real(text, file);
  if (result != EOF && call.is_output()) record_printed(call.stream(), text);
  return result;
}

int print_text(const wchar_t* text, std::FILE* file) {
  static auto* const real = real_function<int(const wchar_t*, std::FILE*)>("fputws");
  const StreamCall call(file);
  const int result = real(text, file);
  if (result != EOF && call.is_output()) record_wide(call.stream(), text);
  return result;
}

int print_character(int character, std::FILE* file) {
  static auto* const real = real_function<int(int, std::FILE*)>("fputc");
  StreamCall call(file);
  const int result = real(character, file);
  if (result != EOF) call.record_character(static_cast<char>(character));
  return result;
}

std::wint_t print_wide_character(wchar_t character, std::FILE* file) {
  static auto* const real = real_function<std::wint_t(wchar_t, std::FILE*)>("fputwc");
  const StreamCall call(file);
  const std::wint_t result = real(character, file);
  if (result != WEOF) record_wide(call.stream(), {&character, 1});
  return result;
}

int flush_stream(std::FILE* file) {
  static auto* const real = real_function<int(std::FILE*)>("fflush");
  if (file == nullptr) return real(file);
  const StreamCall call(file);
  return real(file);
}

}  // namespace

void link_output_hooks() {}

}  // namespace lifeline::probe

using namespace lifeline::probe;

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name,cert-dcl50-cpp)
extern "C" {

[[gnu::weak]] int vfprintf(std::FILE* file, const char* format, std::va_list arguments) {
  return print_formatted(file, format, arguments);
}

[[gnu::weak]] int vprintf(const char* format, std::va_list arguments) {
  return print_formatted(stdout, format, arguments);
}

[[gnu::weak]] int vdprintf(int descriptor, const char* format, std::va_list arguments) {
  return print_formatted(descriptor, format, arguments);
}

[[gnu::weak]] int vfwprintf(std::FILE* file, const wchar_t* format, std::va_list arguments) {
  return print_formatted(file, format, arguments);
}

[[gnu::weak]] int vwprintf(const wchar_t* format, std::va_list arguments) {
  return print_formatted(stdout, format, arguments);
}

[[gnu::weak]] int __vfprintf_chk(std::FILE* file, int flag, const char* format,
                                 std::va_list arguments) {
  return print_checked(file, flag, format, arguments);
}

[[gnu::weak]] int __vprintf_chk(int flag, const char* format, std::va_list arguments) {
  return print_checked(stdout, flag, format, arguments);
}

[[gnu::weak]] int fprintf(std::FILE* file, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_formatted(file, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] int printf(const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_formatted(stdout, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] int dprintf(int descriptor, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_formatted(descriptor, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] int fwprintf(std::FILE* file, const wchar_t* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_formatted(file, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] int wprintf(const wchar_t* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_formatted(stdout, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] int __fprintf_chk(std::FILE* file, int flag, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_checked(file, flag, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] int __printf_chk(int flag, const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  const int count = print_checked(stdout, flag, format, arguments);
  va_end(arguments);
  return count;
}

[[gnu::weak]] std::size_t fwrite(const void* items, std::size_t size, std::size_t count,
                                 std::FILE* file) {
  return print_items(items, size, count, file);
}
[[gnu::weak]] int fputs(const char* text, std::FILE* file) { return print_text(text, file); }
[[gnu::weak]] int fputc(int byte, std::FILE* file) { return print_character(byte, file); }
[[gnu::weak]] int putc(int byte, std::FILE* file) { return print_character(byte, file); }
[[gnu::weak]] int putchar(int byte) { return print_character(byte, stdout); }
[[gnu::weak]] int fputws(const wchar_t* text, std::FILE* file) { return print_text(text, file); }
[[gnu::weak]] std::wint_t fputwc(wchar_t character, std::FILE* file) {
  return print_wide_character(character, file);
}
[[gnu::weak]] std::wint_t putwc(wchar_t character, std::FILE* file) {
  return print_wide_character(character, file);
}
[[gnu::weak]] std::wint_t putwchar(wchar_t character) {
  return print_wide_character(character, stdout);
}
[[gnu::weak]] int fflush(std::FILE* file) { return flush_stream(file); }

[[gnu::weak]] std::size_t fwrite_unlocked(const void* items, std::size_t size, std::size_t count,
                                          std::FILE* file) {
  return print_items(items, size, count, file);
}
[[gnu::weak]] int fputs_unlocked(const char* text, std::FILE* file) {
  return print_text(text, file);
}
[[gnu::weak]] int fputc_unlocked(int byte, std::FILE* file) { return print_character(byte, file); }
[[gnu::weak]] int putc_unlocked(int byte, std::FILE* file) { return print_character(byte, file); }
[[gnu::weak]] int putchar_unlocked(int byte) { return print_character(byte, stdout); }
[[gnu::weak]] int fputws_unlocked(const wchar_t* text, std::FILE* file) {
  return print_text(text, file);
}
[[gnu::weak]] std::wint_t fputwc_unlocked(wchar_t character, std::FILE* file) {
  return print_wide_character(character, file);
}
[[gnu::weak]] std::wint_t putwc_unlocked(wchar_t character, std::FILE* file) {
  return print_wide_character(character, file);
}
[[gnu::weak]] std::wint_t putwchar_unlocked(wchar_t character) {
  return print_wide_character(character, stdout);
}
[[gnu::weak]] int fflush_unlocked(std::FILE* file) { return flush_stream(file); }

[[gnu::weak]] int puts(const char* text) {
  static auto* const real = real_function<int(const char*)>("puts");
  const StreamCall call(stdout);
  const int result = real(text);
  if (result != EOF && call.is_output()) record_printed_line(call.stream(), text);
  return result;
}

/// What the inline forms of putc_unlocked call when the buffer is full. EOF only flushes it.
[[gnu::weak]] int __overflow(std::FILE* file, int byte) {
  static auto* const real = real_function<int(std::FILE*, int)>("__overflow");
  StreamCall call(file);
  const int result = real(file, byte);
  if (result != EOF && byte != EOF) call.record_character(static_cast<char>(byte));
  return result;
}

[[gnu::weak]] void flockfile(std::FILE* file) noexcept {
  real_lock(file);
  if (locked.file == file) {
    ++locked.depth;
  } else if (locked.file == nullptr) {
    const Stream stream = stream_of(file);
    if (stream != Stream::none) locked = {file, stream, 1, file->_IO_write_ptr};
  }
}

[[gnu::weak]] void funlockfile(std::FILE* file) noexcept {
  if (locked.file == file) {
    locked.record_buffer();
    if (--locked.depth == 0) locked = {};
  }
  real_unlock(file);
}

[[gnu::weak]] ssize_t write(int descriptor, const void* bytes, std::size_t size) {
  static auto* const real = real_function<ssize_t(int, const void*, std::size_t)>("write");
  const Stream stream = start_descriptor_call(descriptor);
  const ssize_t count = real(descriptor, bytes, size);
  if (count > 0) {
    record_printed(stream, {static_cast<const char*>(bytes), static_cast<std::size_t>(count)});
  }
  return count;
}

[[gnu::weak]] ssize_t writev(int descriptor, const iovec* pieces, int piece_count) {
  static auto* const real = real_function<ssize_t(int, const iovec*, int)>("writev");
  const Stream stream = start_descriptor_call(descriptor);
  const ssize_t count = real(descriptor, pieces, piece_count);
  for (auto left = static_cast<std::size_t>(count > 0 ? count : 0); left > 0; ++pieces) {
    const std::size_t size = pieces->iov_len < left ? pieces->iov_len : left;
    record_printed(stream, {static_cast<const char*>(pieces->iov_base), size});
    left -= size;
  }
  return count;
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming,*-parameter-name,cert-dcl50-cpp)
