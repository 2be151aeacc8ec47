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
};

/// Creates or empties the file. On failure, returns null and sets `error`: to
/// `device_or_resource_busy` if another program is recording to it.
std::unique_ptr<TraceFile> open_trace_file(const std::string& path, std::error_code& error);

}  // namespace lifeline::record
