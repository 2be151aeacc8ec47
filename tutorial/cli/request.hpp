#pragma once

#include <filesystem>
#include <string>

#include "course/tour.hpp"

namespace lifeline::cli {

/// The command line, parsed.
struct Request {
  std::string source;  ///< Empty for the start of the course.
  runner::RunOptions run;
  replay::StepNumber at = 0;  ///< Zero if it was not given.
  bool json = false;
  std::string output;
  std::string screenshot;
  int width = 0;  ///< Of the window, in pixels; zero to suit the screen.
  int height = 0;
};

/// The lessons and fonts that belong to this executable.
std::filesystem::path share_folder();

course::Catalog built_in_lessons();

/// Opens the request's source, at its step. Throws std::runtime_error.
course::Tour start_tour(const Request& request);

/// Whether a file's name ends in `extension`, in any case.
bool has_extension(const std::filesystem::path& file, std::string_view extension);

}  // namespace lifeline::cli
