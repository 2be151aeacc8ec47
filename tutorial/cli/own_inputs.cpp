#include "cli/own_inputs.hpp"

#include <stdexcept>

namespace lifeline::cli {
namespace {

namespace fs = std::filesystem;

void keep_safe(const fs::path& input, const fs::path& output) {
  if (std::error_code error; fs::equivalent(input, output, error))
    throw std::runtime_error("cannot export " + input.string() + " onto itself");
}

}  // namespace

void keep_inputs_safe(const Request& request, const fs::path& output) {
  const runner::RunOptions options = with_our_input(request).wishes.options;
  for (const std::string& file : request.sources) keep_safe(file, output);
  for (const std::string& argument : options.arguments) {
    keep_safe(argument, output);
    keep_safe(argument.substr(argument.find('=') + 1), output);
  }
  keep_safe(options.input == "-" ? "/dev/stdin" : options.input, output);
}

void keep_inputs_safe(const course::Tour& tour, const fs::path& output) {
  const course::Show& show = tour.player().show();
  for (const fs::path& file : show.recipe.program.sources) keep_safe(file, output);
  for (const fs::path& file : show.recording.inputs) keep_safe(file, output);
  for (const course::Lesson& lesson : tour.catalog()) {
    keep_safe(course::lesson_file_in(lesson.folder), output);
    for (const course::Scene& scene : lesson.scenes) keep_safe(scene.source, output);
  }
}

}  // namespace lifeline::cli
