// No export and no screenshot replaces a file that it is made from, by whatever name or link.
#pragma once

#include <filesystem>

#include "cli/request.hpp"

namespace lifeline::cli {

/// Before anything runs: throws std::runtime_error if the request names `output` as an input too.
void keep_inputs_safe(const Request& request, const std::filesystem::path& output);

/// The same for the lessons, and for all that went into the scene on show.
void keep_inputs_safe(const course::Tour& tour, const std::filesystem::path& output);

}  // namespace lifeline::cli
