#include <stdexcept>

#include "cli/verbs.hpp"
#include "export/whole_file.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::cli {

Outcome export_trace(const Request& request) {
  if (!runner::has_extension(request.output, ".jsonl")) {
    throw std::runtime_error("cannot export to " + request.output +
                             ": the name must end in .jsonl");
  }
  if (std::error_code error; std::filesystem::equivalent(request.source(), request.output, error)) {
    throw std::runtime_error("cannot export " + request.source() + " onto itself");
  }
  const course::Tour tour = start_tour(with_our_input(request));
  exporting::write_whole_file(request.output, show_that_ran(tour).recording.text);
  return Outcome::success;
}

}  // namespace lifeline::cli
