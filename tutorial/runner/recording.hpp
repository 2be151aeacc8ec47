#pragma once

#include <filesystem>
#include <string>

#include "replay/trace.hpp"
#include "runner/child.hpp"

namespace lifeline::runner {

struct Recording {
  std::string text;  ///< Whole lines of JSON: what an export writes.
  replay::Trace trace;
};

struct RunOptions {
  std::string dialect = {};  ///< Empty for the scene's own.
  Seconds timeout{10};
};

/// Runs a scene that was built with the project, and returns what it recorded, with how it ended.
/// Throws std::runtime_error.
Recording record_scene(const std::filesystem::path& source, const RunOptions& options);

/// Runs nothing. Throws std::runtime_error.
Recording load_recording(const std::filesystem::path& file);

}  // namespace lifeline::runner
