#include "window/look.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "window/imgui_version.hpp"

namespace lifeline::window {
namespace {

// Latin, Greek and Cyrillic, punctuation, arrows, triangles and ticks.
constexpr std::array<ImWchar, 17> kGlyphs = {0x0020, 0x017F, 0x0384, 0x045F, 0x2010, 0x203A,
                                             0x20AC, 0x20AC, 0x2190, 0x2193, 0x25B2, 0x25C0,
                                             0x2713, 0x2717, 0xFFFD, 0xFFFD, 0};

void set_style(const Look& look) {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = style.ItemSpacing = style.FramePadding = {0, 0};
  style.WindowBorderSize = style.ChildBorderSize = 0;
  style.ScrollbarSize = look.px(11);
  style.GrabMinSize = look.px(24);
  const auto set = [&style](ImGuiCol part, Colour colour) {
    style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
  };
  set(ImGuiCol_WindowBg, colour::kWindow);
  set(ImGuiCol_Text, colour::kText);
  set(ImGuiCol_ScrollbarBg, 0);
  set(ImGuiCol_ScrollbarGrab, with_alpha(colour::kFaded, 0.4F));
  set(ImGuiCol_ScrollbarGrabHovered, with_alpha(colour::kFaded, 0.7F));
  set(ImGuiCol_ScrollbarGrabActive, colour::kFaded);
}

}  // namespace

Colour colour_of(layout::Tone tone) {
  switch (tone) {
    case layout::Tone::faded: return colour::kFaded;
    case layout::Tone::good: return colour::kGood;
    case layout::Tone::busy: return colour::kBusy;
    case layout::Tone::bad: return colour::kBad;
    case layout::Tone::plain: break;
  }
  return colour::kText;
}

Colour colour_of(layout::TokenKind kind) {
  switch (kind) {
    case layout::TokenKind::keyword: return colour::in_use.keyword;
    case layout::TokenKind::type: return colour::in_use.type;
    case layout::TokenKind::literal: return colour::in_use.literal;
    case layout::TokenKind::comment:
    case layout::TokenKind::directive: return colour::kFaded;
    case layout::TokenKind::plain: break;
  }
  return colour::kText;
}

Colour colour_of(replay::LifeStep step) {
  return colour::in_use.steps.at(static_cast<std::size_t>(step));
}

float scale_for(ImVec2 window_size, float content_scale) {
  const auto fit = [window_size](float width, float height) {
    return std::min(window_size.x / width, window_size.y / height);
  };
  const float scale = std::min(std::max(content_scale, fit(1440, 900)), fit(1180, 680));
  // In eighths, so that dragging the window's edge seldom has to draw the fonts again.
  return std::max(std::floor(scale * 8) / 8, 0.5F);
}

Look load_look(const std::filesystem::path& fonts, float scale, float density, Theme theme) {
  colour::in_use = theme == Theme::light ? kLightPalette : kDarkPalette;
  Look look;
  look.scale = scale;
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  const auto load = [&](const char* name, float size) -> Font {
    const std::filesystem::path file = fonts / name;
    if (!std::filesystem::is_regular_file(file)) {
      throw std::runtime_error("the font " + file.string() + " is missing; build Lifeline again");
    }
    return {
        atlas.AddFontFromFileTTF(file.c_str(), look.px(size) * density, nullptr, kGlyphs.data()),
        look.px(size)};
  };
  look.code = load("code", 18);  // The first is the one that ImGui's own widgets use.
  look.text = load("text", 18);
  look.bold = load("bold", 18);
  look.italic = load("italic", 18);
  look.title = load("bold", 24);
  look.small = load("text", 15);
  look.small_bold = load("bold", 14);
  look.small_italic = load("italic", 14);
  ImGui::GetIO().FontGlobalScale = 1 / density;
  upload_fonts();
  set_style(look);
  return look;
}

}  // namespace lifeline::window
