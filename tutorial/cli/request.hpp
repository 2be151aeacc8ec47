#pragma once

#include <string>
#include <vector>

#include "course/tour.hpp"

namespace lifeline::cli {

/// The command line, parsed.
struct Request {
  std::vector<std::string> sources;   ///< Empty for the start of the course.
  std::vector<std::string> dialects;  ///< Two only for `diff`.
  course::Recipe wishes;              ///< Without sources or dialect.
  std::string lessons;                ///< A folder, in place of the built-in ones.
  replay::StepNumber at = 0;          ///< Zero if it was not given.
  std::string view;                   ///< The name of a picture.
  bool json = false;
  bool sweep = false;
  bool course = false;  ///< Export all the lessons.
  std::string output;
  std::string screenshot;
  int width = 0;  ///< Of the window, in pixels; zero to suit the screen.
  int height = 0;
  std::string theme;  ///< Empty if it was not given.

  [[nodiscard]] std::string source() const { return sources.empty() ? "" : sources.front(); }
};

course::Catalog lessons_of(const Request& request);

/// Opens the request's source at its step, and passes on a compiler's warnings. Throws
/// std::runtime_error.
course::Tour start_tour(const Request& request);

/// For the verbs that read no keys: a program gets our standard input, unless that is a terminal.
Request with_our_input(Request request);

/// The same for several runs, which have to read the same input: it is kept in `folder`. A pipe
/// that stays silent for half a second is taken for no input.
Request with_input_kept(Request request, const runner::WorkFolder& folder);

/// Throws, saying what to install, if the scene could not be run.
const course::Show& show_that_ran(const course::Tour& tour);

/// To standard error, line by line, as text.
void pass_on(std::string_view compiler_output);

}  // namespace lifeline::cli
