#pragma once

#include <filesystem>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "runner/cache.hpp"

namespace lifeline::runner {

struct Program {
  std::vector<std::filesystem::path> sources;  ///< Of one language. The first is the one shown.
  std::string standard = {};                   ///< Like "c++17"; empty for C++20.
  std::vector<std::string> flags = {};         ///< Each is one argument for the compiler.

  /// Set if the first source is an edited copy of this file, whose neighbours it may include.
  std::filesystem::path original = {};

  /// Whether the constructors and assignment operators of plain C++ classes are throw points.
  bool throws_in_members = false;
};

class CompileError : public std::runtime_error {
 public:
  CompileError(const std::string& message, std::string compiler_output)
      : std::runtime_error(message), output(std::move(compiler_output)) {}

  std::string output;  ///< As the compiler wrote it.
};

/// Builds the program for tracing, unless the cache has it. Throws CompileError, MissingCompiler,
/// Cancelled or std::runtime_error.
Built compile(const Program& program, const std::stop_token& stop);

}  // namespace lifeline::runner
