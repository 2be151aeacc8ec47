#include "window/editor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "layout/text.hpp"
#include "replay/text_file.hpp"

namespace lifeline::window {
namespace {

/// As ImGui's text box shows them.
std::string with_wide_tabs(std::string_view text) {
  std::string result;
  for (const char letter : text) result += letter == '\t' ? "    " : std::string{letter};
  return result;
}

std::string_view line_up_to(std::string_view text, std::size_t end) {
  text = text.substr(0, end);
  return text.substr(text.rfind('\n') + 1);
}

void draw_head(Desk& desk, const Draft& draft, Rect head) {
  const Look& look = desk.look;
  const auto add = [&](const Button& spec, Command command) {
    if (button(look, head.cut_right(button_width(look, spec.label), look.px(8)), spec))
      desk.perform(command);
  };
  add({"Close", "Your changes are kept until you quit (Esc)"}, Command::close);
  add({"Save as…", "Save your own copy (Ctrl+S)"}, Command::save);
  add({"Run", "Compile and run it (F5 or Ctrl+Enter)", colour::kAccent}, Command::run);
  head.cut_left(write(head, look.bold, colour::kText,
                      layout::printable(draft.origin.file().filename().string())),
                look.px(12));
  if (desk.notice.empty()) {
    write(head, look.small, colour::kFaded,
          draft.text != draft.saved_text ? "edited, not saved" : "Change anything, then press F5");
  } else {
    write(head, look.small, colour::kBusy, desk.notice);
  }
}

}  // namespace

void Editor::draw(Desk& desk, Draft& draft, Rect rest) {
  const Look& look = desk.look;
  text_ = &draft.text;
  if (!std::exchange(is_open_, true)) {
    ++openings_;
    highlighted_text_ = "\r";  // No draft has one.
    shown_errors_.clear();
    const replay::Place place = desk.trace().last_place(desk.player().position());
    go_to_line(place.source == 0 ? place.line : 1);
  }
  if (std::exchange(shown_errors_, draft.errors) != draft.errors && !draft.errors.empty()) {
    go_to_line(draft.errors.front().line);
  }
  rest = rest.inset(look.px(14), look.px(10));
  draw_head(desk, draft, rest.cut_top(look.px(30), look.px(10)));
  draw_errors(look, draft, rest);
  draw_text(desk, draft, rest);
}

void Editor::go_to_line(std::uint32_t line) {
  std::string_view rest = *text_;
  for (; line > 1; --line) replay::take_line(rest);
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
  wanted_cursor_ = static_cast<int>(text_->size() - rest.size());
}

void Editor::draw_errors(const Look& look, const Draft& draft, Rect& rest) {
  if (draft.errors.empty()) return;
  Rect frame = rest.cut_bottom(std::round(rest.height() / 4), look.px(10));
  section_title(look, frame, "IT DOES NOT COMPILE", colour::kBad);
  ScrollArea area("errors", frame);
  for (const auto& [line, message] : draft.errors) {
    const TextBlock text(look.text, layout::printable(message), frame.width() - look.px(90));
    Rect row = area.rest.cut_top(text.height() + look.px(6), look.px(2));
    if (touch(look, row, 0).clicked) go_to_line(line);
    write(row.cut_left(look.px(84)).cut_top(look.px(27)), look.bold, colour::kBad,
          line != 0 ? fmt::format("Line {}", line) : "");
    text.draw({row.left, row.top + look.px(3)}, colour::kText);
  }
}

void Editor::draw_text(Desk& desk, Draft& draft, Rect frame) {
  const Look& look = desk.look;
  if (std::exchange(highlighted_text_, draft.text) != draft.text) {
    lines_ = layout::highlight(
        {draft.origin.file().filename(), replay::split_lines(with_wide_tabs(draft.text) + "\n")});
  }
  ScrollArea area("editor", frame, ImGuiWindowFlags_HorizontalScrollbar);
  const float gutter = text_width(look.code, "0000");
  Rect box{area.rest.left + gutter + look.px(14), area.rest.top, area.rest.right, 0};
  for (std::uint32_t line = 1; line <= lines_.size(); ++line) {
    Rect row = area.rest.cut_top(look.code.size);
    const auto error = std::ranges::find(draft.errors, line, &runner::Diagnostic::line);
    if (error != draft.errors.end()) fill(row, with_alpha(colour::kBad, 0.2F));
    write(row.cut_left(gutter, look.px(14)), look.code,
          error != draft.errors.end() ? colour::kBad : colour::kFaded, std::to_string(line),
          Align::right);
    row.cut_left(write_code(look, row, lines_[line - 1]), look.px(24));
    box.right = std::max(box.right, row.left);
    if (error != draft.errors.end())
      write(row, look.small, colour::kBad, layout::printable(error->message));
  }
  // A row to spare, so that the box never scrolls by itself.
  area.rest.cut_top(
      std::max(2 * look.code.size, frame.height() - (area.rest.top - box.top) - look.px(14)));
  box.bottom = area.rest.top;
  area.content_width = box.right - area.rest.left;

  ImGui::SetCursorScreenPos(box.min());
  ImGui::PushID(openings_);
  ImGui::PushStyleColor(ImGuiCol_Text, 0);
  ImGui::PushStyleColor(ImGuiCol_FrameBg, 0);
  if (desk.overlay == Overlay::none) keep_keyboard();
  ImGui::InputTextMultiline(
      "##text", draft.text.data(), draft.text.capacity() + 1, box.size(),
      ImGuiInputTextFlags_AllowTabInput | ImGuiInputTextFlags_NoHorizontalScroll |
          ImGuiInputTextFlags_CallbackResize | ImGuiInputTextFlags_CallbackAlways,
      on_event, this);
  ImGui::PopStyleColor(2);
  ImGui::PopID();
  draw_cursor(look, area, box);
  // The marks follow no edit, so they would soon be on the wrong lines.
  if (std::ranges::count(draft.text, '\n') != std::ranges::count(highlighted_text_, '\n'))
    draft.errors.clear();
  if (draft.text != highlighted_text_ || wanted_cursor_ >= 0) desk.follow();
}

void Editor::draw_cursor(const Look& look, const ScrollArea& area, Rect text) {
  const std::string_view before =
      std::string_view(*text_).substr(0, static_cast<std::size_t>(cursor_));
  const float x =
      text.left + text_width(look.code, with_wide_tabs(line_up_to(before, before.size())));
  const float y = text.top + static_cast<float>(std::ranges::count(before, '\n')) * look.code.size;
  const Rect cursor{x - 1, y, x - 1 + look.px(2), y + look.code.size};
  fill(cursor, colour::kBusy);
  if (std::exchange(shown_cursor_, cursor_) == cursor_) return;
  area.reveal(cursor.inset(0, -2 * look.code.size));
  area.reveal_sideways(cursor.inset(-look.px(64), 0));
}

int Editor::on_event(ImGuiInputTextCallbackData* data) {
  Editor& editor = *static_cast<Editor*>(data->UserData);
  if (data->EventFlag == ImGuiInputTextFlags_CallbackResize) {
    editor.text_->resize(static_cast<std::size_t>(data->BufTextLen));
    data->Buf = editor.text_->data();
    return 0;
  }
  if (editor.wanted_cursor_ >= 0) {
    data->CursorPos = std::min(std::exchange(editor.wanted_cursor_, -1), data->BufTextLen);
    data->SelectionStart = data->SelectionEnd = data->CursorPos;
    editor.shown_cursor_ = -1;
  } else if (data->BufTextLen == editor.length_ + 1 && data->CursorPos > 0 &&
             data->Buf[data->CursorPos - 1] == '\n') {
    // A new line starts as far in as the one above it.
    const std::string_view above =
        line_up_to(data->Buf, static_cast<std::size_t>(data->CursorPos - 1));
    data->InsertChars(data->CursorPos,
                      std::string(above.substr(0, above.find_first_not_of(" \t"))).c_str());
  }
  editor.cursor_ = data->CursorPos;
  editor.length_ = data->BufTextLen;
  return 0;
}

}  // namespace lifeline::window
