#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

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
  std::string theme;                 ///< "dark" or "light"; empty for light only while presenting.
  std::filesystem::path lessons;     ///< If set, the tour's lessons are there, and may be edited.
};

/// Throws Unavailable if there is plainly no display.
void expect_display();

/// Returns when the window is closed. Throws Unavailable or std::runtime_error.
void show(course::Tour& tour, const Options& options);

/// The making of a tour that starts with a trace, which may be long to read.
struct Opening {
  std::string name;                                           ///< Printable.
  std::function<course::Tour(const replay::Progress&)> open;  ///< It runs on another thread.
};

/// The same, but the window is there while the trace is read, and can be closed to give that up.
/// Returns the tour, unless it was given up.
std::optional<course::Tour> show(const Opening& opening, const Options& options);

}  // namespace lifeline::window
