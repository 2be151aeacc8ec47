#include "course/tour.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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
  players_.contains(bookmark) ? turn_to(bookmark) : present(bookmark, staging(*bookmark)({}, {}));
}

bool Tour::opens_at_once(Bookmark bookmark) const {
  runner::Program program = wishes_.program;
  program.sources = {scene(bookmark).source};
  return players_.contains(bookmark) || !runner::prebuilt(program).empty();
}

Staging Tour::staging(Bookmark bookmark) const {
  return [chosen = scene(bookmark), name = name_of(catalog_, bookmark), wishes = wishes_](
             std::stop_token stop, const replay::Progress& /*progress*/) mutable {
    wishes.options.stop = std::move(stop);
    return stage_scene(chosen, name, wishes);
  };
}

void Tour::present(std::optional<Bookmark> bookmark, Show show) {
  Player& player = players_.insert_or_assign(bookmark, Player(std::move(show))).first->second;
  if (logbook_ && bookmark) logbook_->admit(player);
  player.set_presenting(is_presenting_);
  turn_to(bookmark);
}

bool Tour::has_finished(Bookmark bookmark) const {
  const auto player = players_.find(bookmark);
  if (player != players_.end() && player->second.has_finished()) return true;
  return logbook_ && !is_presenting_ &&
         logbook_->progress().has_finished(name_of(catalog_, bookmark));
}

const Show* Tour::rival() const {
  const auto other = counterpart();
  if (!other) return without_throw();
  if (!counterpart_show_) counterpart_show_ = staging(*other)({}, {});
  return &*counterpart_show_;
}

const Show* Tour::without_throw() const {
  const Show& show = player().show();
  if (show.recipe.options.throw_at == 0 || !show.has_run()) return nullptr;
  if (!without_throw_) without_throw_ = stage_file(show.recipe.throwing_at(0));
  return &*without_throw_;
}

void Tour::keep(Logbook logbook) {
  Logbook& kept = logbook_.emplace(std::move(logbook));
  for (auto& [bookmark, player] : players_) {
    if (bookmark) kept.admit(player);
  }
}

std::string Tour::save() {
  if (!logbook_ || is_presenting_) return {};
  for (const auto& [bookmark, player] : players_) {
    if (bookmark) logbook_->record(player);
  }
  if (bookmark_) logbook_->record_place(player());
  const std::vector<std::string>& messages = logbook_->store().messages();
  const std::size_t shown = std::exchange(messages_shown_, messages.size());
  return fmt::format("{}", fmt::join(std::span(messages).subspan(shown), " "));
}

void Tour::start_over(std::size_t lesson) {
  for (Bookmark at{lesson, 0}; at.scene < catalog_.at(lesson).scenes.size(); ++at.scene) {
    if (logbook_ && !is_presenting_) logbook_->forget(name_of(catalog_, at));
    if (const auto player = players_.find(at); player != players_.end())
      player->second.start_over();
  }
}

void Tour::set_presenting(bool on) {
  save();
  is_presenting_ = on;
  for (auto& [bookmark, player] : players_) player.set_presenting(on);
  ++turn_;
}

void Tour::adopt(Revision revision) {
  save();
  const std::string last = last_scene_ ? name_of(catalog_, *last_scene_) : "";
  const StepNumber position = player().position();
  catalog_ = std::move(revision.catalog);
  std::erase_if(players_, [](const auto& entry) { return entry.first.has_value(); });
  if (last_scene_) last_scene_ = nearest_place(catalog_, last);
  if (!revision.show) return;
  present(revision.bookmark, std::move(*revision.show));
  player().jump_to(position);
}

const Scene& Tour::scene(Bookmark bookmark) const {
  return catalog_.at(bookmark.lesson).scenes.at(bookmark.scene);
}

void Tour::turn_to(std::optional<Bookmark> bookmark) {
  counterpart_show_.reset();
  without_throw_.reset();
  bookmark_ = bookmark;
  if (bookmark) last_scene_ = bookmark;
  gallery_.hang(player().show(), bookmark.has_value());
  ++turn_;
  player().set_quiz(is_quiz_);
}

}  // namespace lifeline::course
