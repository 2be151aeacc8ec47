#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "replay/reader.hpp"

namespace lifeline::runner {

using Seconds = std::chrono::duration<double>;

/// The work was no longer wanted.
using replay::Cancelled;

struct Launch {
  std::vector<std::string> command;  ///< The program's path, then its arguments.
  std::filesystem::path folder;
  std::vector<std::string> environment = {};  ///< "NAME=value", on top of ours.
  int input = -1;                             ///< A descriptor; negative for no input.
  int output = -1;                            ///< For both of its streams; negative for nowhere.
  int trace = -1;                             ///< A file in memory that counts as the program's.
  Seconds timeout;
  Seconds overtime = {};  ///< The most that is added to it, at a second for each 2 MB of `trace`.
  std::uint64_t memory;   ///< In bytes, for all its processes together.
  std::stop_token stop = {};
};

/// Runs a program with no shell, and says how it ended. Every process that it started has ended
/// too when this returns, and they all end if we do. Throws Cancelled, or std::runtime_error if it
/// cannot be started.
replay::Ending run_child(const Launch& launch);

}  // namespace lifeline::runner
