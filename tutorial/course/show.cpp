#include "course/show.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "layout/comparison.hpp"
#include "layout/text.hpp"
#include "layout/unchecked.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::course {
namespace {

using replay::Ending;

layout::Paragraph paragraph(std::string_view text,
                            layout::Emphasis emphasis = layout::Emphasis::none) {
  return {{{layout::printable(text), emphasis}}};
}

Show show_of(const Recipe& recipe, runner::Recording recording) {
  const std::string name = layout::printable(recipe.file().filename().string());
  Show show{name, name, {}, std::move(recording), {}, recipe};
  show.recipe.options.progress = {};  // Whoever watched this run will be gone by the next.
  const replay::Trace& trace = show.recording.trace;
  if (!recipe.program.original.empty()) show.title += ", edited";
  for (const std::string_view note : trace.notes)
    show.text.push_back(paragraph(note, layout::Emphasis::bold));
  if (!show.has_run()) return show;
  show.findings = layout::findings_of(trace);
  show.unchecked = layout::unchecked_in(trace);
  const std::size_t point = recipe.options.throw_at;
  if (point > trace.throw_points.size() && trace.has_more_throw_points) {
    throw std::runtime_error(
        fmt::format("throw point {} cannot be chosen: this run of {} reaches more than {}, and "
                    "only that many are listed",
                    point, name, trace.throw_points.size()));
  }
  if (point > trace.throw_points.size()) {
    throw std::runtime_error(fmt::format("there is no throw point {}: this run of {} reaches {}",
                                         point, name, trace.throw_points.size()));
  }
  if (point != 0) {
    show.name += fmt::format(", throwing at point {}", point);
    show.title += fmt::format(", throwing at point {}", point);
    show.text.push_back(paragraph(
        fmt::format("An exception is injected in {}.", trace.throw_points[point - 1].what)));
  }
  return show;
}

bool changes_nothing(const Recipe& wishes, const Scene& scene) {
  return wishes.options.dialect == scene.dialect && wishes.program.standard.empty() &&
         wishes.program.flags.empty() && !wishes.program.throws_in_members &&
         wishes.options.arguments.empty() && wishes.options.input.empty();
}

bool met_a_limit(const replay::Trace& trace) {
  return trace.ending.kind == Ending::Kind::timeout ||
         trace.ending.kind == Ending::Kind::out_of_memory ||
         trace.ending.kind == Ending::Kind::too_many_events;
}

}  // namespace

bool Recipe::is_program() const { return runner::language_of(file()).has_value(); }

Recipe Recipe::throwing_at(std::size_t point) const {
  Recipe recipe = *this;
  recipe.options.throw_at = point;
  recipe.options.stop = {};
  return recipe;
}

Show stage_file(const Recipe& recipe) {
  return show_of(
      recipe, recipe.is_program()
                  ? runner::record(recipe.program, recipe.options)
                  : runner::load_recording(recipe.file(), recipe.options.progress_until_stopped()));
}

Show stage_built(const Recipe& recipe, const runner::Built& built) {
  return show_of(recipe, runner::record(recipe.program, built, recipe.options));
}

Show stage_file_or_errors(const Recipe& recipe) {
  const auto unrun = [&recipe](std::string_view reason) {
    Show show = show_of(recipe, runner::without_running(recipe.program));
    show.text = {paragraph(reason, layout::Emphasis::bold)};
    return show;
  };
  try {
    return stage_file(recipe);
  } catch (const runner::MissingCompiler& missing) {
    return unrun(missing.what());
  } catch (const runner::CompileError& failure) {
    Show show = unrun("It does not compile.");
    show.errors = runner::errors_in(failure.output, recipe.file());
    for (const auto& [line, message] : show.errors) {
      show.text.push_back(
          paragraph(line != 0 ? fmt::format("Line {}: {}", line, message) : message));
    }
    return show;
  }
}

Show stage_scene(const Scene& scene, std::string name, Recipe wishes) {
  wishes.program.sources = {scene.source};
  wishes.options.folder = scene.source.parent_path();
  wishes.options.throw_at = scene.throw_at;
  if (wishes.options.dialect.empty()) wishes.options.dialect = scene.dialect;
  Show show{std::move(name), scene.title, scene.text, {}, {}, wishes};
  show.view = scene.view.empty() && scene.chart ? std::string(layout::kChartTab) : scene.view;
  show.chart = scene.chart;
  try {
    show.recording = runner::record(wishes.program, wishes.options);
  } catch (const runner::MissingCompiler& missing) {
    show.recording = runner::without_running(wishes.program);
    show.text.push_back(paragraph(missing.what(), layout::Emphasis::bold));
    return show;
  }

  const replay::Trace& trace = show.recording.trace;
  show.findings = layout::findings_of(trace);
  show.unchecked = layout::unchecked_in(trace);
  const bool should_stop = std::ranges::count(scene.findings, "timeout") > 0;
  std::string trouble =
      met_a_limit(trace) && !should_stop ? "This scene was stopped at a limit." : "";
  if (trouble.empty() && !changes_nothing(wishes, scene)) {
    const runner::Recording own = runner::record({{scene.source}}, {.dialect = scene.dialect,
                                                                    .folder = wishes.options.folder,
                                                                    .throw_at = scene.throw_at,
                                                                    .stop = wishes.options.stop});
    if (layout::compare(own.trace, trace).first_difference) {
      show.title =
          fmt::format("{}, run another way", layout::printable(scene.source.filename().string()));
      trouble = "With these options the scene does not run as the lesson describes it.";
    }
  }
  if (trouble.empty()) {
    show.script = resolve(scene, trace);
  } else {
    show.text = {paragraph(trouble + " Its notes and questions are left out.")};
  }
  return show;
}

}  // namespace lifeline::course
