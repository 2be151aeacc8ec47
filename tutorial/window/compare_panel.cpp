#include "window/compare_panel.hpp"

#include <algorithm>
#include <utility>

#include "layout/caption.hpp"
#include "layout/outline.hpp"
#include "layout/text.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

struct Halves {
  Rect left, middle, right;
};

Halves halves_of(const Look& look, Rect row) {
  const Rect left = row.cut_left(std::round((row.width() - look.px(110)) / 2));
  const Rect middle = row.cut_left(look.px(110));
  return {left, middle, row};
}

void draw_step(const Look& look, Rect rect, const replay::Trace& trace, StepNumber step) {
  if (step == 0) return;
  const layout::Row row = layout::row_of(trace, step);
  write(rect.cut_left(look.px(44), look.px(4)), look.small, colour::kFaded, std::to_string(step),
        Align::right);
  write(rect.cut_left(look.px(14)), look.bold, colour::kBad, row.unwinding ? "!" : "",
        Align::centre);
  rect.cut_right(look.px(8));
  rect.cut_right(
      write(rect, look.small, colour::kFaded, layout::place_label(trace, row.place), Align::right),
      look.px(8));
  rect.cut_left(static_cast<float>(std::min(row.depth, 8U)) * look.px(14));
  const Rect chip = rect.cut_left(look.px(10), look.px(7));
  if (row.life_step)
    fill(chip.inset(0, (chip.height() - chip.width()) / 2), colour_of(*row.life_step), look.px(3));
  write(rect, look.text, colour_of(row.tone), row.text);
}

void draw_explanation(const Look& look, Rect rest, const replay::Trace& trace, StepNumber step) {
  fill(rest, colour::kCard, look.px(8));
  rest = rest.inset(look.px(12), look.px(8));
  const Clip clip(rest);
  if (step == 0) {
    write(rest.cut_top(look.line()), look.italic, colour::kFaded,
          "Nothing like it happens on this side.");
    return;
  }
  write(rest.cut_bottom(look.px(20)), look.code, colour::kFaded,
        layout::printable_line(layout::trimmed(trace.code_at(trace.step(step).place))));
  TextBlock(look.text, layout::caption(trace, step), rest.width()).draw_into(rest, colour::kText);
}

std::string_view mark_of(const layout::Pairing& row) {
  if (row.left == 0 || row.right == 0) return row.left == 0 ? "only →" : "← only";
  return row.same ? "" : "differs";
}

}  // namespace

void ComparePanel::draw(Desk& desk) {
  const Look& look = desk.look;
  const std::optional<Contrast>& contrast = desk.bench().contrast;
  if (std::exchange(shown_, desk.overlay) != desk.overlay) {
    rivals_ = shown_ == Overlay::rivals ? desk.bench().rivals() : std::vector<Rival>();
    selected_ = contrast ? contrast->comparison.first_difference.value_or(0) : 0;
    desk.follow();
  }
  bool dismissed = false;
  if (shown_ == Overlay::rivals) {
    const float height = look.px(84) + static_cast<float>(rivals_.size() + 1) * look.px(39);
    dismissed = overlay(look, {look.px(560), height}, [&](Rect rest) { draw_rivals(desk, rest); });
  } else if (shown_ == Overlay::comparison && contrast) {
    dismissed = overlay(look, {look.px(1400), look.px(900)},
                        [&](Rect rest) { draw_comparison(desk, *contrast, rest); });
  }
  if (dismissed) desk.perform(Command::close);
}

void ComparePanel::take_arrows(Desk& desk, std::size_t rows) {
  const int moves = desk.take(Command::down) - desk.take(Command::up);
  const auto moved = static_cast<std::ptrdiff_t>(selected_) + moves;
  selected_ = static_cast<std::size_t>(
      std::clamp<std::ptrdiff_t>(moved, 0, static_cast<std::ptrdiff_t>(rows) - 1));
  if (moves != 0) desk.follow();
}

