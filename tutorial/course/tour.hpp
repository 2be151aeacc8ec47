#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "course/catalog.hpp"
#include "course/player.hpp"

namespace lifeline::course {

/// One sitting with the course: the scene on show, and the answers given in those before it.
/// Whatever opens a scene runs it, and throws std::runtime_error with the tour unchanged if it
/// fails.
class Tour {
 public:
  Tour(Catalog catalog, runner::RunOptions options, Bookmark start);
  Tour(Catalog catalog, runner::RunOptions options, const std::filesystem::path& trace_file);

  [[nodiscard]] const Catalog& catalog() const { return catalog_; }
  [[nodiscard]] Player& player() { return players_.at(bookmark_); }
  [[nodiscard]] const Player& player() const { return players_.at(bookmark_); }

  /// Empty, and null, while a trace file is on show.
  [[nodiscard]] std::optional<Bookmark> bookmark() const { return bookmark_; }
  [[nodiscard]] const Lesson* lesson() const;

  [[nodiscard]] std::optional<Bookmark> next() const;
  [[nodiscard]] std::optional<Bookmark> previous() const;

  /// Does nothing if `bookmark` is empty.
  void open(std::optional<Bookmark> bookmark);

  [[nodiscard]] bool has_finished(Bookmark bookmark) const;

 private:
  Catalog catalog_;
  runner::RunOptions options_;
  std::optional<Bookmark> bookmark_;
  std::map<std::optional<Bookmark>, Player> players_;
};

}  // namespace lifeline::course
