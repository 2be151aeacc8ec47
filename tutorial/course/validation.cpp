#include "course/validation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "course/sweep.hpp"
#include "layout/views.hpp"

namespace lifeline::course {
namespace {

/// A finding that repeats may be declared once, or once for each time.
bool declares(const Scene& scene, const Show& show, std::string_view kind) {
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  for (const layout::Finding& finding : show.findings) {
    if (finding.kind != kind) continue;
    ++least;
    most += finding.count;
  }
  const auto declared = static_cast<std::uint64_t>(std::ranges::count(scene.findings, kind));
  return least <= declared && declared <= most;
}

void validate_findings(const Scene& scene, const Show& show) {
  const auto is_declared = [&](std::string_view kind) { return declares(scene, show, kind); };
  if (!std::ranges::all_of(layout::kFindingKinds, is_declared)) {
    std::vector<std::string_view> found(show.findings.size());
    std::ranges::transform(show.findings, found.begin(), &layout::Finding::kind);
    scene.origin.fail(fmt::format("the scene declares the findings [{}], and its trace has [{}]",
                                  fmt::join(scene.findings, ", "), fmt::join(found, ", ")));
  }
}

void validate_view(const Scene& scene, const Show& show) {
  if (const auto view = layout::view_named(scene.view);
      view && !layout::has_picture(show.recording.trace, *view)) {
    scene.origin.fail(fmt::format("the scene's trace has no picture \"{}\"", scene.view));
  }
}

void validate_sweep(const Scene& scene, const Show& show) {
  if (!scene.unsafe_points) return;
  Sweep sweep(stage_file(show.recipe.throwing_at(0)));
  sweep.run({}, [](std::size_t /*done*/) {});
  if (sweep.unsafe_points() != *scene.unsafe_points) {
    scene.origin.fail(fmt::format("the scene declares {} unsafe points, and a sweep finds {}",
                                  *scene.unsafe_points, sweep.unsafe_points()));
  }
}

void validate(const Scene& scene, Mistakes& mistakes) {
  Scene bare = scene;  // So that it runs whatever is wrong with its notes and questions.
  bare.notes.clear();
  bare.questions.clear();
  const Show show = stage_or_blame(bare, scene.id, {});
  if (!show.has_run()) scene.origin.fail(show.why_not_run());
  mistakes.attempt([&] { resolve(scene, show.recording.trace); });
  mistakes.attempt([&] { validate_findings(scene, show); });
  mistakes.attempt([&] { validate_view(scene, show); });
  mistakes.attempt([&] { validate_sweep(scene, show); });
}

std::vector<std::string> validate_all(const Lesson& lesson, Mistakes mistakes) {
  for (const Scene& scene : lesson.scenes) mistakes.attempt([&] { validate(scene, mistakes); });
  return mistakes.list();
}

}  // namespace

Show stage_or_blame(const Scene& scene, std::string name, Recipe wishes) {
  try {
    return stage_scene(scene, std::move(name), std::move(wishes));
  } catch (const runner::CompileError& failure) {
    std::vector<std::string> mistakes;
    for (const auto& [line, message] : runner::errors_in(failure.output, scene.source)) {
      const Origin origin = line != 0 ? Origin{scene.source, line} : scene.origin;
      mistakes.push_back(fmt::format("{}:{}: {}", origin.file, origin.line, message));
    }
    if (mistakes.empty()) scene.origin.fail(failure.what());
    throw LessonError(std::move(mistakes));
  } catch (const LessonError&) {
    throw;
  } catch (const std::runtime_error& failure) {
    scene.origin.fail(failure.what());
  }
}

std::vector<std::string> mistakes_in(const Lesson& lesson) { return validate_all(lesson, {}); }

Validation validate_lesson(const std::filesystem::path& folder) {
  Mistakes mistakes;
  Validation validation{salvage_lesson(folder, mistakes), {}};
  validation.mistakes = validate_all(validation.lesson, std::move(mistakes));
  return validation;
}

}  // namespace lifeline::course