void ComparePanel::draw_rivals(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  if (overlay_title(look, rest, "Compare with")) desk.perform(Command::close);
  take_arrows(desk, rivals_.size() + 1);
  bool chosen = desk.take(Command::go_on) > 0;
  for (std::size_t index = 0; index <= rivals_.size(); ++index) {
    const Rect row = rest.cut_top(look.px(34), look.px(5));
    if (touch(look, row, index == selected_ ? colour::kAccent : colour::kCard).clicked) {
      selected_ = index;
      chosen = true;
    }
    write(row.inset(look.px(12), 0), look.text, colour::kText,
          index < rivals_.size() ? rivals_[index].label : "A file…");
  }
  if (!chosen) return;
  desk.overlay = selected_ < rivals_.size() ? Overlay::none : Overlay::compare_file;
  if (selected_ < rivals_.size())
    desk.attempt([&] { desk.bench().compare_with(rivals_[selected_]); });
}

void ComparePanel::draw_comparison(Desk& desk, const Contrast& contrast, Rect rest) {
  const Look& look = desk.look;
  const course::Show& show = desk.player().show();
  if (overlay_title(look, rest, "Side by side")) desk.perform(Command::close);
  write(rest.cut_top(look.line(), look.px(10)), look.text, colour::kBody,
        contrast.comparison.summary);
  write(rest.cut_bottom(look.px(18), look.px(8)), look.small, colour::kFaded,
        "↑ ↓ pick a row      Enter shows its step on the timeline      Esc closes");
  const auto heading = [&look](Rect rect, const course::Show& side) {
    write(rect.inset(look.px(12), 0), look.bold, colour::kLink,
          side.title + " " + layout::dialect_label(side.recording.trace));
  };
  const Halves head = halves_of(look, rest.cut_top(look.px(26), look.px(2)));
  heading(head.left, contrast.other);
  heading(head.right, show);

  take_arrows(desk, contrast.comparison.rows.size());
  const layout::Pairing row = contrast.comparison.rows[selected_];
  const Halves foot = halves_of(look, rest.cut_bottom(look.px(100), look.px(8)));
  draw_explanation(look, foot.left, contrast.other.recording.trace, row.left);
  draw_explanation(look, foot.right, desk.trace(), row.right);
  draw_rows(desk, contrast, rest);
  if (desk.take(Command::go_on) == 0 || row.right == 0) return;
  desk.perform(Command::close);
  desk.seek(row.right);
}

void ComparePanel::draw_rows(Desk& desk, const Contrast& contrast, Rect frame) {
  const Look& look = desk.look;
  const std::vector<layout::Pairing>& rows = contrast.comparison.rows;
  const float height = look.px(24);
  ScrollArea area("comparison", frame);
  const Rect all = area.rest.cut_top(static_cast<float>(rows.size()) * height);
  const auto rect_of = [&](std::size_t index) {
    const float top = all.top + static_cast<float>(index) * height;
    return Rect{all.left, top, all.right, top + height};
  };
  if (desk.is_following()) area.reveal(rect_of(selected_).inset(0, -4 * height));
  const auto first = static_cast<std::size_t>(std::max((frame.top - all.top) / height, 0.F));
  for (std::size_t index = first; index < rows.size() && rect_of(index).top < frame.bottom;
       ++index) {
    const Rect rect = rect_of(index);
    const layout::Pairing& row = rows[index];
    if (touch(look, rect, 0).clicked) selected_ = index;
    if (!row.same) fill(rect, with_alpha(colour::kBusy, 0.12F));
    const Halves halves = halves_of(look, rect);
    draw_step(look, halves.left, contrast.other.recording.trace, row.left);
    draw_step(look, halves.right, desk.trace(), row.right);
    if (index == contrast.comparison.first_difference) {
      fill(halves.middle.inset(0, look.px(3)), colour::kBusy, look.px(4));
      write(halves.middle, look.small_bold, colour::kWindow, "first difference", Align::centre);
    } else {
      write(halves.middle, look.small, colour::kBusy, mark_of(row), Align::centre);
    }
    if (index == selected_) outline(rect, colour::kLink, look.px(4), look.px(1));
  }
}

}  // namespace lifeline::window
