#pragma once

#include <filesystem>
#include <string_view>

namespace lifeline::exporting {

/// Replaces the file with `content` in one go, so that a failure leaves the old one as it was.
/// A link is followed, and a device or a pipe is written to. Throws std::runtime_error.
void write_whole_file(const std::filesystem::path& path, std::string_view content);

}  // namespace lifeline::exporting
