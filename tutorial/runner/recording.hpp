#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "replay/trace.hpp"
#include "runner/child.hpp"
#include "runner/compile.hpp"

namespace lifeline::runner {

struct Recording {
  std::string text;  ///< Whole lines of JSON. Empty if they stay in a file: see `text_of`.
  replay::Trace trace;
  std::vector<std::filesystem::path> inputs = {};  ///< The files that it was made from.
  std::string warnings = {};                       ///< The compiler's.
};

struct RunOptions {
  std::string dialect = {};             ///< Empty for the scene's own, or else delphi.
  std::optional<Seconds> timeout = {};  ///< Empty for 10, and more while the trace grows.
  std::uint64_t megabytes = 1024;
  std::uint64_t events = 4'000'000;
  std::vector<std::string> arguments = {};
  std::filesystem::path input = {};   ///< Empty for none, and "-" for our own.
  std::filesystem::path folder = {};  ///< To run in; empty for our own.
  std::size_t throw_at = 0;           ///< The throw point to inject an exception at; zero for none.
  std::stop_token stop = {};
  replay::Progress progress = {};  ///< Of the reading of the trace.

  /// `progress`, which also gives up once `stop` asks for that. It must not outlive these options.
  [[nodiscard]] replay::Progress progress_until_stopped() const {
    return [this](std::uint64_t done, std::uint64_t total) {
      return !stop.stop_requested() && (!progress || progress(done, total));
    };
  }
};

/// The executable that was built with the project from exactly this program; empty if none was.
std::filesystem::path prebuilt(const Program& program);

/// Compiles the program if need be, runs it, and returns what it recorded, with how it ended.
/// Throws whatever `compile` does.
Recording record(const Program& program, const RunOptions& options);

/// The two halves of that, for many runs of one build. Even a cached build reads every header.
Built build(const Program& program, const std::stop_token& stop);
Recording record(const Program& program, Built built, const RunOptions& options);

/// Runs nothing. Throws std::runtime_error.
Recording load_recording(const std::filesystem::path& file, const replay::Progress& progress = {});

/// The lines of the trace, as an export writes them. A loaded file is read again for them.
std::string text_of(const Recording& recording);

/// Only the source, for a program that cannot be run.
Recording without_running(const Program& program);

}  // namespace lifeline::runner
