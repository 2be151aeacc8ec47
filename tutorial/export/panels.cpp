#include "export/panels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "layout/comparison.hpp"
#include "layout/highlight.hpp"
#include "layout/outline.hpp"

namespace lifeline::exporting {
namespace {

Markup runs_html(const std::vector<layout::Run>& runs) {
  constexpr std::array kTags = {"", "strong", "em", "code"};
  Markup html;
  for (const auto& [text, emphasis] : runs) {
    html += emphasis == layout::Emphasis::none
                ? markup("{}", text)
                : markup("<{0}>{1}</{0}>", kTags.at(static_cast<std::size_t>(emphasis)), text);
  }
  return html;
}

Markup slot_html(const layout::Slot& slot) {
  return markup(R"(<div{}><dt>{}</dt><dd class="{}">{}</dd></div>)",
                slot.changed ? markup(R"( class="changed")") : Markup{}, slot.name,
                class_of(slot.tone), slot.value);
}

Markup row_html(const layout::Row& row) {
  return markup(R"(<span class="row {}" style="--depth:{}">{}</span>)", class_of(row.tone),
                std::min(row.depth, 12U), row.text);
}

Markup verdict_html(const course::PlacedQuestion& question, std::size_t index, bool was_chosen) {
  const bool is_right = index == question.right;
  layout::Prose why = question.choices[index].why;
  if (was_chosen) {
    std::vector<layout::Run>& runs = why.front().runs;
    runs.insert(runs.begin(), {is_right ? "Right. " : "No. ", layout::Emphasis::bold});
  }
  return markup(
      R"(<div class="choice is-{0}"><b>{1}</b><div>{2}</div><span role="img" aria-label="{0}">{3}</span></div>)"
      R"(<div class="why">{4}</div>)",
      is_right ? "right" : "wrong", index + 1, prose_html(question.choices[index].text),
      is_right ? "✓" : "✗", prose_html(why));
}

}  // namespace

Markup prose_html(const layout::Prose& prose) {
  Markup html;
  for (const layout::Paragraph& paragraph : prose) {
    const Markup runs = runs_html(paragraph.runs);
    if (paragraph.is_listing) {
      html += markup(R"(<p class="listing">{}</p>)", runs);
    } else if (!paragraph.marker.empty()) {
      html += markup(R"(<p class="item"><span>{} </span>{}</p>)", paragraph.marker, runs);
    } else {
      html += markup("<p>{}</p>", runs);
    }
  }
  return html;
}

Markup code_html(const replay::Source& source) {
  constexpr std::array kKinds = {"", "keyword", "type", "literal", "faded", "faded"};
  if (source.lines.empty())
    return markup(R"(<p class="hint">The trace does not carry its source text.</p>)");
  Markup lines;
  for (const layout::CodeLine& line : layout::highlight(source)) {
    lines += markup("<li>");
    for (const auto& [text, kind] : line) {
      lines += kind == layout::TokenKind::plain
                   ? markup("{}", text)
                   : markup(R"(<span class="{}">{}</span>)",
                            kKinds.at(static_cast<std::size_t>(kind)), text);
    }
    lines += markup("</li>");
  }
  return markup(R"(<ol class="code">{}</ol>)", lines);
}

Pieces objects_html(const layout::Snapshot& snapshot) {
  Pieces pieces;
  if (snapshot.objects.empty()) pieces.push_back(markup(R"(<p class="hint">None yet</p>)"));
  if (!snapshot.left_out.empty())
    pieces.push_back(markup(R"(<p class="hint">{}</p>)", snapshot.left_out));
  for (const layout::Card& card : snapshot.objects) {
    Markup fields;
    for (const layout::Slot& slot : card.fields) fields += slot_html(slot);
    pieces.push_back(markup(
        R"(<div class="card{}"><p class="head"><span><b class="{}">{}</b><span class="faded"> : {}</span></span> )"
        R"(<small class="{}">{}</small></p>{}</div>)",
        card.active ? " news" : "", card.state.tone == layout::Tone::faded ? "faded" : "plain",
        card.name, card.type, class_of(card.state.tone), card.state.name,
        card.fields.empty() ? Markup{} : markup("<dl>{}</dl>", fields)));
  }
  if (snapshot.variables.empty()) return pieces;
  pieces.push_back(markup(R"(<h2>Variables</h2><dl class="variables">)"));
  for (const layout::Slot& slot : snapshot.variables) pieces.push_back(slot_html(slot));
  pieces.push_back(markup("</dl>"));
  return pieces;
}

Pieces output_html(const layout::Snapshot& snapshot) {
  Pieces pieces;
  for (const layout::OutputLine& line : snapshot.output) {
    const std::string_view usual = line.is_new ? "busy" : "";
    pieces.push_back(markup(R"(<p class="{}">{}</p>)", line.is_error ? "bad" : usual, line.text));
  }
  return pieces;
}

Pieces stack_html(const layout::Snapshot& snapshot) {
  constexpr std::size_t kMostCalls = 8;
  Pieces pieces;
  if (!snapshot.in_flight.empty()) {
    pieces.push_back(markup(R"(<h2 class="bad">Exception in flight</h2>)"));
    for (const std::string& text : snapshot.in_flight) pieces.push_back(markup("<p>{}</p>", text));
  }
  if (snapshot.stack.empty()) return pieces;
  const std::size_t shown = std::min(snapshot.stack.size(), kMostCalls);
  const std::size_t hidden = snapshot.stack.size() + snapshot.outer_calls - shown;
  pieces.push_back(
      markup("<h2>Call stack</h2><p>{}{}</p>", hidden > 0 ? fmt::format("{} more › ", hidden) : "",
             fmt::format("{}", fmt::join(std::span(snapshot.stack).last(shown), " › "))));
  return pieces;
}

Markup rows_html(const replay::Trace& trace, replay::StepNumber number) {
  Markup html;
  for (const layout::Row& row : layout::rows_of(trace, number)) {
    html += markup(R"(<li data-step="{}"><small>{} </small>{}</li>)", number,
                   row.step != 0 ? std::to_string(row.step) : "", row_html(row));
  }
  return html;
}

Markup findings_html(const course::Show& show) {
  Markup html;
  if (show.findings.empty() && !show.unchecked.empty())
    html = markup(R"(<p class="hint">None in what was checked.</p>)");
  for (const layout::Finding& finding : show.findings) {
    Markup parts;
    for (const std::string& part : finding.parts)
      parts += markup(R"(<p class="faded">{}</p>)", part);
    html +=
        markup(R"(<div class="card finding"><p class="head"><b class="bad">{0}</b> )"
               R"(<button class="link" data-step="{1}">step {1}</button></p><p>{2}</p>{3}</div>)",
               layout::heading_of(finding), finding.step, sentence_html(finding.message), parts);
  }
  for (const std::string& gap : show.unchecked) html += markup(R"(<p class="hint">{}</p>)", gap);
  return html;
}

Markup comparison_html(const course::Show& left, const course::Show& right) {
  const layout::Comparison comparison =
      layout::compare(left.recording.trace, right.recording.trace);
  const auto side = [](const course::Show& show, replay::StepNumber step) {
    if (step == 0) return Markup{};
    return markup("<small>{} </small>{}", step,
                  row_html(layout::row_of(show.recording.trace, step)));
  };
  const auto heading = [](const course::Show& show) {
    return markup(R"(<th scope="col">{} <span class="faded">{}</span></th>)", show.title,
                  layout::dialect_label(show.recording.trace));
  };
  Markup rows;
  for (std::size_t i = 0; i < comparison.rows.size(); ++i) {
    const layout::Pairing& row = comparison.rows[i];
    if (i == comparison.first_difference)
      rows += markup(R"(<tr><td colspan="3" class="first busy">▼ first difference</td></tr>)");
    std::string_view sign = row.same ? "" : "≠";
    if (row.left == 0 || row.right == 0) sign = row.left == 0 ? ">" : "<";
    rows += markup(R"(<tr class="{}"><td>{}</td><td class="busy">{}</td><td>{}</td></tr>)",
                   row.same ? "" : "changed", side(left, row.left), sign, side(right, row.right));
  }
  return markup(
      R"(<p>{}</p><table><tr>{}<th scope="col" class="sign"><span class="unseen">Difference</span></th>{}</tr>{}</table>)",
      comparison.summary, heading(left), heading(right), rows);
}

Markup note_html(const course::PlacedNote& note, replay::StepNumber position) {
  if (note.step == position)
    return markup(R"(<div class="card note">{}</div>)", prose_html(note.text));
  return markup(R"(<div class="card note is-old"><h2>At step {}</h2>{}</div>)", note.step,
                prose_html(note.text));
}

Markup question_head_html(const course::PlacedQuestion& question, replay::StepNumber position) {
  Markup link;
  if (position <= question.evidence) {
    link =
        markup(R"(<button class="link" data-step="{}">{}</button>)", question.evidence,
               position == question.evidence ? "This step shows it"
                                             : fmt::format("See it at step {}", question.evidence));
  }
  return markup(
      R"(<div class="head"><h2>{}</h2>{}</div>)",
      position == question.step ? "Predict" : fmt::format("Asked at step {}", question.step), link);
}

Markup open_question_html(const course::PlacedQuestion& question) {
  Markup html = markup(
      R"(<div class="head"><h2>Predict</h2><button class="link" data-do="skip">Skip (S)</button></div>{})",
      prose_html(question.ask));
  for (std::size_t i = 0; i < question.choices.size(); ++i) {
    html += markup(R"(<button class="choice" data-choice="{}"><b>{}</b> <div>{}</div></button>)", i,
                   i + 1, prose_html(question.choices[i].text));
  }
  return html;
}

Markup outcome_html(const course::PlacedQuestion& question, std::optional<std::size_t> chosen) {
  Markup html = prose_html(question.ask);
  if (chosen && chosen != question.right) html += verdict_html(question, *chosen, true);
  return html += verdict_html(question, question.right, chosen == question.right);
}

}  // namespace lifeline::exporting
