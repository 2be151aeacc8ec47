#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::runner {

using Seconds = std::chrono::duration<double>;

struct Launch {
  std::filesystem::path program;
  std::filesystem::path folder;
  std::vector<std::string> environment;  ///< "NAME=value", on top of ours.
  Seconds timeout;
};

/// Runs a program with no shell, no input and nowhere to print, and says how it ended. It and all
/// its children are ended at the timeout, and it never outlives us. Throws std::runtime_error if it
/// cannot be started.
replay::Ending run_child(const Launch& launch);

}  // namespace lifeline::runner
