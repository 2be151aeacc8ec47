// Shapes and text on the current ImGui window. Text is never taken for a format or an id.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "layout/prose.hpp"
#include "window/look.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

void fill(Rect rect, Colour colour, float rounding = 0);
void outline(Rect rect, Colour colour, float rounding, float thickness);
void dashed_line(ImVec2 from, ImVec2 to, Colour colour, float dash, float thickness);

/// Whatever is drawn while this variable lives stays inside `rect`.
class Clip {
 public:
  explicit Clip(Rect rect) { ImGui::PushClipRect(rect.min(), rect.max(), true); }
  Clip(const Clip&) = delete;
  Clip& operator=(const Clip&) = delete;
  ~Clip() { ImGui::PopClipRect(); }
};

float text_width(Font font, std::string_view text);

enum class Align : std::uint8_t { left, centre, right };

/// One line, in the middle of the rectangle's height, with an ellipsis if it is too long. Returns
/// the width that it took.
float write(Rect rect, Font font, Colour colour, std::string_view text, Align align = Align::left);

/// Text broken into lines, so that its height is known before it is drawn.
class TextBlock {
 public:
  TextBlock(const Look& look, const layout::Prose& prose, float width);
  TextBlock(Font font, std::string_view text, float width);

  /// One paragraph in one font, in which code has a colour of its own.
  TextBlock(Font font, const std::vector<layout::Run>& runs, float width);

  [[nodiscard]] float height() const { return height_; }
  void draw(ImVec2 corner, Colour colour) const;

  /// Draws it at the top of `rest`, and cuts that much and `gap` off.
  void draw_into(Rect& rest, Colour colour, float gap = 0) const;

 private:
  struct Word {
    ImVec2 offset;
    Font font;
    std::string text;
    bool is_code;
  };
  struct Piece {
    Font font;
    std::string_view text;
    bool is_code;
  };

  void add_paragraph(const std::vector<Piece>& pieces, float indent);
  void add_word(const std::vector<Piece>& word, float indent);

  float width_;
  float line_;
  float x_ = 0;
  float height_ = 0;
  std::vector<Word> words_;
};

}  // namespace lifeline::window
