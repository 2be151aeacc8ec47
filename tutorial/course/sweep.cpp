#include "course/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

#include "layout/text.hpp"

namespace lifeline::course {
namespace {

/// A trace names its sources without their folders.
std::string path_of(const Show& show, replay::Place place) {
  const std::vector<replay::Source>& sources = show.recording.trace.sources;
  if (!place || sources[place.source].name.empty())
    return layout::printable(show.recipe.file().string());
  const std::string& name = sources[place.source].name;
  for (const auto* files : {&show.recipe.program.sources, &show.recording.inputs}) {
    for (const std::filesystem::path& file : *files) {
      if (file.filename() == name && !file.native().starts_with("/usr/include/"))
        return layout::printable(file.string());
    }
  }
  return layout::printable(name);
}

}  // namespace

std::vector<Report> reports_of(const Show& show) {
  std::vector<Report> reports;
  reports.reserve(show.findings.size());
  for (const layout::Finding& finding : show.findings)
    reports.push_back({finding, path_of(show, finding.place)});
  return reports;
}

Sweep::Sweep(const Show& show)
    : recipe_(show.recipe),
      usual_(show.findings),
      has_more_points_(show.recording.trace.has_more_throw_points) {
  for (const replay::ThrowPoint& point : show.recording.trace.throw_points) {
    trials_.push_back({trials_.size() + 1, layout::printable(point.what),
                       path_of(show, point.place), point.place.line});
  }
}

void Sweep::leave_out_hopeless_points() {
  std::erase_if(trials_, [](const Trial& trial) {
    return trial.what.starts_with(name_of(replay::LifeStep::before_destruction));
  });
}

void Sweep::run(const std::stop_token& stop, const std::function<void(std::size_t)>& progress) {
  if (trials_.empty()) return;
  const runner::Built built = runner::build(recipe_.program, stop);
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0;
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      for (std::size_t index = 0; (index = next++) < trials_.size();) {
        try_point(trials_[index], built, stop);
        const std::scoped_lock lock(mutex);
        progress(++done);
      }
    } catch (...) {
      next = trials_.size();
      const std::scoped_lock lock(mutex);
      failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> workers(std::max(std::thread::hardware_concurrency(), 1U));
    for (std::jthread& worker : workers) worker = std::jthread(work);
  }
  if (failure) std::rethrow_exception(failure);
}

void Sweep::try_point(Trial& trial, const runner::Built& built, const std::stop_token& stop) const {
  Recipe recipe = recipe_;
  recipe.options.throw_at = trial.point;
  recipe.options.stop = stop;
  trial.reports = reports_of(stage_built(recipe, built));
  for (const layout::Finding& usual : usual_) {
    const auto again = std::ranges::find_if(trial.reports, [&usual](const Report& report) {
      const layout::Finding& found = report.finding;
      return found.kind == usual.kind && found.type == usual.type && found.place == usual.place &&
             found.count <= usual.count;
    });
    if (again != trial.reports.end()) trial.reports.erase(again);
  }
}

std::size_t Sweep::unsafe_points() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(trials_, [](const Trial& trial) { return !trial.reports.empty(); }));
}

std::string Sweep::summary() const {
  if (trials_.empty()) return "There are no throw points";
  if (has_more_points_)
    return fmt::format("{} unsafe among the first {} throw points; later ones were not tried",
                       unsafe_points(), trials_.size());
  if (trials_.size() == 1)
    return fmt::format("The only throw point is {}", unsafe_points() == 0 ? "safe" : "unsafe");
  if (unsafe_points() == 0) return fmt::format("All {} throw points are safe", trials_.size());
  return fmt::format("{} of {} throw points {} unsafe", unsafe_points(), trials_.size(),
                     unsafe_points() == 1 ? "is" : "are");
}

}  // namespace lifeline::course
