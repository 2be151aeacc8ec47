#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

void label_cell(const Look& look, Rect cell, const course::Trial& trial) {
  const bool is_safe = trial.reports.empty();
  const std::string mark = is_safe ? "✓" : "✗";
  for (const std::string& label : {fmt::format("{} {}", trial.point, mark), mark}) {
    if (text_width(look.small_bold, label) + 2 > cell.width()) continue;
    write(cell, look.small_bold, is_safe ? colour::kGood : colour::kWindow, label, Align::centre);
    return;
  }
}

void describe_trial(const Look& look, Rect cell, const course::Trial& trial) {
  std::vector<std::string> facts;
  facts.reserve(trial.reports.size() + 1);
  for (const course::Report& report : trial.reports) {
    if (facts.size() < 6)
      facts.push_back(fmt::format("{}  {}, line {}", report.finding.kind, report.finding.type,
                                  report.finding.place.line));
  }
  facts.emplace_back("Click to see it. The keys , and . go from point to point.");
  tooltip(look, {cell.left, cell.top + look.px(16)},
          fmt::format("Point {} is {}", trial.point, trial.reports.empty() ? "safe" : "unsafe"),
          fmt::format("A throw in {}, line {}.", trial.what, trial.line), facts);
}

}  // namespace

void draw_sweep_strip(Desk& desk, const course::Sweep& sweep, Rect rest) {
  const Look& look = desk.look;
  rest.cut_left(write(rest, look.small_bold,
                      sweep.unsafe_points() > 0 ? colour::kBad : colour::kGood, sweep.summary()),
                look.px(14));
  const std::vector<course::Trial>& trials = sweep.trials();
  if (trials.empty()) return;
  // Where there are too many, a cell stands for several points, and for the first unsafe one of
  // them.
  const auto most = static_cast<std::size_t>(std::max(rest.width() / look.px(6), 1.F));
  const std::size_t each = (trials.size() + most - 1) / most;
  const std::size_t cells = (trials.size() + each - 1) / each;
  const float width = std::min(std::floor(rest.width() / static_cast<float>(cells)), look.px(52));
  const std::size_t shown = desk.player().show().recipe.options.throw_at;
  std::size_t clicked = 0;
  for (std::size_t first = 0; first < trials.size(); first += each) {
    const auto group = std::span(trials).subspan(first, std::min(each, trials.size() - first));
    const auto unsafe = std::ranges::find_if(
        group, [](const course::Trial& trial) { return !trial.reports.empty(); });
    const bool is_safe = unsafe == group.end();
    const course::Trial& trial = is_safe ? group.front() : *unsafe;
    // An unsafe cell is taller too, for those who do not see its colour.
    const Rect cell = rest.cut_left(width).inset(look.px(1), is_safe ? look.px(3) : 0);
    const Touch state =
        touch(look, cell, is_safe ? with_alpha(colour::kGood, 0.25F) : colour::kBad);
    label_cell(look, cell, trial);
    if (shown > first && shown <= first + each)
      outline(cell, colour::kText, look.px(5), look.px(2));
    if (state.hovered) describe_trial(look, cell, trial);
    if (state.clicked) clicked = trial.point;
  }
  if (clicked != 0) desk.attempt([&] { desk.bench().throw_at(clicked, false); });
}

}  // namespace lifeline::window
