#include "terminal/panes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "layout/caption.hpp"
#include "layout/highlight.hpp"
#include "layout/snapshot.hpp"
#include "terminal/diff.hpp"
#include "terminal/print.hpp"

namespace lifeline::terminal {
namespace {

using course::Player;
using replay::StepNumber;

Style style_of_token(layout::TokenKind kind) {
  switch (kind) {
    case layout::TokenKind::keyword: return Style::blue;
    case layout::TokenKind::type: return Style::cyan;
    case layout::TokenKind::literal: return Style::green;
    case layout::TokenKind::comment:
    case layout::TokenKind::directive: return Style::faded;
    case layout::TokenKind::plain: break;
  }
  return Style::plain;
}

Lines question_lines(const course::Guidance& guidance, StepNumber position, std::size_t width,
                     std::string_view lead = "Predict: ") {
  const course::PlacedQuestion& question = *guidance.question;
  Lines lines = set_prose(question.ask, width, Line(lead, Style::yellow));
  const auto choice_lines = [&](std::size_t index, std::string_view mark, Style style) {
    return set_prose(question.choices[index].text, width,
                     Line(fmt::format("{} {}  ", mark, index + 1), style));
  };
  if (guidance.is_open) {
    for (std::size_t i = 0; i < question.choices.size(); ++i)
      append(lines, choice_lines(i, " ", Style::bold));
    return lines;
  }
  if (!guidance.shows_answer) {
    lines.emplace_back(fmt::format("Skipped. Step {} has the answer.", question.evidence),
                       Style::faded);
    return lines;
  }
  const bool is_right = guidance.chosen == question.right;
  if (guidance.chosen && !is_right) {
    append(lines, choice_lines(*guidance.chosen, "✗", Style::red));
    append(lines,
           set_prose(question.choices[*guidance.chosen].why, width, Line("No.  ", Style::red)));
  }
  append(lines, choice_lines(question.right, "✓", Style::green));
  append(lines, set_prose(question.choices[question.right].why, width,
                          Line(is_right ? "Right. " : "     ", Style::green)));
  if (position < question.evidence) {
    lines.emplace_back(fmt::format("See it at step {}.", question.evidence), Style::faded);
  }
  return lines;
}

Line slot_line(const layout::Slot& slot) {
  return Line(slot.changed ? " *" : "  ", Style::yellow)
      .add(slot.name + (slot.value.starts_with("→") ? " " : " = "))
      .add(slot.value, style_of(slot.tone));
}

/// With `brief`, only the object that the step is about shows its fields.
Lines state_lines(const layout::Snapshot& snapshot, std::size_t width, bool brief) {
  Lines lines;
  for (const std::string& exception : snapshot.in_flight) {
    append(lines, Line(exception, Style::red).wrapped(width, Line("! ", Style::red), Line("  ")));
  }
  for (const layout::Card& card : snapshot.objects) {
    lines.push_back(Line(card.name + "  ", card.active ? Style::bold : Style::plain)
                        .add(card.state.name, style_of(card.state.tone)));
    if (brief && !card.active) continue;
    for (const layout::Slot& field : card.fields) lines.push_back(slot_line(field));
  }
  if (!snapshot.left_out.empty()) lines.emplace_back(snapshot.left_out, Style::faded);
  if (!snapshot.variables.empty()) lines.emplace_back("variables", Style::faded);
  for (const layout::Slot& variable : snapshot.variables) lines.push_back(slot_line(variable));
  return lines;
}

}  // namespace

Line title_of(const course::Tour& tour) {
  Line title;
  if (const course::Lesson* lesson = tour.lesson()) title.add(lesson->title + " / ", Style::faded);
  return title.add(tour.player().show().title, Style::bold);
}

Lines caption_pane(const Player& player, std::size_t width) {
  Lines lines =
      Line(layout::caption(player.trace(), player.position()), Style::bold).wrapped(width);
  for (const layout::Skipped& skipped : layout::skipped_at(player.trace(), player.position())) {
    if (skipped.after && player.is_asking()) continue;
    const Lines label =
        Line(layout::skipped_label(player.trace(), skipped), Style::italic).wrapped(width);
    lines.insert(skipped.after ? lines.end() : lines.begin(), label.begin(), label.end());
  }
  return lines;
}

Lines guidance_pane(const Player& player, const course::Guidance& guidance, std::size_t width,
                    bool with_earlier) {
  Lines lines;
  if (const course::PlacedNote* note = guidance.note) {
    lines = note->step == player.position()
                ? set_prose(note->text, width)
                : set_prose(note->text, width,
                            Line(fmt::format("Step {}: ", note->step), Style::faded), Style::faded);
  }
  for (const course::Guidance& earlier :
       with_earlier ? player.answered_here() : std::vector<course::Guidance>()) {
    append(lines, question_lines(earlier, player.position(), width,
                                 fmt::format("Asked at step {}: ", earlier.question->step)));
  }
  if (guidance.question != nullptr)
    append(lines, question_lines(guidance, player.position(), width));
  return lines;
}

Lines finding_lines(const replay::Trace& trace, const layout::Finding& finding, std::size_t width) {
  const std::string where =
      finding.place
          ? fmt::format("{}:{}: ", trace.sources[finding.place.source].name, finding.place.line)
          : "";
  Lines lines = Line(where, Style::bold)
                    .add(layout::heading_of(finding), Style::red)
                    .add(fmt::format(" (step {})", finding.step), Style::faded)
                    .wrapped(width);
  append(lines, Line(finding.message).wrapped(width, Line("  "), Line("  ")));
  for (const std::string& part : finding.parts)
    append(lines, Line(part).wrapped(width, Line("    "), Line("      ")));
  return lines;
}

Lines closing_pane(const course::Tour& tour, std::size_t width) {
  const Player& player = tour.player();
  Lines lines;
  constexpr std::size_t kMostFindings = 200;
  std::span<const layout::Finding> findings = player.findings();
  if (!player.at_end())
    findings = std::ranges::equal_range(findings, player.position(), {}, &layout::Finding::step);
  for (const layout::Finding& finding : findings.first(std::min(findings.size(), kMostFindings)))
    append(lines, finding_lines(player.trace(), finding, width));
  if (findings.size() > kMostFindings) {
    append(lines, Line(fmt::format("And {} more: `lifeline check` lists them all.",
                                   findings.size() - kMostFindings),
                       Style::faded)
                      .wrapped(width));
  }
  if (!player.at_end() || tour.lesson() == nullptr) return lines;
  const std::string score = tour.player().score();
  Line line(score.empty() ? "" : score + ". ", Style::green);
  if (const auto other = tour.counterpart()) {
    line.add(fmt::format("Press c to compare it with \"{}\". ",
                         tour.lesson()->scenes[other->scene].title),
             Style::yellow);
  }
  if (const auto next = tour.next()) {
    const course::Lesson& lesson = tour.catalog()[next->lesson];
    line.add(next->scene == 0 ? "Next lesson: " + lesson.title
                              : "Next scene: " + lesson.scenes[next->scene].title);
  } else {
    line.add("That was the last scene.");
  }
  append(lines, line.wrapped(width));
  return lines;
}

Lines code_pane(const replay::Trace& trace, StepNumber number, std::size_t width,
                std::size_t rows) {
  const replay::Place current = trace.step(number).place;
  const replay::Place place = trace.last_place(number);
  if (trace.sources.empty() || trace.sources[place.source].lines.empty()) {
    return Line(layout::place_label(trace, current))
        .add(current ? ": " : "")
        .add("the trace has no source text", Style::faded)
        .wrapped(width);
  }
  const std::vector<layout::CodeLine> code = layout::highlight(trace.sources[place.source]);
  rows = std::min(rows, code.size());
  const std::size_t first =
      std::min(place.line - std::min<std::size_t>(place.line, rows / 2 + 1), code.size() - rows);
  const std::size_t digits = std::to_string(code.size()).size();
  Lines lines;
  for (std::size_t index = first; index < first + rows; ++index) {
    const bool is_current = index + 1 == current.line;
    const Line margin(fmt::format("{}{:>{}} ", is_current ? "▶" : " ", index + 1, digits),
                      is_current ? Style::yellow : Style::faded);
    Line line;
    for (const layout::Token& token : code[index]) {
      line.add(token.text, is_current ? Style::bold : style_of_token(token.kind));
    }
    if (is_current) {
      append(lines, line.wrapped(width, margin, Line().pad_to(margin.width() + 8)));
    } else {
      lines.push_back(Line(margin).add(line).shortened(width));
    }
  }
  if (rows > 1 && rows < code.size()) lines.resize(rows);
  return lines;
}

Lines text_pane(const course::Show& show, std::size_t width) {
  Lines lines = set_prose(show.text, width);
  if (!lines.empty()) lines.emplace_back();
  append(lines, code_pane(show.recording.trace, 1, width, std::numeric_limits<std::size_t>::max()));
  return lines;
}

Lines comparison_pane(const course::Tour& tour, std::size_t width) {
  const course::Show& show = tour.player().show();
  if (!tour.counterpart() && (show.recipe.options.throw_at == 0 || !show.has_run())) {
    return Line("This scene has no other to compare with. `lifeline diff` compares any two.")
        .wrapped(width);
  }
  if (tour.player().future_is_hidden())
    return Line("Answer or skip this scene's questions first.").wrapped(width);
  const course::Show& other = *tour.rival();
  return other.has_run() ? beside(other, show, width) : text_pane(other, width);
}

Lines tree_pane(const Player& player, std::size_t width, std::size_t rows) {
  const std::size_t digits = std::max<std::size_t>(std::to_string(player.position()).size(), 2);
  Lines lines;
  for (StepNumber number = player.position(); number > 0 && lines.size() < rows; --number) {
    Lines step;
    for (const layout::Row& row : layout::rows_of(player.trace(), number)) {
      const bool is_current = row.step == player.position();
      for (const Line& line : tree_row(row, digits, width - 1)) {
        step.push_back(Line(is_current ? "▶" : " ", Style::yellow).add(line).shortened(width));
      }
      if (is_current && player.is_asking()) break;
    }
    lines.insert(lines.begin(), step.begin(), step.end());
  }
  if (lines.size() > rows)
    lines.erase(lines.begin(), lines.end() - static_cast<std::ptrdiff_t>(rows));
  return lines;
}

Lines state_pane(const Player& player, std::size_t width, std::size_t rows) {
  const layout::Snapshot snapshot = layout::snapshot_at(player.trace(), player.position());
  Lines lines = state_lines(snapshot, width, false);
  if (lines.size() > rows) lines = state_lines(snapshot, width, true);
  if (lines.size() > rows && rows > 0) {
    lines[rows - 1] = Line(fmt::format("… {} more lines", lines.size() - rows + 1), Style::faded);
  }
  if (!snapshot.output.empty() && lines.size() + 1 < rows) {
    lines.emplace_back("output", Style::faded);
    const std::size_t shown = std::min(snapshot.output.size(), rows - lines.size());
    for (const layout::OutputLine& line : std::span(snapshot.output).last(shown)) {
      lines.emplace_back("  " + line.text);
    }
  }
  lines.resize(std::min(lines.size(), rows));
  for (Line& line : lines) line = line.shortened(width);
  return lines;
}

}  // namespace lifeline::terminal
