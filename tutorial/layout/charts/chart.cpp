#include "layout/charts/chart.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/charts/chart_sheet.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

void draw_progress(ChartSheet& sheet, const Readings& readings) {
  if (!readings.trouble.empty()) {
    sheet.add_text("The measuring stopped: " + printable(readings.trouble), Tone::bad);
  } else if (readings.done < 1) {
    sheet.add_bar("Measuring…", fmt::format("{:.0f}%", readings.done * 100), readings.done,
                  Ink::busy);
  } else {
    const std::string where = readings.processor.empty() ? "" : " on " + readings.processor;
    sheet.add_text(fmt::format("Measured{}, optimised, with no recording.", printable(where)));
  }
}

/// "27× faster", or "1.2× slower".
std::string comparison_text(double seconds, double other) {
  return seconds <= other ? rough_text(other / seconds) + "× faster"
                          : rough_text(seconds / other) + "× slower";
}

void draw_placement(ChartSheet& sheet, const Readings& readings) {
  struct Way {
    std::string_view reading;
    std::string_view label;
    Ink ink;
    std::string_view quoted;
  };
  constexpr std::array<Way, 4> kWays = {{
      {"heap", "On the heap", Ink::violet, ""},
      {"safe", "Safe placement", Ink::blue, "about 10× faster than the heap"},
      {"fast", "Fast placement", Ink::good, "over 30× faster to create, over 16× to free"},
      {"integer", "Integer assignment", Ink::faded, "under 5× faster than fast placement"},
  }};
  sheet.add_heading("One small object, made and ended");
  draw_progress(sheet, readings);
  double longest = 0;
  for (const Way& way : kWays)
    longest = std::max(longest, readings.median(way.reading).value_or(0));
  const std::optional<double> heap = readings.median("heap");
  for (const Way& way : kWays) {
    const std::optional<double> seconds = readings.median(way.reading);
    if (!seconds || !heap) continue;
    std::string value = duration_text(*seconds);
    if (way.reading != "heap") value += ", " + comparison_text(*seconds, *heap);
    sheet.add_gap();
    sheet.add_bar(way.label, value, *seconds / longest, way.ink);
    if (const auto fast = readings.median("fast"); fast && way.reading == "integer")
      sheet.add_text("That is " + comparison_text(*seconds, *fast) + " than fast placement.");
    if (!way.quoted.empty()) sheet.add_text(fmt::format("The article's: {}", way.quoted));
  }
  sheet.add_gap();
  sheet.add_text(
      "Ours are medians, each compared with the heap. The article's are of Delphi, on the "
      "processors of its day.");
}

void draw_race(ChartSheet& sheet, const Readings& readings) {
  constexpr double kQuotedCreated = 0.870;
  constexpr double kQuotedRecycled = 0.030;
  sheet.add_heading("A day's 18,322 objects, created or recycled");
  draw_progress(sheet, readings);
  const std::optional<double> created = readings.median("created");
  const std::optional<double> recycled = readings.median("recycled");
  if (!created || !recycled) return;
  const std::span<const double> made = readings.values.at("created");
  const std::span<const double> reused = readings.values.at("recycled");
  const std::size_t past = std::min(made.size(), reused.size());
  const std::array<ChartSheet::Series, 2> series = {
      {{"created", made.first(past), kQuotedCreated, Ink::violet},
       {"recycled", reused.first(past), kQuotedRecycled, Ink::good}}};
  sheet.add_plot(series,
                 std::max(past, static_cast<std::size_t>(readings.median("days").value_or(0))));
  sheet.add_gap();
  sheet.add_row({"A usual day", "created", "recycled", "gain"}, true);
  const auto add_day = [&sheet](const char* whose, double slow, double fast) {
    sheet.add_row({whose, duration_text(slow), duration_text(fast), rough_text(slow / fast) + "×"});
  };
  add_day("ours", *created, *recycled);
  add_day("the article's", kQuotedCreated, kQuotedRecycled);
  sheet.add_gap();
  sheet.add_text(
      "17,406 objects of 2 KB, 873 of 40 KB and 43 of 800 KB, in random order. Creating has to "
      "find and zero 100 MB, and recycling runs only init and done. The article's figures are of a "
      "400 MHz Pentium II.");
}

void draw_pointers(ChartSheet& sheet, const Readings& readings) {
  constexpr std::array<std::array<std::string_view, 2>, 5> kDesigns = {{{"base", "count in a base"},
                                                                        {"beside", "count beside"},
                                                                        {"hidden", "hidden field"},
                                                                        {"new", "shared_ptr(new)"},
                                                                        {"make", "make_shared"}}};
  sheet.add_heading("Sharing one small object");
  draw_progress(sheet, readings);
  sheet.add_gap();
  sheet.add_row({"", "size", "blocks", "bytes", "copy"}, true);
  for (const auto& [design, label] : kDesigns) {
    std::vector<std::string> cells{std::string(label)};
    for (const char* what : {"size", "allocations", "bytes"}) {
      if (const auto number = readings.median(fmt::format("{}.{}", design, what)))
        cells.push_back(fmt::format("{:.0f}", *number));
    }
    const std::optional<double> copy = readings.median(fmt::format("{}.copy", design));
    if (!copy) continue;
    cells.push_back(duration_text(*copy));
    sheet.add_row(cells);
  }
  sheet.add_gap();
  sheet.add_text("size: of one pointer, in bytes");
  sheet.add_text("blocks: allocations for object and count");
  sheet.add_text("bytes: of those blocks together");
  sheet.add_text("copy: to copy a pointer and drop the copy");
}

}  // namespace

std::optional<double> Readings::median(std::string_view name) const {
  const auto found = values.find(name);
  if (found == values.end() || found->second.empty()) return std::nullopt;
  std::vector<double> sorted = found->second;
  std::ranges::sort(sorted);
  return sorted[sorted.size() / 2];
}

Picture chart_picture(Chart chart, const Readings& readings, float width) {
  ChartSheet sheet(width);
  switch (chart) {
    case Chart::placement: draw_placement(sheet, readings); break;
    case Chart::race: draw_race(sheet, readings); break;
    case Chart::pointers: draw_pointers(sheet, readings); break;
  }
  return std::move(sheet).finish();
}

}  // namespace lifeline::layout
