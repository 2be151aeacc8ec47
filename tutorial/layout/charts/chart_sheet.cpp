#include "layout/charts/chart_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

constexpr float kNarrowestChart = 340;
constexpr float kWidestChart = kPictureColumns * Writing::kAdvance;
constexpr std::size_t kCellColumns = 7;

std::vector<std::string> broken_into_lines(std::string_view text, std::size_t columns) {
  std::vector<std::string> lines(1);
  while (!text.empty()) {
    const std::string_view word = first_word(text);
    if (!lines.back().empty() && width_of(lines.back()) + width_of(trimmed(word)) > columns)
      lines.emplace_back();
    lines.back() += word;
    text.remove_prefix(word.size());
  }
  for (std::string& line : lines) line = std::string(trimmed(line));
  return lines;
}

/// In eighths of a column, and never nothing.
std::string text_bar(double share, std::size_t columns) {
  constexpr std::array<std::string_view, 8> kEighths = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  const auto eighths =
      static_cast<std::size_t>(std::max(std::lround(share * static_cast<double>(columns) * 8), 1L));
  std::string bar;
  for (std::size_t i = 0; i < eighths / 8; ++i) bar += "█";
  return bar.append(kEighths.at(eighths % 8));
}

/// Whole powers of ten, with all the times between them.
std::pair<int, int> decades_around(std::span<const ChartSheet::Series> series) {
  double least = series.front().quoted;
  double most = least;
  for (const ChartSheet::Series& one : series) {
    least = std::min(least, one.quoted);
    most = std::max(most, one.quoted);
    for (const double seconds : one.seconds) {
      least = std::min(least, seconds);
      most = std::max(most, seconds);
    }
  }
  return {static_cast<int>(std::floor(std::log10(least))),
          static_cast<int>(std::floor(std::log10(most))) + 1};
}

}  // namespace

std::string rough_text(double number) {
  if (number >= 9.95) return fmt::format("{:.0f}", number);
  return fmt::format("{:.{}f}", number, number >= 0.995 ? 1 : 2);
}

std::string duration_text(double seconds) {
  for (const char* unit : {"s", "ms", "µs"}) {
    if (seconds >= 0.9995) return fmt::format("{} {}", rough_text(seconds), unit);
    seconds *= 1000;
  }
  return rough_text(seconds) + " ns";
}

ChartSheet::ChartSheet(float width) {
  picture_.width = std::clamp(width, kNarrowestChart, kWidestChart);
}

Area ChartSheet::take_line(float height) {
  return {0, std::exchange(picture_.height, picture_.height + height), picture_.width, height};
}

void ChartSheet::write_wrapped(std::string_view text, Tone tone, bool is_bold) {
  const auto columns = static_cast<std::size_t>(picture_.width / Writing::kAdvance);
  for (std::string& line : broken_into_lines(text, columns))
    picture_.writing.push_back({take_line(), std::move(line), ink_of(tone), {}, is_bold});
  for (std::string& line : broken_into_lines(text, kPictureColumns))
    picture_.lines.push_back({std::move(line), tone});
}

void ChartSheet::add_heading(std::string_view text) { write_wrapped(text, Tone::plain, true); }

void ChartSheet::add_text(std::string_view text, Tone tone) { write_wrapped(text, tone, false); }

void ChartSheet::add_gap() {
  take_line(6);
  picture_.lines.emplace_back();
}

void ChartSheet::add_bar(std::string_view label, std::string_view value, double share, Ink ink) {
  const Area line = take_line(Writing::kLine + 2);
  const float length = std::max(line.width * static_cast<float>(share), 2.F);
  picture_.tiles.push_back({{0, line.y, length, line.height}, ink, Tile::Fill::wash, Stroke::none});
  picture_.tiles.push_back(
      {{0, line.y + line.height - 3, length, 3}, ink, Tile::Fill::solid, Stroke::none});
  const Area words{4, line.y - 1, line.width - 8, line.height};
  picture_.writing.push_back({words, std::string(label), Ink::plain});
  picture_.writing.push_back({words, std::string(value), Ink::plain, Writing::Side::right, true});
  picture_.lines.push_back({fmt::format("{:<20}{:>20} {}", label, value, text_bar(share, 35))});
}

