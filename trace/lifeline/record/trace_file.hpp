#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace lifeline::record {

/// A file of lines that outlives its writer: once `append` returns, the line survives SIGKILL.
/// A killed writer may leave a torn last line and zeros after it. Not thread-safe.
class TraceFile {
 public:
  TraceFile() = default;
  TraceFile(const TraceFile&) = delete;
  TraceFile& operator=(const TraceFile&) = delete;
  virtual ~TraceFile() = default;

  /// Writes `line` and a newline. Throws std::system_error, on a full disk for example.
  virtual void append(std::string_view line) = 0;

  /// Gives back the space reserved ahead of the last line. Appending afterwards still works.
  virtual void trim() noexcept = 0;
};

/// Creates or empties the file. Throws std::system_error, also if another program is recording
/// to it.
std::unique_ptr<TraceFile> open_trace_file(const std::string& path);

}  // namespace lifeline::record
