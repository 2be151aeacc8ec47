#pragma once

#include <filesystem>
#include <stdexcept>

#include "course/tour.hpp"

namespace lifeline::window {

/// There is no display, or it has no OpenGL. The message says which.
class Unavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Options {
  std::filesystem::path fonts;
  int width = 0;  ///< In pixels; zero to suit the screen.
  int height = 0;
  std::filesystem::path screenshot;  ///< If set, one picture is saved there and no window shown.
  bool is_light = false;
};

/// Returns when the window is closed. Throws Unavailable or std::runtime_error.
void show(course::Tour& tour, const Options& options);

}  // namespace lifeline::window
