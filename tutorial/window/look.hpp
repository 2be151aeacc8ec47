// Colours, fonts and scale.
#pragma once

#include <imgui.h>

#include <cmath>
#include <filesystem>

#include "layout/highlight.hpp"
#include "layout/tone.hpp"
#include "replay/trace.hpp"
#include "window/fonts.hpp"
#include "window/palette.hpp"

namespace lifeline::window {

Colour colour_of(layout::Tone tone);
Colour colour_of(layout::TokenKind kind);
Colour colour_of(replay::LifeStep step);

struct Font {
  ImFont* face = nullptr;
  float size = 0;  ///< The height of its letters' box, in window coordinates.
  Alphabet* alphabet = nullptr;
};

struct Look {
  float scale = 0;
  bool is_compact = false;  ///< Fewer buttons, and the panels in two columns.
  Font text, bold, italic, title, code, small, small_bold, small_italic;

  /// A length as it is designed, on a 1440x900 window, in whole window coordinates.
  [[nodiscard]] float px(float length) const { return std::round(length * scale); }
  [[nodiscard]] float line() const { return px(21); }
};

/// As large as the screen's own scale and the window's size ask for, while everything still fits.
/// For a presenter it is as large as the compact layout allows. `zoom` adds sizes to that, and is
/// brought back to as many as there is room for.
float scale_for(ImVec2 window_size, float content_scale, bool is_presenting, int& zoom);

/// Whether the window is too small, at that scale, for three panels side by side.
bool is_cramped(ImVec2 window_size, float scale);

/// Replaces ImGui's fonts and style, and the colours. Call it between frames, and `upload_fonts`
/// after it. `density` is how many pixels a window coordinate covers. Throws std::runtime_error if
/// a font is missing.
Look load_look(const std::filesystem::path& fonts, float scale, float density, Theme theme,
               Alphabet& alphabet);

}  // namespace lifeline::window
