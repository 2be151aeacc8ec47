#pragma once

#include <string>
#include <vector>

#include "course/tour.hpp"

namespace lifeline::cli {

struct PracticeRequest {
  std::string folder = "lifeline-practice";
  std::string exercise;  ///< Empty for the first that has not been passed.
  bool hint = false;
  bool reset = false;
  bool solution = false;
};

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
  bool reset = false;
  bool presents = false;
  bool quiz = false;
  PracticeRequest practice;
  bool course = false;  ///< Export all the lessons.
  std::string output;
  std::string screenshot;
  int width = 0;  ///< Of the window, in pixels; zero to suit the screen.
  int height = 0;
  std::string theme;  ///< Empty if it was not given.

  [[nodiscard]] std::string source() const { return sources.empty() ? "" : sources.front(); }
};

std::filesystem::path lessons_folder(const Request& request);
course::Catalog lessons_of(const Request& request);

/// The folder of the lesson whose id is the request's one source. No lesson is read for it.
std::optional<std::filesystem::path> lesson_named(const Request& request);

/// If the source is no id, but the path of a lesson's folder or of its lesson.md: the same request
/// with that lesson's id, and its folder for `--lessons`.
Request with_lesson_path(Request request);

bool names_a_trace(const Request& request);

/// Of the first source, without its folder, and printable.
std::string source_name(const Request& request);

/// With the dialect.
course::Recipe wishes_of(const Request& request);

/// Opens the request's source at its step, and passes on a compiler's warnings. Throws
/// std::runtime_error. With no source it opens the scene `place`, or the nearest that there is.
course::Tour start_tour(const Request& request, std::string_view place = {});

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
