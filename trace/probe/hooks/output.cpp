#include "probe/hooks/output.hpp"

#include <stdio_ext.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <optional>
#include <string>

#include "lifeline/record/event.hpp"
#include "lifeline/record/json_text.hpp"
#include "probe/hooks/child_output.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

struct FileIdentity {
  dev_t device;
  ino_t inode;

  bool operator==(const FileIdentity&) const = default;
};

std::optional<FileIdentity> identity_of_file(int descriptor) {
  struct stat status{};
  if (fstat(descriptor, &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

constinit std::optional<FileIdentity> first_stdout;
constinit std::optional<FileIdentity> first_stderr;
constinit bool records_output = false;
constinit thread_local bool is_already_recorded = false;

/// The first bytes of a character whose others are still to come.
struct PartialCharacter {
  std::array<char, 4> bytes{};
  std::size_t size = 0;
};

void add_text(record::Event& event, Stream stream, std::string_view text) {
  event.text("text", text);
  if (stream == Stream::error) event.text("stream", "stderr");
}

void record_joined(Stream stream, std::string_view text, std::string_view ending) {
  if (stream == Stream::none || !record::recording()) return;
  const record::KeepErrno keep;
  record::Event event("output");
  const Busy busy;
  static constinit thread_local std::array<PartialCharacter, 2> partials;
  PartialCharacter& partial = partials[stream == Stream::out ? 0 : 1];
  std::string joined(partial.bytes.data(), partial.size);
  joined.append(text).append(ending);
  const std::size_t whole = record::whole_characters(joined);
  partial.size = joined.copy(partial.bytes.data(), partial.bytes.size(), whole);
  if (whole == 0) return;
  add_text(event, stream, {joined.data(), whole});
  event.here().write();
}

/// Writes up to four bytes, and returns their end.
char* put_utf8(char* out, char32_t character) {
  if (character > 0x10FFFF) character = 0xFFFD;
  constexpr std::array<char32_t, 4> kFirstByte{0x00, 0xC0, 0xE0, 0xF0};
  unsigned more = 0;
  for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) more += character >= limit ? 1 : 0;
  *out++ = static_cast<char>(kFirstByte[more] | character >> (6 * more));
  while (more-- > 0) *out++ = static_cast<char>(0x80U | (character >> (6 * more) & 0x3FU));
  return out;
}

}  // namespace

void record_output() {
  first_stdout = identity_of_file(STDOUT_FILENO);
  first_stderr = identity_of_file(STDERR_FILENO);
  records_output = true;
  link_output_hooks();
  std::atexit(record_child_output);
}

Stream stream_of(int descriptor) {
  if (!records_output || is_already_recorded || !record::recording()) return Stream::none;
  const Busy busy;
  const std::optional<FileIdentity> file = identity_of_file(descriptor);
  if (!file) return Stream::none;
  if (file == first_stderr && descriptor == STDERR_FILENO) return Stream::error;
  if (file == first_stdout) return Stream::out;
  return file == first_stderr ? Stream::error : Stream::none;
}

Stream stream_of(std::FILE* file) {
  // A program may write a large file a character at a time. Once for each buffer is enough to ask.
  static constinit thread_local const std::FILE* last_other = nullptr;
  if (!records_output || (file == last_other && __fpending(file) > 0)) return Stream::none;
  const record::KeepErrno keep;
  const int descriptor = fileno(file);
  const Stream stream = descriptor >= 0 ? stream_of(descriptor) : Stream::none;
  const bool is_other =
      stream == Stream::none && descriptor > STDERR_FILENO && !is_already_recorded;
  last_other = is_other ? file : nullptr;
  return stream;
}

bool streams_share_a_file() { return first_stdout == first_stderr; }

void record_printed(Stream stream, std::string_view text) {
  if (!text.empty()) record_joined(stream, text, {});
}

void record_printed_line(Stream stream, std::string_view text) {
  record_joined(stream, text, "\n");
}

void record_printed(Stream stream, std::wstring_view text) {
  constexpr std::size_t kPiece = 256;
  std::array<char, 4 * kPiece> bytes{};
  for (std::size_t start = 0; start < text.size(); start += kPiece) {
    char* end = bytes.data();
    for (const wchar_t character : text.substr(start, kPiece)) {
      end = put_utf8(end, static_cast<char32_t>(character));
    }
    record_printed(stream, std::string_view(bytes.data(), end));
  }
}

void record_printed_at(Stream stream, std::string_view text, record::Where where) {
  record::Event event = record::Event::late("output");
  add_text(event, stream, text);
  event.at(where).write();
}

AlreadyRecorded::AlreadyRecorded() : before_(is_already_recorded) { is_already_recorded = true; }
AlreadyRecorded::~AlreadyRecorded() { is_already_recorded = before_; }

}  // namespace lifeline::probe
