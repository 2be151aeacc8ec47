#include "window/widgets.hpp"

#include <cfloat>

#include "layout/caption.hpp"
#include "window/imgui_version.hpp"

namespace lifeline::window {
namespace {

constexpr ImGuiWindowFlags kBare = ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoNav |
                                   ImGuiWindowFlags_NoScrollWithMouse;

void begin_layer(const char* id, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
  ImGui::Begin(id, nullptr, kBare | flags);
}

void raised_panel(const Look& look, Rect rect, Colour colour) {
  fill(rect, colour, look.px(8));
  outline(rect, with_alpha(colour::kFaded, 0.35F), look.px(8), look.px(1));
}

}  // namespace

Touch touch(const Look& look, Rect rect, Colour background) {
  ImGui::SetCursorScreenPos(rect.min());
  ImGui::PushID(static_cast<int>(rect.left) * 32768 + static_cast<int>(rect.top));
  const bool clicked = ImGui::InvisibleButton("", rect.size());
  ImGui::PopID();
  const bool hovered = ImGui::IsItemHovered();
  fill(rect, background, look.px(6));
  if (hovered) {
    fill(rect, with_alpha(colour::kText, 0.08F), look.px(6));
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  }
  return {hovered, clicked};
}

float button_width(const Look& look, std::string_view label) {
  return std::round(text_width(look.text, label)) + look.px(24);
}

bool button(const Look& look, Rect rect, const Button& button) {
  Touch state{false, false};
  if (button.enabled) {
    state = touch(look, rect, button.colour);
  } else {
    fill(rect, with_alpha(colour::kButton, 0.45F), look.px(6));
  }
  write(rect, look.text, button.enabled ? colour::kText : with_alpha(colour::kFaded, 0.6F),
        button.label, Align::centre);
  if (state.hovered && !button.hint.empty())
    tooltip(look, {rect.left, rect.bottom}, {}, button.hint);
  return state.clicked;
}

float small_button_width(const Look& look, std::string_view label) {
  return text_width(look.small, label) + look.px(18);
}

bool small_button(const Look& look, Rect rect, std::string_view label, std::string_view hint) {
  const Touch state = touch(look, rect, colour::kButton);
  write(rect, look.small, colour::kText, label, Align::centre);
  if (state.hovered) tooltip(look, {rect.left, rect.bottom}, {}, hint);
  return state.clicked;
}

void progress_bar(const Look& look, Rect rect, float share) {
  fill(rect, colour::kButton, look.px(3));
  if (share > 0) fill(rect.cut_left(rect.width() * share), colour::kLink, look.px(3));
}

void text_box(const Look& look, Rect rect, const char* id, std::span<char> text,
              ImGuiInputTextFlags flags) {
  fill(rect, colour::kWindow, look.px(6));
  outline(rect, colour::kLink, look.px(6), look.px(1));
  rect = rect.inset(look.px(10), (rect.height() - look.code.size) / 2);
  ImGui::SetCursorScreenPos(rect.min());
  ImGui::SetNextItemWidth(rect.width());
  ImGui::PushStyleColor(ImGuiCol_FrameBg, 0);
  keep_keyboard();
  ImGui::InputText(id, text.data(), text.size(), flags);
  ImGui::PopStyleColor();
}

bool tab_button(const Look& look, Rect& row, std::string_view label, bool is_shown, bool warns) {
  Rect tab = row.cut_left(text_width(look.bold, label) + look.px(12), look.px(8));
  const bool clicked = touch(look, tab, 0).clicked;
  const Colour usual = is_shown ? colour::kText : colour::kFaded;
  write(tab, is_shown ? look.bold : look.text, warns ? colour::kBad : usual, label, Align::centre);
  if (is_shown) fill(tab.cut_bottom(look.px(2)).inset(look.px(6), 0), colour::kLink);
  return clicked;
}

void section_title(const Look& look, Rect& rest, std::string_view text, Colour colour) {
  write(rest.cut_top(look.px(16), look.px(3)), look.small_bold, colour, text);
}

Rect card(const Look& look, Rect& rest, Colour background,
          const std::function<void(Rect&)>& content) {
  // The background is drawn last, when its height is known, into the layer below.
  ImDrawList* list = ImGui::GetWindowDrawList();
  ImDrawListSplitter layers;
  layers.Split(list, 2);
  layers.SetCurrentChannel(list, 1);
  Rect inside = rest.inset(look.px(12), look.px(8));
  content(inside);
  const Rect whole = rest.cut_top(inside.top - rest.top + look.px(8), look.px(7));
  layers.SetCurrentChannel(list, 0);
  fill(whole, background, look.px(8));
  layers.Merge(list);
  return whole;
}

void tooltip(const Look& look, ImVec2 anchor, std::string_view title, std::string_view text,
             const std::vector<std::string>& facts) {
  const float padding = look.px(10);
  const float gap = look.px(4);
  float width = std::max(text_width(look.bold, title), text_width(look.text, text));
  for (const std::string& fact : facts) width = std::max(width, text_width(look.small, fact));
  width = std::min(std::ceil(width) + 1, look.px(440));
  const TextBlock heading(look.bold, title, width);
  const TextBlock body(look.text, layout::runs_of(text), width);
  const float height = heading.height() + (title.empty() ? 0 : gap) + body.height() +
                       static_cast<float>(facts.size()) * look.px(19) + (facts.empty() ? 0 : gap);

  const ImVec2 window = ImGui::GetIO().DisplaySize;
  const ImVec2 size(width + 2 * padding, height + 2 * padding);
  const float left = std::max(std::min(anchor.x, window.x - size.x - padding), 0.F);
  const float below = anchor.y + look.px(8);
  const float top = below + size.y < window.y ? below : anchor.y - size.y - look.px(28);
  const Rect box{left, top, left + size.x, top + size.y};

  begin_layer("tooltip", ImGuiWindowFlags_NoInputs);
  raised_panel(look, box, colour::kButton);
  Rect rest = box.inset(padding, padding);
  heading.draw_into(rest, colour::kText, gap);
  body.draw_into(rest, colour::kText, gap);
  for (const std::string& fact : facts)
    write(rest.cut_top(look.px(19)), look.small, colour::kBody, fact);
  ImGui::End();
}

bool overlay(const Look& look, ImVec2 size, const std::function<void(Rect)>& content) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  const Rect whole{0, 0, window.x, window.y};
  const Rect panel = whole.inset(std::max(std::round((window.x - size.x) / 2), look.px(16)),
                                 std::max(std::round((window.y - size.y) / 2), look.px(16)));
  begin_layer("overlay", 0);
  fill(whole, with_alpha(rgb(0x000000), 0.6F));
  raised_panel(look, panel, colour::kPanel);
  content(panel.inset(look.px(24), look.px(20)));
  const bool dismissed = ImGui::IsWindowHovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Left) &&
                         !panel.contains(ImGui::GetMousePos());
  ImGui::End();
  return dismissed;
}

