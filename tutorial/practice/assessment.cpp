#include "practice/assessment.hpp"

#include <algorithm>

#include "layout/text.hpp"

namespace lifeline::practice {
namespace {

// An exercise runs for milliseconds and has some hundreds of events.
constexpr runner::Seconds kTimeLimit{5};
constexpr std::uint64_t kEventLimit = 20'000;

void add_sweep(Assessment& assessment, course::Show& show, const std::stop_token& stop) {
  course::Sweep sweep(show);
  sweep.leave_out_hopeless_points();
  sweep.run(stop, [](std::size_t /*done*/) {});
  const auto unsafe = std::ranges::find_if(
      sweep.trials(), [](const course::Trial& trial) { return !trial.reports.empty(); });
  if (unsafe != sweep.trials().end())
    show = course::stage_file(show.recipe.throwing_at(unsafe->point));
  assessment.sweep = std::move(sweep);
}

}  // namespace

std::vector<std::string> Assessment::failures() const {
  if (!show || !show->has_run()) return {"no run"};
  if (sweep && sweep->unsafe_points() > 0) return {"sweep"};
  std::vector<std::string> names;
  for (const layout::Finding& finding : show->findings) {
    if (std::ranges::count(names, finding.kind) == 0) names.emplace_back(finding.kind);
  }
  if (bad_status() != 0) names.emplace_back("status");
  for (std::size_t i = 0; i < misses.size(); ++i) {
    if (misses[i]) names.push_back("goal " + std::to_string(i + 1));
  }
  return names;
}

int Assessment::bad_status() const {
  if (!show || sweep || !show->findings.empty()) return 0;
  const replay::Ending& ending = show->recording.trace.ending;
  return ending.kind == replay::Ending::Kind::exit ? std::max(ending.code, 0) : 0;
}

replay::StepNumber Assessment::first_trouble() const {
  if (!show) return 1;
  if (const replay::ThrowPoint* point = show->recording.trace.injected_at()) return point->step;
  if (!show->findings.empty()) return show->findings.front().step;
  if (bad_status() != 0) return show->recording.trace.last();
  for (const std::optional<Miss>& miss : misses) {
    if (miss) return miss->step;
  }
  return 1;
}

Assessment assess(const Exercise& exercise, const std::filesystem::path& file,
                  const std::stop_token& stop) {
  try {
    // Reading a pipe of that name would wait for ever.
    if (!std::filesystem::is_regular_file(file))
      return {{}, layout::printable(file.string() + " is missing, or is not a file.")};
    Assessment assessment;
    course::Show& show = assessment.show.emplace(course::stage_file_or_errors(
        {{{file}}, {.timeout = kTimeLimit, .events = kEventLimit, .stop = stop}}));
    if (!show.has_run()) return assessment;
    for (const Goal& goal : exercise.goals)
      assessment.misses.push_back(miss_of(goal, show.recording.trace));
    if (exercise.needs_sweep && assessment.has_passed()) add_sweep(assessment, show, stop);
    return assessment;
  } catch (const runner::Cancelled&) {
    throw;
  } catch (const std::runtime_error& error) {
    return {{}, layout::printable(error.what())};
  }
}

}  // namespace lifeline::practice
