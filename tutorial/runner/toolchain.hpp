// The compilers, and what Lifeline brings to them.
#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::runner {

using replay::Language;

/// By the file's extension; empty if it is no program's.
std::optional<Language> language_of(const std::filesystem::path& file);

/// Whether a file's name ends in `extension`, in any case.
bool has_extension(const std::filesystem::path& file, std::string_view extension);

/// The message says what to install.
class MissingCompiler : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// From the PATH. Throws MissingCompiler.
std::filesystem::path find_compiler(Language language);

/// The lessons, fonts and libraries that belong to this executable: in its folder or above, the
/// nearest share/lifeline of a build or lib/lifeline of an installation.
std::filesystem::path share_folder();

/// A file or folder among those that traced programs are built with.
std::filesystem::path in_kit(std::string_view name);

/// The lines of a file there.
std::vector<std::string> flags_in_kit(std::string_view name);

}  // namespace lifeline::runner
