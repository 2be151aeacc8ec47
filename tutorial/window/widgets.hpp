// The parts that the panels are made of.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "window/draw.hpp"

namespace lifeline::window {

struct Touch {
  bool hovered;
  bool clicked;
};

/// Makes `rect` clickable, and lightens it under the mouse. Its place is its identity.
Touch touch(const Look& look, Rect rect, Colour background);

struct Button {
  std::string_view label;
  std::string_view hint = {};  ///< Shown under the mouse; it names the key.
  Colour colour = colour::kButton;
  bool enabled = true;
};

float button_width(const Look& look, std::string_view label);
bool button(const Look& look, Rect rect, const Button& button);

float small_button_width(const Look& look, std::string_view label);
bool small_button(const Look& look, Rect rect, std::string_view label, std::string_view hint);

/// `share` is from 0 to 1.
void progress_bar(const Look& look, Rect rect, float share);

/// A line to type in, which has the keyboard. `text` ends at a zero.
void text_box(const Look& look, Rect rect, const char* id, std::span<char> text,
              ImGuiInputTextFlags flags = 0);

/// A tab, cut from the left of `row`. Returns whether it was clicked.
bool tab_button(const Look& look, Rect& row, std::string_view label, bool is_shown,
                bool warns = false);

/// A small heading in capitals, cut from the top of `rest`.
void section_title(const Look& look, Rect& rest, std::string_view text,
                   Colour colour = colour::kFaded);

/// A card as high as what `content` cuts from the rectangle that it is given. Returns the card.
Rect card(const Look& look, Rect& rest, Colour background,
          const std::function<void(Rect&)>& content);

/// A box of text above everything else, near `anchor` and inside the window.
void tooltip(const Look& look, ImVec2 anchor, std::string_view title, std::string_view text = {},
             const std::vector<std::string>& facts = {});

/// Dims the window, and calls `content` with a panel in its middle. Returns whether the learner
/// clicked beside the panel.
bool overlay(const Look& look, ImVec2 size, const std::function<void(Rect)>& content);

/// An overlay's title, cut from the top of `rest`. Returns whether its Close button was clicked.
bool overlay_title(const Look& look, Rect& rest, std::string_view title);

/// Gives the keyboard to the text box that comes next, unless the mouse is busy.
void keep_keyboard();

/// A line of source, however long. Returns its width.
float write_code(const Look& look, Rect row, const layout::CodeLine& line);

/// A part of a panel that scrolls. Cut the content from the top of `rest`.
class ScrollArea {
 public:
  ScrollArea(const char* id, Rect frame, ImGuiWindowFlags flags = 0);
  ScrollArea(const ScrollArea&) = delete;
  ScrollArea& operator=(const ScrollArea&) = delete;
  ~ScrollArea();

  /// Scrolls as little as brings this part of the content into sight; its top if it is too high.
  void reveal(Rect part) const;
  void reveal_sideways(Rect part) const;
  static void scroll_by(float distance);

  [[nodiscard]] bool shows(Rect part) const {
    return part.bottom > frame_.top && part.top < frame_.bottom;
  }

  Rect rest;
  float content_width = 0;  ///< If it scrolls sideways too.

 private:
  Rect frame_;
  ImVec2 origin_;
};

}  // namespace lifeline::window
