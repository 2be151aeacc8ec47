#include "terminal/diff.hpp"

#include <algorithm>

#include "terminal/print.hpp"

namespace lifeline::terminal {
namespace {

Lines half_row(const replay::Trace& trace, replay::StepNumber step, std::size_t width) {
  if (step == 0) return {};
  layout::Row row = layout::row_of(trace, step);
  row.depth = std::min(row.depth, static_cast<std::uint32_t>(width / 8));
  return tree_row(row, std::to_string(trace.last()).size(), width);
}

void add_row(Lines& lines, Lines left, const Line& mark, Lines right, std::size_t half) {
  const std::size_t height = std::max(left.size(), right.size());
  left.resize(height);
  right.resize(height);
  for (std::size_t i = 0; i < height; ++i) {
    lines.push_back(left[i].pad_to(half + 1).add(mark).pad_to(half + 3).add(right[i]));
  }
}

Line mark_of(const layout::Pairing& row) {
  if (row.same) return {};
  if (row.left == 0 || row.right == 0) return Line(row.left == 0 ? ">" : "<", Style::yellow);
  return Line("≠", Style::yellow);
}

}  // namespace

void set_comparison(const course::Show& left, const course::Show& right,
                    const layout::Comparison& comparison, std::size_t width,
                    const std::function<void(const Lines&)>& take) {
  const std::size_t half = (width - 3) / 2;
  Lines lines;
  const auto heading = [half](const course::Show& show) {
    return Line(show.name, Style::bold)
        .add(" " + layout::dialect_label(show.recording.trace), Style::faded)
        .wrapped(half);
  };
  add_row(lines, heading(left), {}, heading(right), half);
  lines.emplace_back();
  for (std::size_t i = 0; i < comparison.rows.size(); ++i) {
    const layout::Pairing& row = comparison.rows[i];
    if (i == comparison.first_difference) {
      lines.push_back(Line().pad_to(half + 1).add("▼ first difference", Style::yellow));
    }
    add_row(lines, half_row(left.recording.trace, row.left, half), mark_of(row),
            half_row(right.recording.trace, row.right, half), half);
    take(lines);
    lines.clear();
  }
  lines.emplace_back();
  append(lines, Line(comparison.summary).wrapped(width));
  take(lines);
}

Lines beside(const course::Show& left, const course::Show& right, std::size_t width) {
  Lines lines;
  set_comparison(left, right, layout::compare(left.recording.trace, right.recording.trace), width,
                 [&lines](const Lines& more) { append(lines, more); });
  return lines;
}

}  // namespace lifeline::terminal
