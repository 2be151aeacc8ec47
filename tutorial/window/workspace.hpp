#pragma once

#include "window/code_panel.hpp"
#include "window/compare_panel.hpp"
#include "window/editor.hpp"
#include "window/file_dialog.hpp"
#include "window/lane_bar.hpp"
#include "window/picture_pane.hpp"
#include "window/timeline_panel.hpp"

namespace lifeline::window {

/// All the panels, and where each lies in the window.
class Workspace {
 public:
  explicit Workspace(Desk& desk) : desk_(desk) {}

  /// One frame, between ImGui's `NewFrame` and `Render`.
  void draw();

 private:
  void draw_panels(Rect rest);
  void draw_compact(Rect rest, float gap);
  void draw_stage(Rect rest);
  void draw_large_picture(Rect rest, float gap);
  [[nodiscard]] Rect panel(Rect rect, Focus name) const;

  Desk& desk_;
  CodePanel code_;
  TimelinePanel timeline_;
  PicturePane picture_;
  Editor editor_;
  ComparePanel compare_;
  FileDialog files_;
  FilterMenu filters_;
  float lesson_height_ = 0;
};

}  // namespace lifeline::window
