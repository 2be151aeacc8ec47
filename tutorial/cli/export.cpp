#include <stdexcept>

#include "cli/verbs.hpp"
#include "export/whole_file.hpp"

namespace lifeline::cli {

void export_trace(const Request& request) {
  if (!has_extension(request.output, ".jsonl")) {
    throw std::runtime_error("cannot export to " + request.output +
                             ": the name must end in .jsonl");
  }
  if (std::error_code error; std::filesystem::equivalent(request.source, request.output, error)) {
    throw std::runtime_error("cannot export " + request.source + " onto itself");
  }
  const course::Tour tour = start_tour(request);
  exporting::write_whole_file(request.output, tour.player().show().recording.text);
}

}  // namespace lifeline::cli
