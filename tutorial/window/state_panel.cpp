#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>

#include "layout/text.hpp"
#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

void draw_slots(const Look& look, Rect& rest, const std::vector<layout::Slot>& slots) {
  float names = 0;
  const auto length = [](const layout::Slot& slot) { return layout::width_of(slot.name); };
  if (!slots.empty())
    names = text_width(look.code, std::ranges::max_element(slots, {}, length)->name);
  names = std::min(std::max(names, look.px(56)), rest.width() / 2);
  for (const layout::Slot& slot : slots) {
    Rect row = rest.cut_top(look.px(20));
    if (!ImGui::IsRectVisible(row.min(), row.max())) continue;
    if (slot.changed) fill(row.inset(-look.px(5), 0), with_alpha(colour::kBusy, 0.18F), look.px(4));
    write(row.cut_left(names, look.px(14)), look.code, colour::kFaded, slot.name);
    const bool is_cut =
        write(row, look.code, colour_of(slot.tone), slot.value) < text_width(look.code, slot.value);
    if (is_cut && ImGui::IsWindowHovered() && row.contains(ImGui::GetMousePos())) {
      tooltip(look, {row.left, row.bottom}, slot.name, slot.value);
    }
  }
}

Rect draw_object(const Look& look, Rect& rest, const layout::Card& object) {
  const Rect whole = card(look, rest, colour::kCard, [&](Rect& inside) {
    Rect head = inside.cut_top(look.px(20));
    head.cut_right(
        write(head, look.small, colour_of(object.state.tone), object.state.name, Align::right),
        look.px(8));
    const bool is_gone = object.state.tone == layout::Tone::faded;
    head.cut_left(write(head, look.bold, is_gone ? colour::kFaded : colour::kText, object.name));
    write(head, look.text, colour::kFaded, " : " + object.type);
    draw_slots(look, inside, object.fields);
  });
  if (object.active) outline(whole, with_alpha(colour::kText, 0.45F), look.px(8), look.px(1));
  return whole;
}

void draw_objects(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const layout::Snapshot& snapshot = desk.snapshot();
  ScrollArea area("objects", frame);
  Rect news = Rect(area.rest).cut_top(1);
  bool has_news = desk.player().position() == 1;

  if (snapshot.objects.empty())
    write(area.rest.cut_top(look.line()), look.italic, colour::kFaded, "None yet");
  if (!snapshot.left_out.empty())
    write(area.rest.cut_top(look.line()), look.italic, colour::kFaded, snapshot.left_out);
  for (const layout::Card& object : snapshot.objects) {
    const float height =
        look.px(20) * static_cast<float>(object.fields.size() + 1) + 2 * look.px(8);
    const Rect whole = area.shows(Rect(area.rest).cut_top(height))
                           ? draw_object(look, area.rest, object)
                           : area.rest.cut_top(height, look.px(7));
    if (object.active) news = whole;
    has_news = has_news || object.active;
  }
  if (!snapshot.variables.empty()) {
    Rect whole = area.rest;
    area.rest.cut_top(look.px(2));
    section_title(look, area.rest, "VARIABLES");
    Rect inside = area.rest.inset(look.px(12), 0);
    draw_slots(look, inside, snapshot.variables);
    whole.bottom = area.rest.top = inside.top;
    if (std::ranges::any_of(snapshot.variables, &layout::Slot::changed)) {
      news = whole;
      has_news = true;
    }
  }
  if (has_news && desk.is_following()) area.reveal(news);
  ScrollArea::scroll_by(desk.take_scroll(Focus::state) * 2 * look.line());
}

void draw_tabs(Desk& desk, Rect row) {
  const Look& look = desk.look;
  const std::size_t count = desk.player().findings().size();
  for (const bool is_findings : {false, true}) {
    const bool warns = is_findings && count > 0;
    std::string label = is_findings ? "Findings" : "Objects";
    if (warns) label += fmt::format(" ({})", count);
    if (tab_button(look, row, label, desk.shows_findings == is_findings, warns))
      desk.shows_findings = is_findings;
  }
}

/// A titled text, cut from the bottom of `rest`.
void draw_footer(const Look& look, Rect& rest, std::string_view title, Colour colour,
                 const TextBlock& text) {
  Rect footer = rest.cut_bottom(text.height() + look.px(19), look.px(8));
  section_title(look, footer, title, colour);
  text.draw_into(footer, colour::kText);
}

/// As many of the innermost calls as fit in `height`.
TextBlock stack_text(const Look& look, const layout::Snapshot& snapshot, ImVec2 room) {
  const std::span stack = snapshot.stack;
  const std::size_t calls = stack.size() + snapshot.outer_calls;
  constexpr std::size_t kMost = 16;
  for (std::size_t shown = std::min(stack.size(), kMost);; --shown) {
    const std::string hidden = shown < calls ? fmt::format("{} more  ›  ", calls - shown) : "";
    TextBlock text(look.small, fmt::format("{}{}", hidden, fmt::join(stack.last(shown), "  ›  ")),
                   room.x);
    if (text.height() <= room.y || shown <= 1) return text;
  }
}

}  // namespace

void draw_state_panel(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const layout::Snapshot& snapshot = desk.snapshot();
  rest = rest.inset(look.px(14), look.px(8));
  draw_tabs(desk, rest.cut_top(look.px(26), look.px(7)));
  if (desk.shows_findings) {
    draw_findings(desk, rest);
    return;
  }
  if (!snapshot.stack.empty()) {
    draw_footer(look, rest, "CALL STACK", colour::kFaded,
                stack_text(look, snapshot, {rest.width(), rest.height() / 4}));
  }
  if (!snapshot.in_flight.empty()) {
    const std::size_t older = snapshot.in_flight.size() - 1;
    const std::string text =
        snapshot.in_flight.front() + (older > 0 ? fmt::format(", and {} older", older) : "");
    draw_footer(look, rest, "EXCEPTION IN FLIGHT", colour::kBad, {look.small, text, rest.width()});
  }
  draw_objects(desk, rest);
}

}  // namespace lifeline::window
