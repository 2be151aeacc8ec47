#include "window/workbench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "layout/label.hpp"
#include "layout/text.hpp"
#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "runner/toolchain.hpp"
#include "runner/typed_file.hpp"
#include "runner/whole_file.hpp"
#include "window/platform.hpp"

namespace lifeline::window {
namespace {

namespace fs = std::filesystem;
using course::Recipe;
using course::Show;

/// The file that the recipe's source is, or is an edited copy of.
fs::path origin_of(const Recipe& recipe) {
  return fs::absolute(recipe.program.original.empty() ? recipe.file() : recipe.program.original);
}

course::Staging staging_of(Recipe recipe) {
  return
      [recipe = std::move(recipe)](std::stop_token stop, const replay::Progress& progress) mutable {
        recipe.options.stop = std::move(stop);
        recipe.options.progress = progress;
        return course::stage_file_or_errors(recipe);
      };
}

Rival without_throw(const Recipe& recipe) {
  return {"The run with no injected throw", staging_of(recipe.throwing_at(0))};
}

Rival replay_of(const Show& show) {
  return {"The run before the last change",
          [name = show.name + ", before",
           trace = std::make_shared<replay::Trace>(show.recording.trace.copy())](
              const std::stop_token& /*stop*/, const replay::Progress& /*progress*/) {
            return Show{name, name, {}, {{}, trace->copy()}};
          }};
}

}  // namespace

void Workbench::poll() {
  if (job_ && job_->is_done()) std::exchange(job_, nullptr)->finish();
  if (std::exchange(watched_turn_, tour_.turn()) != tour_.turn()) watch_show();
  if (was_saved_.exchange(false) && !tour_.bookmark()) {
    run(tour_.player().show().recipe.throwing_at(0),
        [this](Show show) { present_file(std::move(show)); });
  }
  if (!job_ && lesson_saves_ != lesson_saves_read_) reload_lessons();
}

void Workbench::watch_lessons(fs::path folder) {
  lessons_ = std::move(folder);
  std::vector<fs::path> files;
  for (const course::Lesson& lesson : tour_.catalog()) {
    files.push_back(course::lesson_file_in(lesson.folder));
    for (const course::Scene& scene : lesson.scenes) files.push_back(scene.source);
  }
  if (std::exchange(watched_lessons_, files) == files) return;
  const auto on_save = [this] {
    ++lesson_saves_;
    Platform::wake();
  };
  lesson_watcher_.emplace(files, on_save, course::is_lesson_material);
}

void Workbench::reload_lessons() {
  const auto bookmark = tour_.bookmark();
  // If other work takes the place of this, the saves stay unread and it starts again.
  const auto use = [this, saves = lesson_saves_.load()](course::Revision& revision) {
    lesson_saves_read_ = saves;
    mistakes_ = revision.mistakes;
    if (!mistakes_.empty()) return;
    if (revision.show) sweep_.reset();
    tour_.adopt(std::move(revision));
    watch_lessons(lessons_);
  };
  job_ = std::make_unique<Job>(
      "Reading the lesson again",
      [use, folder = lessons_, name = bookmark ? tour_.player().show().name : "",
       number = bookmark ? bookmark->scene : 0, wishes = tour_.wishes()](
          const std::stop_token& stop, const Job::Progress& /*progress*/) mutable {
        wishes.options.stop = stop;
        const auto revision =
            std::make_shared<course::Revision>(course::revise(folder, name, number, wishes));
        return [use, revision] { use(*revision); };
      });
}

void Workbench::open_scene(course::Bookmark bookmark, std::optional<replay::StepNumber> step) {
  cancel();
  stop_editing();
  earlier_run_.reset();
  sweep_.reset();
  if (tour_.opens_at_once(bookmark)) {
    tour_.open(bookmark);
    if (step) tour_.player().go_to(*step);
    return;
  }
  start("Compiling the scene", tour_.staging(bookmark), [this, bookmark, step](Show show) {
    tour_.present(bookmark, std::move(show));
    if (step) tour_.player().go_to(*step);
  });
}

void Workbench::open_files(const std::vector<fs::path>& files) {
  stop_editing();
  run(recipe_for(files), [this](Show show) { present_file(std::move(show)); });
}

bool Workbench::has_unsaved_drafts() const {
  return std::ranges::any_of(
      drafts_, [](const auto& entry) { return entry.second.text != entry.second.saved_text; });
}

void Workbench::start_editing() {
  Recipe recipe = tour_.player().show().recipe.throwing_at(0);
  if (!recipe.is_program())
    throw std::runtime_error("A trace cannot be edited or run. Open its program instead.");
  const fs::path file = origin_of(recipe);
  if (const auto kept = drafts_.find(file);
      kept != drafts_.end() && kept->second.text != kept->second.saved_text) {
    draft_ = &kept->second;
    return;
  }
  std::string text = replay::read_text_file(file);
  if (!layout::is_utf8(text) || text.find('\0') != std::string::npos) {
    throw std::runtime_error("This file is not UTF-8, so editing it here would damage it.");
  }
  const bool has_crlf = text.find("\r\n") != std::string::npos;
  if (has_crlf) std::erase(text, '\r');
  std::ranges::replace(text, '\r', '\n');
  recipe.program.sources.front() = file;
  recipe.program.original.clear();
  draft_ = &drafts_
                .insert_or_assign(file,
                                  Draft{recipe, text, text, has_crlf, tour_.player().show().errors})
                .first->second;
  if (runner::has_utf8_mark(file)) draft_->mark = runner::kUtf8Mark;
}

void Workbench::run_draft() {
  if (!draft_folder_) draft_folder_.emplace();
  Recipe recipe = draft_->origin;
  const fs::path origin = recipe.file();
  recipe.program.original = origin;
  recipe.program.sources.front() = draft_folder_->path() / origin.filename();
  cancel();
  runner::write_whole_file(recipe.file(), std::string(draft_->mark) + draft_->text);
  run(recipe, [this, origin, text = draft_->text](Show show) {
    drafts_.at(origin).errors = show.errors;
    if (!show.errors.empty()) return;
    if (drafts_.at(origin).text == text)
      stop_editing();  // Not under the hands of one who types on.
    present_file(std::move(show));
  });
}

void Workbench::save_draft(const fs::path& file) {
  Recipe recipe = draft_->origin;
  if (runner::language_of(file) != runner::language_of(recipe.file())) {
    throw std::runtime_error("The name should end in " + recipe.file().extension().string());
  }
  std::string text(draft_->mark);
  for (const char letter : draft_->text)
    text += letter == '\n' && draft_->has_crlf ? "\r\n" : std::string{letter};
  runner::write_whole_file(file, text);
  draft_->saved_text = draft_->text;
  stop_editing();
  recipe.program.sources.front() = file;
  recipe.options.folder.clear();
  run(recipe, [this](Show show) { present_file(std::move(show)); });
}

std::vector<Rival> Workbench::rivals() const {
  const Show& show = tour_.player().show();
  std::vector<Rival> rivals;
  const auto add_scene = [&](course::Bookmark bookmark) {
    rivals.push_back({"Scene: " + tour_.catalog()[bookmark.lesson].scenes[bookmark.scene].title,
                      tour_.staging(bookmark)});
  };
  const auto counterpart = tour_.counterpart();
  if (counterpart) add_scene(*counterpart);
  if (show.recipe.options.throw_at != 0) rivals.push_back(without_throw(show.recipe));
  if (earlier_run_) rivals.push_back(*earlier_run_);
  if (runner::language_of(show.recipe.file()) == replay::Language::cpp &&
      !layout::dialect_label(show.recording.trace).empty()) {
    Recipe other = show.recipe;
    other.options.dialect = other.options.dialect == "fpc" ? "delphi" : "fpc";
    rivals.push_back(
        {"The same program in the dialect " + other.options.dialect, staging_of(other)});
  }
  if (const auto last = tour_.last_scene()) {
    for (course::Bookmark scene{last->lesson, 0};
         scene.scene < tour_.catalog()[scene.lesson].scenes.size(); ++scene.scene) {
      if (scene != tour_.bookmark() && scene != counterpart) add_scene(scene);
    }
  }
  return rivals;
}

Rival Workbench::rival_in(const fs::path& file) const {
  return {file.filename(), staging_of(recipe_for({file}))};
}

void Workbench::compare_with(const Rival& rival) {
  start("Getting the other side", rival.staging, [this](Show other) {
    if (!other.has_run()) throw std::runtime_error(other.name + ": " + other.why_not_run());
    layout::Comparison comparison = layout::compare(other.recording.trace, tour_.player().trace());
    contrast = Contrast{std::move(other), std::move(comparison)};
  });
}

void Workbench::throw_at(std::size_t point, bool compares) {
  check_can_throw();
  if (point == 0)
    throw std::runtime_error(
        "There is no throw point from here on. Step back, or press W to try them all.");
  run(tour_.player().show().recipe.throwing_at(point), [this, compares](Show show) {
    const auto injected =
        std::ranges::find(show.recording.trace.exceptions, true, &replay::Exception::is_injected);
    const replay::StepNumber step =
        injected != show.recording.trace.exceptions.end() ? injected->thrown : 1;
    tour_.present(std::nullopt, std::move(show));
    tour_.player().go_to(step);
    if (compares) compare_with(without_throw(tour_.player().show().recipe));
  });
}

void Workbench::start_sweep() {
  check_can_throw();
  start("Finding the throw points", staging_of(tour_.player().show().recipe.throwing_at(0)),
        [this](const Show& show) {
          if (!show.has_run()) throw std::runtime_error(show.why_not_run());
          const auto sweep = std::make_shared<course::Sweep>(show);
          const auto work = [this, sweep](const std::stop_token& stop,
                                          const Job::Progress& progress) {
            sweep->run(stop, [&](std::size_t done) { progress(done, sweep->trials().size()); });
            return [this, sweep] { sweep_ = sweep; };
          };
          job_ = std::make_unique<Job>("Throwing at every point", work, sweep->trials().size());
        });
}

void Workbench::check_can_throw() const {
  const course::Player& player = tour_.player();
  if (!player.show().recipe.is_program())
    throw std::runtime_error("A trace cannot be run again. Open its program instead.");
  if (!player.show().has_run())
    throw std::runtime_error("There are no throw points until the program has run.");
  if (player.future_is_hidden())
    throw std::runtime_error(
        "That would show the answers: first answer or skip this scene's questions.");
}

void Workbench::start(std::string label, course::Staging staging, Use use) {
  cancel();
  job_ = std::make_unique<Job>(
      std::move(label), [staging = std::move(staging), use = std::move(use)](
                            const std::stop_token& stop, const Job::Progress& progress) {
        return [use, show = std::make_shared<Show>(staging(stop, progress))] {
          use(std::move(*show));
        };
      });
}

void Workbench::run(const Recipe& recipe, Use use) {
  start(fmt::format("{} {}", recipe.is_program() ? "Compiling and running" : "Reading",
                    layout::printable(recipe.file().filename().string())),
        staging_of(recipe), std::move(use));
}

void Workbench::present_file(Show show) {
  sweep_.reset();
  const Show& shown = tour_.player().show();
  const bool is_rerun = origin_of(show.recipe) == origin_of(shown.recipe);
  const replay::StepNumber position = is_rerun && !tour_.bookmark() ? tour_.player().position() : 1;
  if (!is_rerun) {
    earlier_run_.reset();
    watched_.clear();
  } else if (shown.has_run()) {
    earlier_run_ = replay_of(shown);
  }
  tour_.present(std::nullopt, std::move(show));
  tour_.player().go_to(position);
}

void Workbench::watch_show() {
  contrast.reset();
  if (tour_.bookmark()) {
    watcher_.reset();
    return;
  }
  // A failed compile names no headers, and the mistake may be in one, so the earlier ones stay.
  const Show& show = tour_.player().show();
  std::vector<fs::path> files = show.has_run() ? std::vector<fs::path>() : watched_;
  for (const fs::path& file : show.recording.inputs) {
    const bool is_draft = draft_folder_ && file.parent_path() == draft_folder_->path();
    if (!is_draft && !file.native().starts_with("/usr/")) files.push_back(file);
  }
  if (watcher_ && files == watched_) return;
  watched_ = std::move(files);
  watcher_.emplace(watched_, [this] {
    was_saved_ = true;
    Platform::wake();
  });
}

Recipe Workbench::recipe_for(const std::vector<fs::path>& files) const {
  const runner::RunOptions& limits = tour_.wishes().options;
  Recipe recipe{{files}, {limits.dialect, limits.timeout, limits.megabytes, limits.events}};
  recipe.options.folder = fs::absolute(files.front()).parent_path();
  return recipe;
}

}  // namespace lifeline::window
