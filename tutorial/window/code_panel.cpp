#include "window/code_panel.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/text.hpp"

namespace lifeline::window {
namespace {

float row_height(const Look& look) { return look.px(20); }

void draw_output(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  fill(rest.cut_top(look.px(1), look.px(6)), colour::kRule);
  rest = rest.inset(look.px(14), 0);
  write(rest.cut_left(look.px(62)).cut_top(row_height(look)), look.small_bold, colour::kFaded,
        "OUTPUT");
  ScrollArea area("output", rest);
  for (const layout::OutputLine& line : desk.snapshot().output) {
    const Rect row = area.rest.cut_top(row_height(look));
    const Colour usual = line.is_new ? colour::kBusy : colour::kBody;
    if (area.shows(row)) write(row, look.code, line.is_error ? colour::kBad : usual, line.text);
  }
  if (desk.is_following()) area.reveal({0, area.rest.top - 1, 0, area.rest.top});
}

/// Whether something that is still running was started from `place`.
bool is_waiting_at(const replay::Trace& trace, const replay::Step& step, replay::Place place) {
  constexpr int kDeepest = 64;
  replay::Index span = step.span;
  for (int depth = 0; span != replay::kNone && depth < kDeepest; ++depth) {
    if (trace.spans[span].site == place) return true;
    span = trace.spans[span].parent;
  }
  return false;
}

/// Whether `step` misuses something that ended, or was emptied, at `place`.
bool is_line_of_the_death(const replay::Trace& trace, const replay::Step& step,
                          replay::Place place) {
  return step.kind == replay::StepKind::misuse && trace.misuses[step.detail].ended == place;
}

}  // namespace

void CodePanel::draw(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const replay::Trace& trace = desk.trace();
  const replay::Place place = trace.last_place(desk.player().position());
  if (desk.is_new_show() || source_ != place.source) {
    load(trace, place.source);
  }

  rest = rest.inset(0, look.px(8));
  if (!trace.outputs.empty()) {
    const float rows = rest.height() > look.px(420) ? 3 : 2;
    draw_output(desk, rest.cut_bottom(rows * row_height(look) + look.px(7), look.px(4)));
  }
  Rect head = rest.cut_top(look.px(22), look.px(2)).inset(look.px(14), 0);
  if (desk.player().show().recipe.is_program()) {
    const Rect edit = head.cut_right(look.px(64), look.px(12));
    if (touch(look, edit, colour::kButton).clicked) desk.perform(Command::edit);
    write(edit, look.small, colour::kText, "Edit (E)", Align::centre);
  }
  const replay::Step& step = trace.step(desk.player().position());
  if (step.kind == replay::StepKind::enter) {
    if (const replay::Place site = trace.spans[step.span].site; site && site != step.place) {
      head.cut_right(write(head, look.small, colour::kFaded,
                           "from " + layout::place_label(trace, site), Align::right));
    }
  }
  if (!trace.sources.empty())
    write(head, look.small, colour::kFaded, layout::printable(trace.sources[source_].name));
  if (lines_.empty()) {
    const std::string where =
        step.place ? " This step is at " + layout::place_label(trace, step.place) + "." : "";
    rest = rest.inset(look.px(14), 0);
    TextBlock(look.text, "The trace does not carry its source text." + where, rest.width())
        .draw_into(rest, colour::kFaded);
    return;
  }
  const std::vector<runner::Diagnostic>& errors = desk.player().show().errors;
  if (desk.is_following()) cursor_ = errors.empty() ? place.line : errors.front().line;
  rest.right -= ImGui::GetStyle().ScrollbarSize + look.px(3);
  draw_code(desk, rest);
}

void CodePanel::load(const replay::Trace& trace, replay::Index source) {
  source_ = source;
  lines_.clear();
  if (!trace.sources.empty()) lines_ = layout::highlight(trace.sources[source_]);
  widest_ = 0;
  for (const layout::CodeLine& line : lines_) {
    std::size_t width = 0;
    for (const layout::Token& token : line) width += layout::width_of(token.text);
    widest_ = std::max(widest_, width);
  }
}

void CodePanel::draw_code(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const float height = row_height(look);
  const float letter = text_width(look.code, "0");
  const auto count = static_cast<std::uint32_t>(lines_.size());
  const float gutter = static_cast<float>(std::to_string(count).size()) * letter + look.px(28);
  const float moves = desk.take_scroll(Focus::code);
  cursor_ = static_cast<std::uint32_t>(
      std::clamp(static_cast<float>(cursor_) + moves, 1.F, static_cast<float>(count)));
  if (desk.take(Command::choose) > 0) go_to_line(desk, cursor_);

  ScrollArea area("code", frame, ImGuiWindowFlags_HorizontalScrollbar);
  area.content_width = gutter + static_cast<float>(widest_) * letter;
  area.rest.right = std::max(area.rest.right, area.rest.left + area.content_width);
  for (std::uint32_t line = 1; line <= count; ++line) {
    const Rect row = area.rest.cut_top(height);
    if (line == cursor_ && (desk.is_following() || moves != 0)) {
      area.reveal(row.inset(0, -std::min(3 * height, (frame.height() - height) / 2)));
    }
    if (!area.shows(row)) continue;
    if (touch(look, row, 0).clicked) go_to_line(desk, line);
    draw_line(desk, row, line, gutter);
  }
}

void CodePanel::draw_line(Desk& desk, Rect row, std::uint32_t line, float gutter) const {
  const Look& look = desk.look;
  const replay::Step& step = desk.trace().step(desk.player().position());
  const bool is_current = step.place == replay::Place{source_, line};
  const bool is_bad = step.exception != replay::kNone || step.kind == replay::StepKind::misuse;
  const Colour mark = is_bad ? colour::kBad : colour::kBusy;
  if (is_current) fill(row, with_alpha(mark, 0.18F));
  if (std::ranges::count(desk.player().show().errors, line, &runner::Diagnostic::line) > 0) {
    fill(row, with_alpha(colour::kBad, 0.2F));
    write(row.inset(look.px(3), 0), look.small_bold, colour::kBad, "✗");
  }
  if (is_current || is_waiting_at(desk.trace(), step, {source_, line})) {
    fill(Rect(row).cut_left(look.px(3)), is_current ? mark : with_alpha(colour::kFaded, 0.7F));
  }
  if (!is_current && is_line_of_the_death(desk.trace(), step, {source_, line})) {
    fill(row, with_alpha(colour::kBusy, 0.12F));
    write(row.inset(look.px(3), 0), look.small_bold, colour::kBusy, "✗");
  }
  if (desk.focus == Focus::code && line == cursor_) {
    outline(row.inset(look.px(3), 0), colour::kLink, look.px(3), look.px(1));
  }
  write(row.cut_left(gutter - look.px(14), look.px(14)), look.code,
        is_current ? colour::kText : with_alpha(colour::kFaded, 0.75F), std::to_string(line),
        Align::right);
  write_code(look, row, lines_[line - 1]);
}

void CodePanel::go_to_line(Desk& desk, std::uint32_t line) {
  cursor_ = line;
  desk.seek(desk.player().position());
  if (desk.player().go_to_line({source_, line})) return;
  desk.notice = fmt::format("No step {}is on line {}.",
                            desk.player().future_is_hidden() ? "so far " : "", line);
}

}  // namespace lifeline::window
