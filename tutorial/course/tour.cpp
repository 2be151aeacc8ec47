#include "course/tour.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::course {
namespace {

bool same_steps(const replay::Trace& one, const replay::Trace& other) {
  return std::ranges::equal(
      one.steps, other.steps, [](const replay::Step& a, const replay::Step& b) {
        return a.kind == b.kind && a.place == b.place && a.span == b.span && a.object == b.object;
      });
}

Show stage(const Scene& scene, std::string name, const runner::RunOptions& options) {
  Show show{std::move(name), scene.title, scene.text,
            runner::record_scene(scene.source, {scene.dialect, options.timeout})};
  const auto without_script = [&show](const std::string& reason) {
    show.text = {{{{reason + " The lesson's notes and questions are left out."}}}};
    return std::move(show);
  };
  if (!options.dialect.empty() && options.dialect != scene.dialect) {
    const runner::Recording own =
        std::exchange(show.recording, runner::record_scene(scene.source, options));
    if (!same_steps(own.trace, show.recording.trace)) {
      show.title = fmt::format("{}, run as {}", scene.source.filename().string(), options.dialect);
      return without_script(
          fmt::format("This scene was written for the {} dialect, and runs "
                      "differently under {}.",
                      scene.dialect, options.dialect));
    }
  }
  if (show.recording.trace.ending.kind == replay::Ending::Kind::timeout) {
    return without_script("This scene ran out of time.");
  }
  show.script = resolve(scene, show.recording.trace);
  return show;
}

}  // namespace

Tour::Tour(Catalog catalog, runner::RunOptions options, Bookmark start)
    : catalog_(std::move(catalog)), options_(std::move(options)) {
  open(start);
}

Tour::Tour(Catalog catalog, runner::RunOptions options, const std::filesystem::path& trace_file)
    : catalog_(std::move(catalog)), options_(std::move(options)) {
  const std::string name = layout::printable(trace_file.filename().string());
  players_.emplace(std::nullopt, Show{name, name, {}, runner::load_recording(trace_file)});
}

const Lesson* Tour::lesson() const { return bookmark_ ? &catalog_[bookmark_->lesson] : nullptr; }

std::optional<Bookmark> Tour::next() const {
  return bookmark_ ? scene_after(catalog_, *bookmark_) : std::nullopt;
}

std::optional<Bookmark> Tour::previous() const {
  return bookmark_ ? scene_before(catalog_, *bookmark_) : std::nullopt;
}

void Tour::open(std::optional<Bookmark> bookmark) {
  if (!bookmark) return;
  if (!players_.contains(bookmark)) {
    const Scene& scene = catalog_.at(bookmark->lesson).scenes.at(bookmark->scene);
    players_.emplace(bookmark, stage(scene, name_of(catalog_, *bookmark), options_));
  }
  bookmark_ = bookmark;
}

bool Tour::has_finished(Bookmark bookmark) const {
  const auto player = players_.find(bookmark);
  return player != players_.end() && player->second.at_end();
}

}  // namespace lifeline::course
