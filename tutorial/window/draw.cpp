#include "window/draw.hpp"

#include <cfloat>
#include <cmath>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::window {
namespace {

void add_text(ImVec2 corner, Font font, Colour colour, std::string_view text) {
  if (text.empty()) return;
  ImGui::GetWindowDrawList()->AddText(font.face, font.size,
                                      {std::round(corner.x), std::round(corner.y)}, colour,
                                      text.data(), text.data() + text.size());
}

std::string_view start_that_fits(Font font, std::string_view text, float width) {
  if (text.empty() || width <= 0) return {};
  const char* rest = nullptr;
  font.face->CalcTextSizeA(font.size, width, 0, text.data(), text.data() + text.size(), &rest);
  return {text.begin(), rest};
}

Font font_of(const Look& look, layout::Emphasis emphasis) {
  switch (emphasis) {
    case layout::Emphasis::bold: return look.bold;
    case layout::Emphasis::italic: return look.italic;
    case layout::Emphasis::code: return look.code;
    case layout::Emphasis::none: break;
  }
  return look.text;
}

}  // namespace

void fill(Rect rect, Colour colour, float rounding) {
  ImGui::GetWindowDrawList()->AddRectFilled(rect.min(), rect.max(), colour, rounding);
}

void outline(Rect rect, Colour colour, float rounding, float thickness) {
  ImGui::GetWindowDrawList()->AddRect(rect.min(), rect.max(), colour, rounding, 0, thickness);
}

void dashed_line(ImVec2 from, ImVec2 to, Colour colour, float dash, float thickness) {
  const float length = std::hypot(to.x - from.x, to.y - from.y);
  const auto point = [&](float along) {
    const float share = std::min(along / length, 1.F);
    return ImVec2(std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share));
  };
  const int dashes = static_cast<int>(std::ceil(length / (2 * dash)));
  for (int i = 0; i < dashes; ++i) {
    const float start = static_cast<float>(i) * 2 * dash;
    ImGui::GetWindowDrawList()->AddLine(point(start), point(start + dash), colour, thickness);
  }
}

float text_width(Font font, std::string_view text) {
  if (text.empty()) return 0;
  font.alphabet->ask_for(text);  // All text is measured before it is drawn.
  return font.face->CalcTextSizeA(font.size, FLT_MAX, 0, text.data(), text.data() + text.size()).x;
}

float write(Rect rect, Font font, Colour colour, std::string_view text, Align align) {
  constexpr float kMiddle = 0.54F;  // Letters sit a little low in their box.
  std::string shortened;
  float width = text_width(font, text);
  if (width > rect.width() + 1) {
    const float room = rect.width() - text_width(font, "…");
    if (room <= 0) return 0;
    text = shortened.append(start_that_fits(font, text, room)).append("…");
    width = text_width(font, text);
  }
  const float share = static_cast<float>(align) / 2;
  add_text({rect.left + (rect.width() - width) * share, rect.centre().y - font.size * kMiddle},
           font, colour, text);
  return width;
}

TextBlock::TextBlock(const Look& look, const layout::Prose& prose, float width)
    : width_(width), line_(look.line()) {
  bool after_item = false;
  for (const layout::Paragraph& paragraph : prose) {
    const bool is_item = paragraph.is_listing || !paragraph.marker.empty();
    if (height_ > 0 && !(is_item && after_item)) height_ += look.px(8);
    after_item = is_item;
    if (!paragraph.marker.empty())
      words_.push_back({{0, height_}, look.text, paragraph.marker, false});
    std::vector<Piece> pieces;
    pieces.reserve(paragraph.runs.size());
    for (const layout::Run& run : paragraph.runs) {
      pieces.push_back(
          {font_of(look, run.emphasis), run.text, run.emphasis == layout::Emphasis::code});
    }
    add_paragraph(pieces, is_item ? look.px(18) : 0);
  }
}

TextBlock::TextBlock(Font font, std::string_view text, float width)
    : width_(width), line_(std::round(font.size * 1.16F)) {
  if (!text.empty()) add_paragraph({{font, text, false}}, 0);
}

TextBlock::TextBlock(Font font, const std::vector<layout::Run>& runs, float width)
    : TextBlock(font, std::string_view(), width) {
  std::vector<Piece> pieces;
  pieces.reserve(runs.size());
  for (const layout::Run& run : runs)
    pieces.push_back({font, run.text, run.emphasis == layout::Emphasis::code});
  if (!pieces.empty()) add_paragraph(pieces, 0);
}

void TextBlock::add_paragraph(const std::vector<Piece>& pieces, float indent) {
  x_ = indent;
  std::vector<Piece> word;  // "`free`," is one word in two fonts.
  for (Piece piece : pieces) {
    for (std::string_view text = piece.text; !text.empty(); text.remove_prefix(piece.text.size())) {
      piece.text = layout::first_word(text);
      if (!word.empty() && layout::may_break(word.back().text, piece.text))
        add_word(std::exchange(word, {}), indent);
      word.push_back(piece);
    }
  }
  add_word(word, indent);
  height_ += line_;
}

void TextBlock::add_word(const std::vector<Piece>& word, float indent) {
  const auto next_line = [&] {
    x_ = indent;
    height_ += line_;
  };
  float needed = 0;
  for (const Piece& piece : word) needed += text_width(piece.font, layout::trimmed(piece.text));
  if (x_ > indent && needed > 0 && x_ + needed > width_) next_line();
  for (const Piece& piece : word) {
    std::string_view text = piece.text;
    // Only a word longer than a line goes round this loop.
    while (x_ + text_width(piece.font, layout::trimmed(text)) > width_) {
      const std::string_view part = start_that_fits(piece.font, text, width_ - x_);
      if (part.empty()) break;
      words_.push_back({{x_, height_}, piece.font, std::string(part), piece.is_code});
      text.remove_prefix(part.size());
      next_line();
    }
    words_.push_back({{x_, height_}, piece.font, std::string(text), piece.is_code});
    x_ += text_width(piece.font, text);
  }
}

void TextBlock::draw(ImVec2 corner, Colour colour) const {
  for (const Word& word : words_) {
    const bool tinted = word.is_code && colour != colour::kFaded;
    add_text({corner.x + word.offset.x, corner.y + word.offset.y + (line_ - word.font.size) / 2},
             word.font, tinted ? colour_of(layout::TokenKind::type) : colour, word.text);
  }
}

void TextBlock::draw_into(Rect& rest, Colour colour, float gap) const {
  if (height_ > 0) draw(rest.cut_top(height_, gap).min(), colour);
}

}  // namespace lifeline::window
