#include <algorithm>

#include "export/formats.hpp"
#include "export/timeline_drawing.hpp"
#include "layout/text.hpp"
#include "replay/text_file.hpp"

namespace lifeline::exporting {
namespace {

// Image libraries stop at 32,767 pixels a side.
constexpr double kWidestPlot = 16'000;
constexpr std::size_t kMostLanes = 400;

/// Few programs other than browsers know CSS variables, so each is replaced by its colour.
std::string style_in_plain_colours(bool is_light) {
  std::vector<std::string> palette = replay::split_lines(web_file("palette.css"));
  if (!is_light) std::ranges::reverse(palette);  // The dark colours are the later ones.
  std::string style = web_file("drawing.css");
  for (const std::string& line : palette) {
    const std::string_view rule = layout::trimmed(line);
    if (!rule.starts_with("--")) continue;
    const std::size_t colon = rule.find(':');
    style = replaced(style, fmt::format("var({})", rule.substr(0, colon)),
                     rule.substr(colon + 2, rule.find(';') - colon - 2));
  }
  return style;
}

struct Legend {
  Markup shapes;
  double height = 20;
};

Legend draw_legend(const layout::Timeline& timeline, double width) {
  Legend legend;
  double left = 0;
  for (const auto& [step, name] : timeline.legend) {
    const double entry = guess_width(name, 11.5) + 32;
    if (left + entry > width) {
      left = 0;
      legend.height += 20;
    }
    legend.shapes +=
        markup(R"(<rect class="{}" x="{}" y="{}" width="11" height="11" rx="3"/>)"
               R"(<text class="small faded" x="{}" y="{}">{}</text>)",
               name_of(step), left, legend.height - 10, left + 16, legend.height, name);
    left += entry;
  }
  return legend;
}

}  // namespace

std::runtime_error too_large(const course::Show& show, std::string_view limit) {
  const replay::Trace& trace = show.recording.trace;
  return std::runtime_error(fmt::format(
      "{} is too large, with {} steps and {} objects: {}. Export it as .json for Perfetto, or {}",
      show.name, trace.last(), trace.objects.size(), limit,
      show.recipe.is_program() ? "stop it sooner with --max-events N"
                               : "keep only the first lines of the trace"));
}

std::string svg_of(const course::Show& show, bool is_light) {
  constexpr double kMargin = 16;
  constexpr double kHeading = 44;
  const replay::Trace& trace = show.recording.trace;
  if (layout::LaneIndex(trace, trace.last()).lanes().size() > kMostLanes)
    throw too_large(show, fmt::format("a picture holds {} lanes", kMostLanes));
  const layout::Timeline timeline = layout::lay_out_timeline(trace, trace.last());
  const TimelineDrawing drawing = draw_timeline(
      trace, timeline, show.findings, std::min(readable_column(trace), kWidestPlot / trace.last()));
  const std::string title = layout::shortened(show.title, 80);
  const double inner =
      std::max({drawing.names_width + drawing.width, guess_width(title, 18), 200.0});
  const Legend legend = draw_legend(timeline, inner);
  const double top = kHeading + TimelineDrawing::kAxisHeight;
  return markup(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" width="{0}" height="{1}" viewBox="0 0 {0} {1}">
<title>{2}</title>
<style>{3}</style>
<rect class="paper" width="{0}" height="{1}"/>
<text class="heading bold plain" x="{4}" y="30">{2}</text>
{5}</svg>
)",
                std::ceil(inner + 2 * kMargin), top + drawing.height + legend.height + kMargin,
                title, style_in_plain_colours(is_light), kMargin,
                moved_to(kMargin, kHeading, drawing.whole()) +=
                moved_to(kMargin, top + drawing.height, legend.shapes))
      .source;
}

}  // namespace lifeline::exporting
