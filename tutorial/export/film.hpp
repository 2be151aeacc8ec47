#pragma once

#include <vector>

#include "export/json.hpp"
#include "export/markup.hpp"

namespace lifeline::exporting {

/// What one part of a page shows, step after step. Little changes in a step, so each frame is
/// stored as a list of new pieces and of `[start, count]`: pieces to take from the frame before.
/// web/data.js plays it back.
class Film {
 public:
  void add(Pieces frame);

  [[nodiscard]] Json json() const { return Json::array(frames_); }

 private:
  Pieces previous_;
  std::vector<Json> frames_;
};

}  // namespace lifeline::exporting