bool overlay_title(const Look& look, Rect& rest, std::string_view title) {
  Rect row = rest.cut_top(look.px(32), look.px(6));
  const bool closed = button(look, row.cut_right(button_width(look, "Close")), {"Close"});
  write(row, look.title, colour::kText, title);
  return closed;
}

void keep_keyboard() {
  if (!ImGui::IsAnyItemActive() && !ImGui::IsAnyMouseDown()) ImGui::SetKeyboardFocusHere();
}

float write_code(const Look& look, Rect row, const layout::CodeLine& line) {
  const float left = row.left;
  row.right = FLT_MAX;
  for (const layout::Token& token : line)
    row.cut_left(write(row, look.code, colour_of(token.kind), token.text));
  return row.left - left;
}

ScrollArea::ScrollArea(const char* id, Rect frame, ImGuiWindowFlags flags) : frame_(frame) {
  // The scroll bar lies beside the frame, so that the content's width never depends on it.
  ImGui::SetCursorScreenPos(frame.min());
  begin_child(id, {frame.size().x + ImGui::GetStyle().ScrollbarSize, frame.size().y}, flags);
  origin_ = ImGui::GetCursorScreenPos();
  rest = {origin_.x, origin_.y, origin_.x + frame.width(), FLT_MAX};
}

ScrollArea::~ScrollArea() {
  ImGui::SetCursorScreenPos(origin_);
  ImGui::Dummy({content_width, rest.top - origin_.y});
  ImGui::EndChild();
}

void ScrollArea::reveal(Rect part) const {
  scroll_by(std::min(part.top - frame_.top, std::max(part.bottom - frame_.bottom, 0.F)));
}

void ScrollArea::reveal_sideways(Rect part) const {
  const float distance =
      std::min(part.left - frame_.left, std::max(part.right - frame_.right, 0.F));
  ImGui::SetScrollX(std::max(ImGui::GetScrollX() + distance, 0.F));
}

void ScrollArea::scroll_by(float distance) {
  if (distance != 0) ImGui::SetScrollY(std::max(ImGui::GetScrollY() + distance, 0.F));
}

}  // namespace lifeline::window
