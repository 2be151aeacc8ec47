// Colours, fonts and scale.
#pragma once

#include <imgui.h>

#include <cmath>
#include <filesystem>

#include "layout/highlight.hpp"
#include "layout/tone.hpp"
#include "replay/trace.hpp"

namespace lifeline::window {

using Colour = ImU32;

constexpr Colour rgb(unsigned hex) {
  return IM_COL32(hex >> 16U, (hex >> 8U) & 0xFFU, hex & 0xFFU, 0xFFU);
}

constexpr Colour with_alpha(Colour colour, float alpha) {
  return (colour & ~IM_COL32_A_MASK) | static_cast<unsigned>(alpha * 255) << IM_COL32_A_SHIFT;
}

namespace colour {
inline constexpr Colour kWindow = rgb(0x14161B);
inline constexpr Colour kPanel = rgb(0x1C1F26);
inline constexpr Colour kCard = rgb(0x252A35);
inline constexpr Colour kButton = rgb(0x303645);
inline constexpr Colour kRule = rgb(0x2C313C);
inline constexpr Colour kText = rgb(0xE9EBEF);
inline constexpr Colour kBody = rgb(0xC5CAD4);
inline constexpr Colour kFaded = rgb(0x8F97A6);
inline constexpr Colour kAccent = rgb(0x2F6FDE);
inline constexpr Colour kLink = rgb(0x6CBDF0);
inline constexpr Colour kGood = rgb(0x3FCF9E);
inline constexpr Colour kBusy = rgb(0xF0AE2B);
inline constexpr Colour kBad = rgb(0xFF7468);
}  // namespace colour

Colour colour_of(layout::Tone tone);
Colour colour_of(layout::TokenKind kind);
Colour colour_of(replay::LifeStep step);

struct Font {
  ImFont* face = nullptr;
  float size = 0;  ///< The height of its letters' box, in window coordinates.
};

struct Look {
  float scale = 0;
  Font text, bold, italic, title, code, small, small_bold, small_italic;

  /// A length as it is designed, on a 1440x900 window, in whole window coordinates.
  [[nodiscard]] float px(float length) const { return std::round(length * scale); }
  [[nodiscard]] float line() const { return px(21); }
};

/// As large as the screen's own scale and the window's size ask for, while everything still fits.
float scale_for(ImVec2 window_size, float content_scale);

/// Replaces ImGui's fonts and style. Call it between frames. `density` is how many pixels a window
/// coordinate covers. Throws std::runtime_error if a font is missing.
Look load_look(const std::filesystem::path& fonts, float scale, float density);

}  // namespace lifeline::window
