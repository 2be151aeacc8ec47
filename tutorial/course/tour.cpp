#include "course/tour.hpp"

#include <algorithm>
#include <utility>

namespace lifeline::course {

Tour::Tour(Catalog catalog, Recipe wishes)
    : catalog_(std::move(catalog)), wishes_(std::move(wishes)) {}

const Lesson* Tour::lesson() const { return bookmark_ ? &catalog_[bookmark_->lesson] : nullptr; }

std::optional<Bookmark> Tour::next() const {
  return bookmark_ ? scene_after(catalog_, *bookmark_) : std::nullopt;
}

std::optional<Bookmark> Tour::previous() const {
  return bookmark_ ? scene_before(catalog_, *bookmark_) : std::nullopt;
}

std::optional<Bookmark> Tour::counterpart() const {
  if (!bookmark_ || scene(*bookmark_).compare.empty() || !player().show().has_run())
    return std::nullopt;
  const std::vector<Scene>& scenes = lesson()->scenes;
  const auto other = std::ranges::find(scenes, scene(*bookmark_).compare, &Scene::id);
  return Bookmark{bookmark_->lesson, static_cast<std::size_t>(other - scenes.begin())};
}

void Tour::open(std::optional<Bookmark> bookmark) {
  if (!bookmark) return;
  players_.contains(bookmark) ? turn_to(bookmark) : present(bookmark, staging(*bookmark)({}));
}

bool Tour::opens_at_once(Bookmark bookmark) const {
  runner::Program program = wishes_.program;
  program.sources = {scene(bookmark).source};
  return players_.contains(bookmark) || !runner::prebuilt(program).empty();
}

Staging Tour::staging(Bookmark bookmark) const {
  return [chosen = scene(bookmark), name = name_of(catalog_, bookmark),
          wishes = wishes_](std::stop_token stop) mutable {
    wishes.options.stop = std::move(stop);
    return stage_scene(chosen, name, wishes);
  };
}

void Tour::present(std::optional<Bookmark> bookmark, Show show) {
  players_.insert_or_assign(bookmark, Player(std::move(show)));
  turn_to(bookmark);
}

bool Tour::has_finished(Bookmark bookmark) const {
  const auto player = players_.find(bookmark);
  return player != players_.end() && player->second.at_end() && player->second.show().has_run();
}

const Scene& Tour::scene(Bookmark bookmark) const {
  return catalog_.at(bookmark.lesson).scenes.at(bookmark.scene);
}

void Tour::turn_to(std::optional<Bookmark> bookmark) {
  bookmark_ = bookmark;
  if (bookmark) last_scene_ = bookmark;
  gallery_.hang(player().show(), bookmark.has_value());
  ++turn_;
  player().set_quiz(is_quiz_);
}

}  // namespace lifeline::course
