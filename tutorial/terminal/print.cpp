#include "terminal/print.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <utility>

#include "layout/caption.hpp"
#include "layout/text.hpp"
#include "terminal/diff.hpp"
#include "terminal/panes.hpp"

namespace lifeline::terminal {
namespace {

using replay::LifeStep;
using replay::StepNumber;
using replay::Trace;

constexpr std::size_t kWidestTree = 48;

Style style_of_row(const layout::Row& row) {
  if (!row.life_step) return style_of(row.tone);
  switch (*row.life_step) {
    case LifeStep::new_instance:
    case LifeStep::init: return Style::cyan;
    case LifeStep::constructor:
    case LifeStep::after_construction:
    case LifeStep::initialize: return Style::green;
    case LifeStep::assign: return Style::blue;
    case LifeStep::cleanup:
    case LifeStep::free_instance: return Style::magenta;
    default: return Style::yellow;
  }
}

Line guides(std::uint32_t depth) {
  constexpr std::uint32_t kDeepest = 10;
  Line line;
  for (std::uint32_t i = 0; i < std::min(depth, kDeepest); ++i) line.add("│ ", Style::faded);
  if (depth > kDeepest) line.add(fmt::format("+{} ", depth - kDeepest), Style::faded);
  return line;
}

/// Puts each row's line number, and its code if that is new, in a column beside the tree.
class Printer {
 public:
  explicit Printer(const Trace& trace)
      : trace_(trace), number_width_(std::to_string(trace.last()).size()) {
    for (StepNumber number = 1; number <= trace.last(); ++number) {
      const layout::Row row = layout::row_of(trace, number);
      if (!row.place) continue;
      const std::size_t width = tree_row(row, number_width_, kPrintWidth).front().width();
      tree_width_ = std::max(tree_width_, std::min(width, kWidestTree));
      line_width_ = std::max(line_width_, std::to_string(row.place.line).size());
    }
  }

  Lines lines_of(const layout::Row& row) {
    if (!row.place) return tree_row(row, number_width_, kPrintWidth);
    Lines lines = tree_row(row, number_width_, tree_width_);
    // The heading names the first source.
    const std::string file =
        row.place.source == 0
            ? ""
            : layout::shortened(layout::printable(trace_.sources[row.place.source].name), 20) + ":";
    Line& first = lines.front();
    first.pad_to(tree_width_)
        .add(fmt::format("  {:>{}}", file + std::to_string(row.place.line), line_width_),
             Style::faded);
    if (std::exchange(last_shown_, row.place) != row.place) {
      first.add("  " + layout::printable_line(layout::trimmed(trace_.code_at(row.place))));
    }
    first = first.shortened(kPrintWidth);
    return lines;
  }

 private:
  const Trace& trace_;
  std::size_t number_width_;
  std::size_t tree_width_ = 0;
  std::size_t line_width_ = 0;
  replay::Place last_shown_;
};

Lines heading(const course::Show& show) {
  const Trace& trace = show.recording.trace;
  const bool names_source = !trace.sources.empty() && trace.sources[0].name != show.title;
  Line title(show.title, Style::bold);
  if (names_source) title.add("  " + trace.sources[0].name, Style::faded);
  title.add(" " + layout::dialect_label(trace), Style::faded);
  Lines lines = title.wrapped(kPrintWidth);
  lines.emplace_back();
  return lines;
}

Lines footer(const Trace& trace) {
  Lines lines;
  if (!trace.exceptions.empty())
    lines.emplace_back("! marks unwinding: an exception is in flight", Style::faded);
  for (const std::string_view note : trace.notes)
    append(lines, Line(note, Style::yellow).wrapped(kPrintWidth));
  if (trace.ending.kind != replay::Ending::Kind::exit) {
    append(lines, Line(layout::caption(trace, trace.last()), Style::red).wrapped(kPrintWidth));
  }
  if (!lines.empty()) lines.insert(lines.begin(), Line());
  return lines;
}

}  // namespace

Lines tree_row(const layout::Row& row, std::size_t number_width, std::size_t width) {
  const auto lead = [&](const std::string& number) {
    return Line(fmt::format("{:>{}} ", number, number_width), Style::faded)
        .add(row.unwinding ? "! " : "  ", Style::red)
        .add(guides(row.depth));
  };
  return Line(row.text, style_of_row(row))
      .wrapped(width, lead(row.step != 0 ? std::to_string(row.step) : ""), lead("").add("  "));
}

void print_show(const course::Show& show, std::ostream& out, bool colour,
                const course::Show* without_throw) {
  const Trace& trace = show.recording.trace;
  print_lines(heading(show), out, colour);
  if (!show.has_run()) {
    print_lines(text_pane(show, kPrintWidth), out, colour);
    return;
  }
  Printer printer(trace);
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    for (const layout::Row& row : layout::rows_of(trace, number)) {
      print_lines(printer.lines_of(row), out, colour);
    }
  }
  print_lines(footer(trace), out, colour);
  if (without_throw != nullptr) {
    print_lines({Line(), Line("Beside the run with no injected throw", Style::bold), Line()}, out,
                colour);
    print_lines(beside(*without_throw, show, kPrintWidth), out, colour);
  }
  for (const layout::Finding& finding : show.findings) {
    print_lines({Line()}, out, colour);
    print_lines(finding_lines(trace, finding, kPrintWidth), out, colour);
  }
}

void print_lines(const Lines& lines, std::ostream& out, bool colour) {
  for (const Line& line : lines) out << line.render(colour) << '\n';
}

}  // namespace lifeline::terminal
