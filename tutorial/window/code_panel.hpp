#pragma once

#include <cstdint>
#include <vector>

#include "window/desk.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {

/// The source with its current line, and the program's output under it.
class CodePanel {
 public:
  void draw(Desk& desk, Rect rest);

 private:
  void load(const replay::Trace& trace, replay::Index source);
  void draw_code(Desk& desk, Rect frame);
  void draw_line(Desk& desk, Rect row, std::uint32_t line, float gutter) const;
  void go_to_line(Desk& desk, std::uint32_t line);

  replay::Index source_ = replay::kNone;
  std::vector<layout::CodeLine> lines_;
  std::size_t widest_ = 0;  // In characters.
  std::uint32_t cursor_ = 1;
};

}  // namespace lifeline::window
