#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "layout/caption.hpp"
#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

constexpr std::size_t kMostListed = 200;

const char* none_found(const course::Show& show) {
  return show.unchecked.empty() ? "None in this run." : "None in what was checked.";
}

void draw_finding(Desk& desk, Rect& rest, const layout::Finding& finding) {
  const Look& look = desk.look;
  Rect head = rest.cut_top(look.px(20), look.px(2));
  head.cut_right(
      write(head, look.small, colour::kLink, fmt::format("step {}", finding.step), Align::right));
  write(head, look.bold, colour::kBad, layout::heading_of(finding));
  TextBlock(look.small, layout::runs_of(finding.message), rest.width())
      .draw_into(rest, colour::kText, look.px(2));
  for (const std::string& part : finding.parts)
    TextBlock(look.small, part, rest.width()).draw_into(rest, colour::kFaded);
}

}  // namespace

void draw_findings(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const auto findings = desk.player().findings();
  ScrollArea area("findings", frame);
  if (findings.empty()) {
    TextBlock(look.italic,
              desk.player().future_is_hidden()
                  ? "They are hidden until you have answered or skipped the questions."
                  : none_found(desk.player().show()),
              frame.width())
        .draw_into(area.rest, colour::kFaded);
  }
  bool has_revealed = false;
  // Of many, the page that has the last one up to this step.
  const auto passed = static_cast<std::size_t>(
      std::ranges::upper_bound(findings, desk.player().position(), {}, &layout::Finding::step) -
      findings.begin());
  const std::size_t first = (std::max<std::size_t>(passed, 1) - 1) / kMostListed * kMostListed;
  const auto page = findings.subspan(first, std::min(findings.size() - first, kMostListed));
  for (const layout::Finding& finding : page) {
    const Rect whole = card(look, area.rest, colour::kCard,
                            [&](Rect& inside) { draw_finding(desk, inside, finding); });
    if (touch(look, whole, 0).clicked) desk.seek(finding.step);
    if (finding.step != desk.player().position()) continue;
    outline(whole, colour::kBad, look.px(8), look.px(1));
    if (desk.is_following() && !std::exchange(has_revealed, true)) area.reveal(whole);
  }
  if (findings.size() > kMostListed) {
    TextBlock(look.small,
              fmt::format(
                  "These are {} to {}. N goes through the rest, and lifeline check lists them all.",
                  first + 1, first + page.size()),
              frame.width())
        .draw_into(area.rest, colour::kFaded);
  }
  if (!desk.player().future_is_hidden()) {
    for (const std::string& gap : desk.player().show().unchecked)
      TextBlock(look.small, gap, frame.width()).draw_into(area.rest, colour::kBusy, look.px(4));
  }
  ScrollArea::scroll_by(desk.take_scroll(Focus::state) * 2 * look.line());
}

}  // namespace lifeline::window
