#include "window/look.hpp"

#include <algorithm>
#include <stdexcept>

namespace lifeline::window {
namespace {

const ImVec2 kRoomy(1180, 680);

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

float scale_for(ImVec2 window_size, float content_scale, bool is_presenting, int& zoom) {
  const auto fit = [window_size](ImVec2 design) {
    return std::min(window_size.x / design.x, window_size.y / design.y);
  };
  // In eighths, so that dragging the window's edge seldom has to draw the fonts again.
  constexpr int kLeast = 4;
  const auto eighths = [](float scale) {
    return std::max(static_cast<int>(scale * 8), int{kLeast});
  };
  const int usual =
      eighths(is_presenting ? fit({904, 616})
                            : std::min(std::max(content_scale, fit({1440, 900})), fit(kRoomy)));
  zoom = std::clamp(usual + zoom, kLeast, eighths(fit({800, 500}))) - usual;
  return static_cast<float>(usual + zoom) / 8;
}

bool is_cramped(ImVec2 window_size, float scale) {
  return window_size.x < kRoomy.x * scale || window_size.y < kRoomy.y * scale;
}

Look load_look(const std::filesystem::path& fonts, float scale, float density, Theme theme,
               Alphabet& alphabet) {
  colour::in_use = theme == Theme::light ? kLightPalette : kDarkPalette;
  Look look;
  look.scale = scale;
  ImGui::GetIO().Fonts->Clear();
  alphabet.gather();
  const auto load = [&](std::string_view name, float size) -> Font {
    const std::filesystem::path file = fonts / name;
    if (!std::filesystem::is_regular_file(file)) {
      throw std::runtime_error("the font " + file.string() + " is missing; build Lifeline again");
    }
    return {alphabet.add_font(file, look.px(size) * density, name == "bold"), look.px(size),
            &alphabet};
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
  set_style(look);
  return look;
}

}  // namespace lifeline::window
