#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "course/show.hpp"
#include "layout/views.hpp"

namespace lifeline::course {

/// The pictures of what is on show, and which of them the learner looks at.
class Gallery {
 public:
  struct Tab {
    std::string name;  ///< "owners"
    layout::Painter paint;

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

  /// The tab that is shown, at that step. It lasts until the next call.
  [[nodiscard]] const layout::Picture& picture(StepNumber step, float width) const;

 private:
  struct Painting {
    std::string name;
    StepNumber step;
    float width;
    layout::Picture picture;
  };

  std::vector<Tab> tabs_;
  std::string wanted_;
  bool is_learners_choice_ = false;
  mutable std::optional<Painting> latest_;
};

}  // namespace lifeline::course