void ChartSheet::add_row(const std::vector<std::string>& cells, bool is_header) {
  const Area line = take_line(Writing::kLine + 2);
  const auto others = static_cast<float>(cells.size() - 1);
  const float cell = std::clamp((line.width - 140) / others, 0.F, 11 * Writing::kAdvance);
  const Ink ink = is_header ? Ink::faded : Ink::plain;
  Area area{0, line.y, line.width - others * cell, line.height};
  picture_.writing.push_back({area, cells.front(), ink});
  std::string text = fmt::format("{:<22}", cells.front());
  for (const std::string& words : std::span(cells).subspan(1)) {
    area = {area.x + area.width, line.y, cell, line.height};
    picture_.writing.push_back({area, words, ink, Writing::Side::right});
    text += fmt::format("  {:>{}}", words, kCellColumns);
  }
  const float bottom = line.y + line.height;
  picture_.wires.push_back({{{0, bottom}, {line.width, bottom}},
                            Ink::faded,
                            is_header ? Stroke::solid : Stroke::dotted});
  picture_.lines.push_back({std::move(text), is_header ? Tone::faded : Tone::plain});
}

void ChartSheet::list_days(std::span<const Series> series) {
  constexpr std::size_t kDaysInALine = 7;
  const std::size_t days = series.front().seconds.size();
  for (std::size_t first = 0; first < days; first += kDaysInALine) {
    const auto list = [&](std::string_view name, Tone tone, const auto& text_of) {
      std::string text = fmt::format("{:<10}", name);
      for (std::size_t day = first; day < std::min(first + kDaysInALine, days); ++day)
        text += fmt::format("{:>9}", text_of(day));
      picture_.lines.push_back({std::move(text), tone});
    };
    list("day", Tone::faded, [](std::size_t day) { return day + 1; });
    for (const Series& one : series)
      list(one.name, Tone::plain, [&](std::size_t day) { return duration_text(one.seconds[day]); });
  }
}

void ChartSheet::add_plot(std::span<const Series> series, std::size_t days) {
  constexpr float kLine = Writing::kLine;
  constexpr float kLeft = 7 * Writing::kAdvance;
  const Area whole = take_line(9 * kLine);
  const Area plot{kLeft, whole.y + kLine, whole.width - kLeft - 4, whole.height - 2.5F * kLine};
  const float right = plot.x + plot.width;
  const std::pair<int, int> decades = decades_around(series);
  const auto y_of = [&](double seconds) {
    const double down = (decades.second - std::log10(seconds)) / (decades.second - decades.first);
    return plot.y + plot.height * static_cast<float>(down);
  };

  for (int power = decades.first; power <= decades.second; ++power) {
    const double seconds = std::pow(10.0, power);
    const float y = y_of(seconds);
    picture_.wires.push_back({{{plot.x - 3, y}, {plot.x, y}}, Ink::faded});
    picture_.writing.push_back({{0, y - kLine / 2, kLeft - 6, kLine},
                                duration_text(seconds),
                                Ink::faded,
                                Writing::Side::right});
  }
  const float bottom = plot.y + plot.height;
  picture_.wires.push_back({{{plot.x, plot.y}, {plot.x, bottom}, {right, bottom}}, Ink::faded});
  const Area below{plot.x, bottom + 4, plot.width, kLine};
  picture_.writing.push_back({below, "day 1", Ink::faded});
  picture_.writing.push_back(
      {below, fmt::format("day {}", days), Ink::faded, Writing::Side::right});

  for (const Series& one : series) {
    const float level = y_of(one.quoted);
    picture_.wires.push_back({{{plot.x, level}, {right, level}}, one.ink, Stroke::dashed});
    picture_.writing.push_back(
        {{plot.x, &one == series.data() ? level - kLine : level, plot.width, kLine},
         "the article's",
         one.ink,
         Writing::Side::right});
    Wire line{{}, one.ink, Stroke::thick};
    for (const double seconds : one.seconds) {
      const std::size_t day = line.points.size();
      const Point point{
          plot.x + plot.width * (static_cast<float>(day) + 0.5F) / static_cast<float>(days),
          y_of(seconds)};
      line.points.push_back(point);
      picture_.tiles.push_back(
          {{point.x - 3, point.y - 3, 6, 6},
           one.ink,
           Tile::Fill::solid,
           Stroke::none,
           3,
           fmt::format("Day {}, {}: {}", day + 1, one.name, duration_text(seconds))});
    }
    if (line.points.empty()) continue;
    const float middle = line.points.at(line.points.size() / 2).y;
    const float clear = std::abs(middle - kLine / 2 - level) < kLine / 2 + 4 ? 4 : -kLine - 4;
    picture_.writing.push_back(
        {{plot.x, middle + clear, plot.width, kLine}, one.name, one.ink, Writing::Side::centre});
    if (line.points.size() > 1) picture_.wires.push_back(std::move(line));
  }
  list_days(series);
}

Picture ChartSheet::finish() && { return std::move(picture_); }

}  // namespace lifeline::layout
