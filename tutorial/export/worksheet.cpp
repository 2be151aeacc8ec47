#include "export/worksheet.hpp"

#include "export/panels.hpp"
#include "layout/caption.hpp"
#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

/// Paper has no playhead, so a question says where the program stands.
Markup paper_question(const replay::Trace& trace, const course::PlacedQuestion& question,
                      std::size_t number) {
  const std::string place = layout::place_label(trace, trace.step(question.step).place);
  Markup choices;
  for (const course::Choice& choice : question.choices)
    choices += markup("<li>{}</li>", prose_html(choice.text));
  return markup(R"(<div class="asked"><h3>Question {}</h3><p class="faded">Step {}{}{}: {}</p>{})"
                R"(<ol class="boxes">{}</ol><p class="because">Because</p></div>)",
                number, question.step, place.empty() ? "" : ", ", place,
                layout::caption(trace, question.step), prose_html(question.ask), choices);
}

}  // namespace

Markup worksheet_html(const course::Show& show) {
  const replay::Trace& trace = show.recording.trace;
  Markup program;
  for (const replay::Source& source : trace.sources)
    program +=
        markup(R"(<p class="faded">{}</p>{})", layout::printable(source.name), code_html(source));
  Markup work;
  for (std::size_t number = 0; const course::PlacedQuestion& question : show.script.questions)
    work += paper_question(trace, question, ++number);
  if (show.script.questions.empty() && show.has_run()) {
    Markup rows;
    for (replay::StepNumber number = 1; number <= trace.last(); ++number) {
      rows += rows_html(trace, number);
      for (const course::PlacedNote& note : show.script.notes) {
        if (note.step == number) rows += markup("<li>{}</li>", note_html(note, number));
      }
    }
    work = markup(R"(<h3>What happens</h3><ol class="rows">{}</ol>{})", rows,
                  findings_html(show.findings));
  }
  return markup(
      R"(<section class="sheet"><h2>{}</h2>{}<div class="halves"><div>{}</div><div>{}</div></div></section>)",
      show.title, prose_html(show.text), program, work);
}

Markup answers_html(const course::Show& show) {
  if (show.script.questions.empty()) return {};
  Markup answers;
  for (std::size_t number = 0; const course::PlacedQuestion& question : show.script.questions) {
    Markup others;
    for (std::size_t i = 0; i < question.choices.size(); ++i) {
      if (i != question.right)
        others += markup(R"(<div class="other"><b>Not {}.</b> {}</div>)", i + 1,
                         prose_html(question.choices[i].why));
    }
    const course::Choice& right = question.choices[question.right];
    answers += markup(
        R"(<div class="answer"><div><b>Question {}: choice {}.</b> {}</div><div>{}</div>{}</div>)",
        ++number, question.right + 1, prose_html(right.text), prose_html(right.why), others);
  }
  return markup("<h3>{}</h3>{}{}", show.title, answers, findings_html(show.findings));
}

}  // namespace lifeline::exporting
