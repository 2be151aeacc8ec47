#pragma once

#include <string>
#include <vector>

#include "window/desk.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {

/// The draft in ImGui's text box. That box has one colour, so its own letters are invisible and
/// highlighted ones are drawn in their places.
class Editor {
 public:
  void draw(Desk& desk, Draft& draft, Rect rest);

  /// The next `draw` starts afresh, with the cursor on the current step's line.
  void close() { is_open_ = false; }

 private:
  static int on_event(ImGuiInputTextCallbackData* data);
  void go_to_line(std::uint32_t line);
  void draw_errors(const Look& look, const Draft& draft, Rect& rest);
  void draw_text(Desk& desk, Draft& draft, Rect frame);
  void draw_cursor(const Look& look, const ScrollArea& area, Rect text);

  bool is_open_ = false;
  int openings_ = 0;
  std::string* text_ = nullptr;
  std::string highlighted_text_;
  std::vector<layout::CodeLine> lines_;
  int cursor_ = 0;  // A byte of the text.
  int shown_cursor_ = -1;
  int wanted_cursor_ = -1;
  int length_ = 0;
  std::vector<runner::Diagnostic> shown_errors_;
};

}  // namespace lifeline::window
