#pragma once

#include "window/desk.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

/// The gallery's tabs, and the picture at the playhead.
class PicturePane {
 public:
  void draw(Desk& desk, Rect rest);

 private:
  void take_zoom(Desk& desk, const layout::Picture& picture, Rect frame);
  void draw_picture(Desk& desk, Rect frame);

  float zoom_ = 1;
};

/// While the pane is hidden: a button for each picture, cut from the right of `rest`.
void draw_picture_buttons(Desk& desk, Rect& rest);

}  // namespace lifeline::window
