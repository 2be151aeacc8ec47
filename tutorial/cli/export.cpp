#include <algorithm>
#include <array>
#include <stdexcept>

#include "cli/own_inputs.hpp"
#include "cli/verbs.hpp"
#include "export/formats.hpp"
#include "export/handout.hpp"
#include "runner/toolchain.hpp"
#include "runner/whole_file.hpp"

namespace lifeline::cli {
namespace {

void add_to_handout(exporting::Handout& handout, course::Tour& tour) {
  const course::Show* counterpart = nullptr;
  if (const auto other = tour.counterpart()) {
    const auto own = tour.bookmark();
    tour.open(other);
    if (tour.player().show().has_run()) counterpart = &tour.player().show();
    tour.open(own);
  }
  handout.add(tour.player(), tour.lesson(), counterpart);
}

std::string handout_of(course::Tour& tour, const Request& request) {
  exporting::Handout handout;
  const course::Lesson* lesson = tour.lesson();
  if (!request.course && (lesson == nullptr || lesson->id != request.source())) {
    show_that_ran(tour);
    add_to_handout(handout, tour);
    return handout.html(request.theme);
  }
  for (auto scene = tour.bookmark();
       scene && (request.course || &tour.catalog()[scene->lesson] == lesson); scene = tour.next()) {
    tour.open(scene);
    keep_inputs_safe(tour, request.output);
    if (const course::Show& show = tour.player().show(); !show.has_run())
      pass_on("lifeline: the handout has only the source of " + show.name + ": " +
              show.why_not_run());
    add_to_handout(handout, tour);
  }
  return handout.html(request.theme);
}

void check_export(const Request& request) {
  const auto is = [&](std::string_view kind) {
    return runner::has_extension(request.output, kind);
  };
  if (std::ranges::none_of(std::array{".html", ".htm", ".svg", ".mmd", ".json", ".jsonl"}, is)) {
    throw std::runtime_error("cannot export to " + request.output +
                             ": the name must end in .html, .svg, .mmd, .json or .jsonl");
  }
  if (request.course != request.sources.empty())
    throw std::runtime_error("export takes either a SOURCE or --course");
  if (request.course && !is(".html") && !is(".htm"))
    throw std::runtime_error("--course makes a handout, so the name must end in .html");
  if (request.course && request.wishes.options.throw_at != 0)
    throw std::runtime_error("--throw-at is for one scene, and not for --course");
  keep_inputs_safe(request, request.output);
}

std::string content_of(course::Tour& tour, const Request& request) {
  const auto is = [&](std::string_view kind) {
    return runner::has_extension(request.output, kind);
  };
  if (is(".html") || is(".htm")) return handout_of(tour, request);
  const course::Show& show = show_that_ran(tour);
  if (is(".svg")) return exporting::svg_of(show, request.theme == "light");
  if (is(".mmd")) return exporting::mermaid_of(show);
  if (is(".json")) return exporting::trace_events_of(show);
  return runner::text_of(show.recording);
}

}  // namespace

Outcome export_trace(const Request& request) {
  check_export(request);
  course::Tour tour = start_tour(with_our_input(request));
  keep_inputs_safe(tour, request.output);
  runner::write_whole_file(request.output, content_of(tour, request));
  return Outcome::success;
}

}  // namespace lifeline::cli
