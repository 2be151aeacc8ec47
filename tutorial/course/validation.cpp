#include "course/validation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "course/sweep.hpp"
#include "layout/views.hpp"

namespace lifeline::course {
namespace {

void validate(const Scene& scene) {
  const Show show = stage_scene(scene, scene.id, {});
  if (!show.has_run()) scene.origin.fail(show.why_not_run());
  std::vector<std::string> found(show.findings.size());
  std::ranges::transform(show.findings, found.begin(),
                         [](const layout::Finding& finding) { return std::string(finding.kind); });
  if (!std::ranges::is_permutation(found, scene.findings)) {
    scene.origin.fail(fmt::format("the scene declares the findings [{}], and its trace has [{}]",
                                  fmt::join(scene.findings, ", "), fmt::join(found, ", ")));
  }
  if (const auto view = layout::view_named(scene.view);
      view && !layout::has_picture(show.recording.trace, *view)) {
    scene.origin.fail(fmt::format("the scene's trace has no picture \"{}\"", scene.view));
  }
  if (!scene.unsafe_points) return;
  Sweep sweep(stage_file(show.recipe.throwing_at(0)));
  sweep.run({}, [](std::size_t /*done*/) {});
  if (sweep.unsafe_points() != *scene.unsafe_points) {
    scene.origin.fail(fmt::format("the scene declares {} unsafe points, and a sweep finds {}",
                                  *scene.unsafe_points, sweep.unsafe_points()));
  }
}

}  // namespace

std::vector<std::string> mistakes_in(const Lesson& lesson) {
  std::vector<std::string> mistakes;
  for (const Scene& scene : lesson.scenes) {
    try {
      validate(scene);
    } catch (const runner::CompileError& failure) {
      for (const auto& [line, message] : runner::errors_in(failure.output, scene.source)) {
        mistakes.push_back(fmt::format("{}:{}: {}", scene.source.string(), line, message));
      }
    } catch (const std::runtime_error& mistake) {
      mistakes.emplace_back(mistake.what());
    }
  }
  return mistakes;
}

}  // namespace lifeline::course
