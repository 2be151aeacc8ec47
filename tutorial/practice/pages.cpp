#include "practice/pages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <ranges>

#include "layout/text.hpp"
#include "replay/text_file.hpp"
#include "terminal/panes.hpp"

namespace lifeline::practice {
namespace {

using terminal::append;
using terminal::Line;
using terminal::Lines;
using terminal::Style;

constexpr std::size_t kMostProblems = 3;  // The later ones often follow from the first.

Line mark(bool is_met) { return is_met ? Line("✓ ", Style::green) : Line("✗ ", Style::red); }

Lines claim(bool is_met, std::string_view text, std::size_t width) {
  return Line(text).wrapped(width, mark(is_met), Line("  "));
}

Lines remark(std::string_view text, std::size_t width, Style style = Style::plain) {
  return Line(text, style).wrapped(width, Line("    "), Line("    "));
}

Lines and_more(std::size_t count, std::size_t width) {
  if (count <= kMostProblems) return {};
  return remark(fmt::format("And {} more.", count - kMostProblems), width, Style::faded);
}

Lines error_lines(const course::Show& show, std::size_t width) {
  if (show.errors.empty()) return claim(false, show.why_not_run(), width);
  Lines lines = claim(false, "It does not compile.", width);
  for (const auto& [line, message] : show.errors | std::views::take(kMostProblems)) {
    append(lines, remark(line != 0 ? fmt::format("Line {}: {}", line, message) : message, width));
    const std::string_view code = layout::trimmed(show.recording.trace.code_at({0, line}));
    if (!code.empty())
      lines.push_back(
          Line("      ").add(layout::printable_line(code), Style::cyan).shortened(width));
  }
  append(lines, and_more(show.errors.size(), width));
  return lines;
}

Lines trouble_lines(const course::Show& show, std::size_t width) {
  Lines lines;
  for (const layout::Finding& finding : show.findings | std::views::take(kMostProblems)) {
    for (const Line& line : terminal::finding_lines(show.recording.trace, finding, width - 2))
      lines.push_back(Line("  ").add(line));
  }
  append(lines, and_more(show.findings.size(), width));
  return lines;
}

Lines sweep_lines(const Assessment& assessment, const course::Show& show, std::size_t width) {
  constexpr std::string_view kSafe = "It is safe wherever an exception comes.";
  if (!assessment.sweep)
    return Line(fmt::format("· {} This is tried last.", kSafe), Style::faded).wrapped(width);
  const replay::ThrowPoint* point = show.recording.trace.injected_at();
  Lines lines = claim(assessment.sweep->unsafe_points() == 0, kSafe, width);
  if (point == nullptr) return lines;
  append(lines,
         remark(fmt::format("{}. After a throw in {}{}:", assessment.sweep->summary(), point->what,
                            point->place ? fmt::format(", on line {}", point->place.line) : ""),
                width));
  append(lines, trouble_lines(show, width));
  return lines;
}

Lines assessment_lines(const Exercise& exercise, const Assessment& assessment, std::size_t width) {
  if (!assessment.show) return claim(false, assessment.trouble, width);
  const course::Show& show = *assessment.show;
  if (!show.has_run()) return error_lines(show, width);
  const bool is_clean = assessment.sweep || show.findings.empty();
  Lines lines = claim(is_clean && assessment.bad_status() == 0,
                      "It runs to its end with no lifetime bug.", width);
  if (!is_clean) append(lines, trouble_lines(show, width));
  if (const int status = assessment.bad_status(); status != 0) {
    const replay::Trace& trace = show.recording.trace;
    append(lines, remark(fmt::format("It gives up with the exit status {}, at or after line {}.",
                                     status, trace.last_place(trace.last()).line),
                         width));
  }
  for (std::size_t i = 0; i < exercise.goals.size(); ++i) {
    const std::optional<Miss>& miss = assessment.misses[i];
    append(lines, terminal::set_prose(exercise.goals[i].text, width, mark(!miss)));
    if (miss) append(lines, remark(miss->sentence, width, Style::faded));
  }
  if (exercise.needs_sweep) append(lines, sweep_lines(assessment, show, width));
  return lines;
}

}  // namespace

Line heading_of(const Session& session) {
  return Line(fmt::format("{}. {}", session.index() + 1, session.exercise().title), Style::bold);
}

Lines exercise_page(const Session& session, std::size_t width) {
  Lines lines =
      Line("Edit and save ", Style::faded).add(session.file().string(), Style::cyan).wrapped(width);
  append(lines, terminal::set_prose(session.exercise().task, width));
  const std::optional<Assessment>& assessment = session.assessment();
  if (!assessment) return lines;
  lines.emplace_back();
  append(lines, assessment_lines(session.exercise(), *assessment, width));
  if (!assessment->has_passed()) return lines;
  lines.emplace_back();
  lines.emplace_back(
      session.passed() == session.size() ? "Passed. So are all the others." : "Passed.",
      Style::green);
  return lines;
}

Lines hints_page(const Session& session, std::size_t width) {
  const Exercise& exercise = session.exercise();
  Lines lines = Line("The lesson on this: ", Style::faded)
                    .add("lifeline step " + exercise.lesson, Style::cyan)
                    .wrapped(width);
  for (std::size_t i = 0; i < session.hints_shown(); ++i) {
    lines.emplace_back();
    lines.emplace_back(fmt::format("Hint {} of {}", i + 1, exercise.hints.size()), Style::yellow);
    append(lines, terminal::set_prose(exercise.hints[i], width));
  }
  return lines;
}

Lines solution_page(const Exercise& exercise, std::size_t width) {
  Lines lines = terminal::set_prose(exercise.explanation, width);
  lines.emplace_back();
  const replay::Trace trace = runner::without_running({{exercise.solution}}).trace;
  const Lines code =
      terminal::code_pane(trace, 1, width - 1, std::numeric_limits<std::size_t>::max());
  const auto old_lines = replay::split_lines(starter_text(exercise));
  for (std::size_t i = 0; i < code.size(); ++i) {
    const bool is_new = std::ranges::count(old_lines, trace.sources.front().lines[i]) == 0;
    lines.push_back(Line(is_new ? "+" : " ", Style::green).add(code[i]));
  }
  return lines;
}

Listing list_page(const Workbook& workbook, const std::vector<bool>& passed, std::size_t selected,
                  std::size_t width) {
  constexpr std::size_t kFileColumn = 46;
  Listing listing;
  const std::vector<Exercise>& exercises = workbook.exercises();
  for (std::size_t i = 0; i < exercises.size(); ++i) {
    if (i == 0 || exercises[i].part != exercises[i - 1].part)
      listing.lines.emplace_back(exercises[i].part, Style::bold);
    Line line(i == selected ? "▶ " : "  ", Style::yellow);
    line.add(passed[i] ? "✓" : " ", Style::green)
        .add(fmt::format("{:>3}. {} ", i + 1, exercises[i].title),
             i == selected ? Style::bold : Style::plain)
        .pad_to(kFileColumn)
        .add(workbook.files()[i].filename().string(), Style::faded);
    listing.rows.push_back(listing.lines.size());
    listing.lines.push_back(line.shortened(width));
  }
  return listing;
}

}  // namespace lifeline::practice
