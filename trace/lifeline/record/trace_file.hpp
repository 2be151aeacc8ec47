#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <system_error>

namespace lifeline::record {

/// A file of lines that outlives its writer: once `append` returns, the line survives SIGKILL.
/// A killed writer may leave a torn last line and zeros after it. Not thread-safe.
///
/// Failures are returned: a throw would itself be recorded, from inside the recorder.
class TraceFile {
 public:
  TraceFile() = default;
  TraceFile(const TraceFile&) = delete;
  TraceFile& operator=(const TraceFile&) = delete;
  virtual ~TraceFile() = default;

  /// Writes `line` and a newline. Fails on a full disk, for example.
  [[nodiscard]] virtual std::error_code append(std::string_view line) = 0;

  /// Gives back the space reserved ahead of the last line. Appending afterwards still works.
  virtual void trim() noexcept = 0;

  /// Writes a last line of under 64 bytes, if this kind of file keeps room for one. That works
  /// after `append` has failed, and in a signal handler that has interrupted it.
  virtual void end_with(std::string_view /*line*/) noexcept {}

  /// Has `report` called just before a crash ends the program, where `end_with` works. It is given
  /// the signal. A signal that the program handles is left to it.
  virtual void on_crash(void (* /*report*/)(int signal)) {}
};

/// Creates or empties the file. On failure, returns null and sets `error`: to
/// `device_or_resource_busy` if another program is recording to it.
std::unique_ptr<TraceFile> open_trace_file(const std::string& path, std::error_code& error);

}  // namespace lifeline::record
