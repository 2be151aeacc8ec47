// Records what the program prints, at the moment and line of printing.
//
// Output is whatever goes to the files that were the standard output and error when the program
// started, by any descriptor. The streams stay the C library's own, with their own buffering.
// output_hooks.cpp, message_hooks.cpp and unsynced_streams.cpp see the program's calls, and
// child_output.cpp what its child processes print.
#pragma once

#include <cstdint>
#include <cstdio>
#include <string_view>

#include "lifeline/record/where.hpp"

namespace lifeline::probe {

enum class Stream : std::uint8_t { none, out, error };

/// Notes where the standard streams lead. Until then nothing counts as output.
void record_output();

/// Does nothing. A call makes the linker take output_hooks.cpp from the archive, also for a program
/// that prints only through the C++ library.
void link_output_hooks();

/// The stream that the descriptor or the file leads to now. None unless output is being recorded.
Stream stream_of(int descriptor);
Stream stream_of(std::FILE* file);

/// Whether the standard output and error were one file at the start, as they are in a terminal.
bool streams_share_a_file();

/// Records that the running line has printed `text`. It may end in the middle of a character.
void record_printed(Stream stream, std::string_view text);
void record_printed(Stream stream, std::wstring_view text);

/// The same for `text` and a newline, as one event.
void record_printed_line(Stream stream, std::string_view text);

/// Records whole characters that a child process, started at `where`, has printed. Call it only
/// while Busy.
void record_printed_at(Stream stream, std::string_view text, record::Where where);

/// While this variable lives, the thread's output is not recorded. It is for handing on text that
/// has been recorded already.
class AlreadyRecorded {
 public:
  AlreadyRecorded();
  AlreadyRecorded(const AlreadyRecorded&) = delete;
  AlreadyRecorded& operator=(const AlreadyRecorded&) = delete;
  ~AlreadyRecorded();

 private:
  bool before_;
};

}  // namespace lifeline::probe
