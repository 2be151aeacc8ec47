// The window's colours, in each theme.
#pragma once

#include <imgui.h>

#include <array>
#include <cstdint>

#include "lifeline/record/vocabulary.hpp"

namespace lifeline::window {

using Colour = ImU32;

constexpr Colour rgb(unsigned hex) {
  return IM_COL32(hex >> 16U, (hex >> 8U) & 0xFFU, hex & 0xFFU, 0xFFU);
}

constexpr Colour with_alpha(Colour colour, float alpha) {
  return (colour & ~IM_COL32_A_MASK) | static_cast<unsigned>(alpha * 255) << IM_COL32_A_SHIFT;
}

/// An ink can be read on a panel or a card, and `text` on any ground. `window` can be read on an
/// ink or on the colour of a step.
struct Palette {
  Colour window, panel, card, button, accent, call;                         // Grounds.
  Colour rule;                                                              // Faint lines.
  Colour text, body, faded, link, good, busy, bad, keyword, type, literal;  // Inks.
  std::array<Colour, record::kLifeStepNames.size()> steps;
};

inline constexpr Palette kDarkPalette{
    .window = rgb(0x14161B),
    .panel = rgb(0x1C1F26),
    .card = rgb(0x252A35),
    .button = rgb(0x303645),
    .accent = rgb(0x2F6FDE),
    .call = rgb(0x3A4253),
    .rule = rgb(0x2C313C),
    .text = rgb(0xE9EBEF),
    .body = rgb(0xC5CAD4),
    .faded = rgb(0x8F97A6),
    .link = rgb(0x6CBDF0),
    .good = rgb(0x3FCF9E),
    .busy = rgb(0xF0AE2B),
    .bad = rgb(0xFF7468),
    .keyword = rgb(0x86ABF7),
    .type = rgb(0x7FD8C8),
    .literal = rgb(0xE8C27A),
    .steps = {rgb(0x56B4E9), rgb(0xA6D6F4), rgb(0x2FBF8F), rgb(0xA0E6C8), rgb(0xF2D57E),
              rgb(0xE69F00), rgb(0xE0A6C8), rgb(0xB5A6F0), rgb(0x2FBF8F), rgb(0xD8DCE4),
              rgb(0xE69F00)}};

/// For a projector, which washes out whatever is faint.
inline constexpr Palette kLightPalette{
    .window = rgb(0xE8EBF0),
    .panel = rgb(0xFFFFFF),
    .card = rgb(0xEEF1F6),
    .button = rgb(0xDBE0E9),
    .accent = rgb(0xA9C9FF),
    .call = rgb(0xC9D0DC),
    .rule = rgb(0xC9CFD9),
    .text = rgb(0x0C0F14),
    .body = rgb(0x232933),
    .faded = rgb(0x4A5362),
    .link = rgb(0x0A529E),
    .good = rgb(0x00623F),
    .busy = rgb(0x804A00),
    .bad = rgb(0xB0160C),
    .keyword = rgb(0x1F3FB5),
    .type = rgb(0x005F63),
    .literal = rgb(0x85400A),
    .steps = {rgb(0x0B4A8F), rgb(0x1C6AA8), rgb(0x00573A), rgb(0x2F7026), rgb(0x756000),
              rgb(0x9E4300), rgb(0x9C2F72), rgb(0x54389E), rgb(0x00573A), rgb(0x4A5362),
              rgb(0x9E4300)}};

enum class Theme : std::uint8_t { dark, light };

namespace colour {

/// Like ImGui's own style there is one for the process, and only `load_look` sets it.
inline Palette in_use = kDarkPalette;

// These follow the theme, so read them while drawing and keep no copy.
inline constexpr const Colour& kWindow = in_use.window;
inline constexpr const Colour& kPanel = in_use.panel;
inline constexpr const Colour& kCard = in_use.card;
inline constexpr const Colour& kButton = in_use.button;
inline constexpr const Colour& kAccent = in_use.accent;
inline constexpr const Colour& kCall = in_use.call;
inline constexpr const Colour& kRule = in_use.rule;
inline constexpr const Colour& kText = in_use.text;
inline constexpr const Colour& kBody = in_use.body;
inline constexpr const Colour& kFaded = in_use.faded;
inline constexpr const Colour& kLink = in_use.link;
inline constexpr const Colour& kGood = in_use.good;
inline constexpr const Colour& kBusy = in_use.busy;
inline constexpr const Colour& kBad = in_use.bad;

}  // namespace colour
}  // namespace lifeline::window
