#pragma once

#include <map>
#include <string>
#include <vector>

#include "course/player.hpp"
#include "course/progress.hpp"

namespace lifeline::course {

/// Stays the same if the question is moved or its choices are reordered. It changes with its
/// words, its choices' words, its anchor, or which choice is right.
std::string key_of(const PlacedQuestion& question);

/// Carries what happens in one sitting to the progress store. It writes only what this sitting has
/// changed, so that it never undoes what another has saved.
class Logbook {
 public:
  /// `course` is the name under which the place is kept. Unless it `recalls`, it only writes.
  Logbook(ProgressStore store, std::string course, bool recalls);

  [[nodiscard]] ProgressStore& store() { return store_; }
  [[nodiscard]] const Progress& progress() const { return store_.progress(); }

  /// Call it for each new player of a scene. Gives it the answers of earlier sittings.
  void admit(Player& player);

  void record(const Player& player);
  void record_place(const Player& player);
  void forget(const std::string& scene);

 private:
  struct Entry {
    Player::Choices choices;
    bool finished = false;
  };

  ProgressStore store_;
  std::string course_;
  bool recalls_;
  std::map<std::string, Entry> recorded_;
  CoursePlace place_;
};

}  // namespace lifeline::course
