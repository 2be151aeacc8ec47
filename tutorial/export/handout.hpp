// A web page in one file, which needs neither Lifeline nor a network.
#pragma once

#include <string>
#include <vector>

#include "course/player.hpp"
#include "export/json.hpp"
#include "export/markup.hpp"

namespace lifeline::exporting {

class Handout {
 public:
  /// Appends a scene of `lesson`, or a file if that is null. A lesson's scenes come together.
  /// `counterpart` is the scene to compare with, or null. Throws `too_large`.
  void add(course::Player& player, const course::Lesson* lesson, const course::Show* counterpart);

  /// Add something first. `theme` is "dark", "light", or empty to follow the reader's system.
  [[nodiscard]] std::string html(std::string_view theme) const;

 private:
  struct Chapter {
    course::Lesson lesson;  // Without its scenes. A file has one with no id.
    Markup links = {};
    Markup sheets = {};
    Markup answers = {};
  };

  [[nodiscard]] Markup contents() const;
  [[nodiscard]] Markup paper() const;
  [[nodiscard]] Markup data() const;

  std::vector<Chapter> chapters_;
  std::vector<Json> entries_;
  std::vector<Json> scenes_;
};

}  // namespace lifeline::exporting
