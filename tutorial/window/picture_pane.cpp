#include "window/picture_pane.hpp"

#include <cmath>
#include <ranges>

#include "window/canvas.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

/// Cut from the right of `rest`. Returns whether it was clicked.
bool button_at_right(const Look& look, Rect& rest, std::string_view label, std::string_view hint) {
  return small_button(look, rest.cut_right(small_button_width(look, label), look.px(6)), label,
                      hint);
}

void draw_picture_tabs(Desk& desk, Rect row) {
  const Look& look = desk.look;
  const course::Gallery& gallery = desk.tour().gallery();
  if (button_at_right(look, row, "Hide",
                      "D goes to the next picture, and after the last hides them"))
    desk.show_picture("");
  if (button_at_right(look, row, desk.is_picture_large() ? "Shrink (Z)" : "Enlarge (Z)",
                      "When it is large, + and - zoom it, and F fits it"))
    desk.perform(Command::enlarge);
  for (const course::Gallery::Tab& tab : gallery.tabs()) {
    if (tab_button(look, row, tab.title(), &tab == gallery.shown())) desk.show_picture(tab.name);
  }
}

}  // namespace

void draw_picture_buttons(Desk& desk, Rect& rest) {
  const Look& look = desk.look;
  const course::Gallery& gallery = desk.tour().gallery();
  if (gallery.tabs().empty() || gallery.shown() != nullptr) return;
  for (const course::Gallery::Tab& tab : gallery.tabs() | std::views::reverse) {
    if (button_at_right(look, rest, tab.title(), "Show this picture beside the timeline (D)"))
      desk.show_picture(tab.name);
  }
  rest.cut_right(write(rest, look.small, colour::kFaded, "Picture (D)", Align::right), look.px(20));
}

void PicturePane::draw(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const Rect tabs = rest.cut_top(look.px(24), look.px(4));
  fill(rest, colour::kWindow, look.px(6));
  rest.cut_right(ImGui::GetStyle().ScrollbarSize);
  draw_picture(desk, rest);
  draw_picture_tabs(desk, tabs);
}

void PicturePane::take_zoom(Desk& desk, const layout::Picture& picture, Rect frame) {
  constexpr float kStep = 1.25F;
  constexpr float kLeast = 0.2F;
  const float scale = Canvas::scale_of(desk.look);
  const int steps = desk.take(Command::zoom_in) - desk.take(Command::zoom_out);
  float zoom = zoom_ * std::pow(kStep, static_cast<float>(steps));
  if (desk.take(Command::fit) > 0) {
    zoom = std::min(frame.width() / std::max(picture.width * scale, 1.F),
                    frame.height() / std::max(picture.height * scale, 1.F));
  }
  zoom = std::clamp(zoom, kLeast, 1.F);
  if (std::exchange(zoom_, zoom) != zoom) desk.follow();
}

void PicturePane::draw_picture(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const float margin = look.px(6);
  const Rect inside = frame.inset(margin + 1, margin + 1);
  const layout::Picture& picture = desk.tour().gallery().picture(
      desk.player().position(), std::floor(inside.width() / Canvas::scale_of(look)));
  const bool has_keys = desk.focus == Focus::picture || desk.is_picture_large();
  if (desk.is_new_show()) zoom_ = 1;
  if (has_keys) take_zoom(desk, picture, inside);

  ScrollArea area("picture", frame, ImGuiWindowFlags_HorizontalScrollbar);
  const Canvas canvas(look, area.rest.inset(margin, margin).min(), zoom_, frame);
  const Rect whole = canvas.rect_of({0, 0, picture.width, picture.height});
  area.content_width = whole.width() + 2 * margin;
  area.rest.cut_top(whole.height() + 2 * margin);
  canvas.draw(picture);

  if (desk.is_following() && picture.news.width > 0) {
    Rect news = canvas.rect_of(picture.news).inset(-margin, -margin);
    if (area.content_width > frame.width()) news.bottom += ImGui::GetStyle().ScrollbarSize;
    area.reveal(news);
    area.reveal_sideways(news);
  }
  ScrollArea::scroll_by(desk.take_scroll(Focus::picture) * 2 * look.line());
  if (const int pans = has_keys ? desk.take(Command::pan_right) - desk.take(Command::pan_left) : 0)
    ImGui::SetScrollX(ImGui::GetScrollX() + static_cast<float>(pans) * frame.width() / 5);

  const ImVec2 mouse = ImGui::GetMousePos();
  if (const std::string_view tip = ImGui::IsWindowHovered() ? canvas.tip_at(picture, mouse) : "";
      !tip.empty())
    tooltip(look, {mouse.x, mouse.y + look.px(14)}, {}, tip);
}

}  // namespace lifeline::window
