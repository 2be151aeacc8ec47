#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "course/measurement.hpp"
#include "course/show.hpp"
#include "layout/views.hpp"

namespace lifeline::course {

/// The pictures of what is on show, and which of them the learner looks at.
class Gallery {
 public:
  struct Tab {
    std::string name;  ///< "owners"
    layout::Painter paint;
    std::shared_ptr<Measurement> measurement = nullptr;  ///< Of a chart, which follows no playhead.

    /// "Owners"
    [[nodiscard]] std::string title() const;
  };

  /// Replaces the tabs with those of `show`, which must last until the next call. A scene opens
  /// with the picture that it names; else one that the learner has chosen stays.
  void hang(const Show& show, bool is_scene);

  [[nodiscard]] std::span<const Tab> tabs() const { return tabs_; }

  /// Null while the pictures are hidden.
  [[nodiscard]] const Tab* shown() const;

  /// Hides the pictures if there is no tab of that name.
  void choose(std::string_view name);

  /// Shows the next tab, and after the last one none.
  void turn();

  /// From now on `picture` does not wait for a chart, but shows how far it is.
  void show_progress() { shows_progress_ = true; }

  /// How long a view may wait before it asks for the picture again; empty for ever.
  [[nodiscard]] std::optional<double> seconds_to_next_picture() const;

  /// The tab that is shown, at that step. It lasts until the next call.
  [[nodiscard]] const layout::Picture& picture(StepNumber step, float width) const;

 private:
  struct Painting {
    std::string name;
    StepNumber step;
    float width;
    layout::Picture picture;
    bool is_unfinished = false;
  };

  std::vector<Tab> tabs_;
  std::string wanted_;
  bool is_learners_choice_ = false;
  bool shows_progress_ = false;
  mutable std::optional<Painting> latest_;
};

}  // namespace lifeline::course
