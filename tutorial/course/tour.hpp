#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stop_token>

#include "course/catalog.hpp"
#include "course/gallery.hpp"
#include "course/logbook.hpp"
#include "course/player.hpp"
#include "course/revision.hpp"

namespace lifeline::course {

/// The making of a show, which may take a while. It can be run on any thread.
using Staging = std::function<Show(std::stop_token, const replay::Progress&)>;

/// One sitting with the course: the scene or file on show, and the answers given so far.
class Tour {
 public:
  /// Scenes are run with the flags and options of `wishes`. Open something before any other use.
  Tour(Catalog catalog, Recipe wishes);

  [[nodiscard]] const Catalog& catalog() const { return catalog_; }
  [[nodiscard]] const Recipe& wishes() const { return wishes_; }
  [[nodiscard]] Player& player() { return players_.at(bookmark_); }
  [[nodiscard]] const Player& player() const { return players_.at(bookmark_); }
  [[nodiscard]] Gallery& gallery() { return gallery_; }
  [[nodiscard]] const Gallery& gallery() const { return gallery_; }

  /// Empty, and null, while a file is on show.
  [[nodiscard]] std::optional<Bookmark> bookmark() const { return bookmark_; }
  [[nodiscard]] const Lesson* lesson() const;

  [[nodiscard]] std::optional<Bookmark> next() const;
  [[nodiscard]] std::optional<Bookmark> previous() const;

  /// The scene that was on show last, if one has been.
  [[nodiscard]] std::optional<Bookmark> last_scene() const { return last_scene_; }

  /// The scene that the lesson compares this one with.
  [[nodiscard]] std::optional<Bookmark> counterpart() const;

  /// Runs the scene unless it has been run. Does nothing if `bookmark` is empty. If it throws, the
  /// tour is unchanged.
  void open(std::optional<Bookmark> bookmark);

  /// Whether `open` needs no compiler.
  [[nodiscard]] bool opens_at_once(Bookmark bookmark) const;

  /// The two halves of `open`, for a caller that must not wait. A file has no bookmark.
  [[nodiscard]] Staging staging(Bookmark bookmark) const;
  void present(std::optional<Bookmark> bookmark, Show show);

  /// Turns the quiz on or off, for this show and those that follow.
  void toggle_quiz() { player().set_quiz(is_quiz_ = !is_quiz_); }

  /// Changes whenever something else is put on show.
  [[nodiscard]] int turn() const { return turn_; }

  /// In this sitting, or in an earlier one.
  [[nodiscard]] bool has_finished(Bookmark bookmark) const;

  /// What to put beside the show: its counterpart, or else its run with no injected throw. Both are
  /// null if there is none. They run a program when first asked, and last until the next turn.
  [[nodiscard]] const Show* rival() const;
  [[nodiscard]] const Show* without_throw() const;

  /// From now on the scenes get their earlier answers from `logbook`, and `save` writes to it.
  void keep(Logbook logbook);
  [[nodiscard]] Logbook* logbook() { return logbook_ ? &*logbook_ : nullptr; }

  /// Saves what has changed, unless presenting. Returns any new trouble with the progress file, as
  /// words for the learner.
  std::string save();

  /// Forgets the answers and ticks of a lesson.
  void start_over(std::size_t lesson);

  /// See `Player::set_presenting`.
  void set_presenting(bool on);
  [[nodiscard]] bool is_presenting() const { return is_presenting_; }

  /// Goes on with lessons that have been edited, at the same step, and with the answers to the
  /// questions that are still the same. `revision` has no mistakes, and a show if a scene is on.
  void adopt(Revision revision);

 private:
  [[nodiscard]] const Scene& scene(Bookmark bookmark) const;
  void turn_to(std::optional<Bookmark> bookmark);

  Catalog catalog_;
  Recipe wishes_;
  std::optional<Bookmark> bookmark_;
  std::optional<Bookmark> last_scene_;
  std::map<std::optional<Bookmark>, Player> players_;
  Gallery gallery_;
  int turn_ = 0;
  mutable std::optional<Show> counterpart_show_;
  mutable std::optional<Show> without_throw_;
  std::optional<Logbook> logbook_;
  std::size_t messages_shown_ = 0;
  bool is_presenting_ = false;
  bool is_quiz_ = false;
};

}  // namespace lifeline::course
