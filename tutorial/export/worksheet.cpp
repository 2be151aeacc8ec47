#include "export/worksheet.hpp"

#include "course/gallery.hpp"
#include "export/panels.hpp"
#include "export/picture_drawing.hpp"
#include "export/timeline_drawing.hpp"
#include "layout/caption.hpp"
#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

Markup paper_picture(const course::Gallery& gallery, replay::StepNumber step) {
  constexpr float kWidth = 340;
  if (gallery.shown() == nullptr || gallery.shown()->measurement) return {};
  return joined(draw_picture(gallery.picture(step, kWidth), gallery.shown()->name));
}

/// Paper has no playhead, so a question says where the program stands.
Markup paper_questions(const course::Show& show) {
  const replay::Trace& trace = show.recording.trace;
  course::Gallery gallery;
  gallery.hang(show, true);
  Markup html;
  if (show.script.questions.size() > 1)
    html += markup(R"(<p class="hint">Cover the later questions: they tell how it goes on.</p>)");
  for (std::size_t number = 0; const course::PlacedQuestion& question : show.script.questions) {
    const std::string place = layout::place_label(trace, trace.step(question.step).place);
    Markup choices;
    for (const course::Choice& choice : question.choices)
      choices += markup("<li>{}</li>", prose_html(choice.text));
    html +=
        markup(R"(<div class="asked"><h3>Question {}</h3><p class="faded">Step {}{}{}: {}</p>{}{})"
               R"(<ol class="boxes">{}</ol><p class="because">Because</p></div>)",
               ++number, question.step, place.empty() ? "" : ", ", place,
               sentence_html(layout::caption(trace, question.step)),
               paper_picture(gallery, question.step), prose_html(question.ask), choices);
  }
  return html;
}

Markup paper_steps(const course::Show& show) {
  const replay::Trace& trace = show.recording.trace;
  Markup rows;
  for (replay::StepNumber number = 1; number <= trace.last(); ++number) {
    rows += rows_html(trace, number);
    for (const course::PlacedNote& note : show.script.notes) {
      if (note.step == number) rows += markup("<li>{}</li>", note_html(note, number));
    }
  }
  return markup(R"(<h3>What happens</h3><ol class="rows">{}</ol>{})", rows, findings_html(show));
}

/// Empty if it would not fit on a page.
Markup paper_timeline(const course::Show& show) {
  constexpr std::size_t kMostLanesOnPaper = 16;
  const replay::Trace& trace = show.recording.trace;
  const layout::Timeline timeline = layout::lay_out_timeline(trace, trace.last());
  if (timeline.lanes.size() > kMostLanesOnPaper) return {};
  const TimelineDrawing drawing =
      draw_timeline(trace, timeline, show.findings, fitting_column(trace) * 0.7);
  return markup(R"(<svg class="drawing" role="img" aria-label="The timeline" width="{0}" )"
                R"(viewBox="0 0 {0} {1}">{2}</svg>)",
                drawing.names_width + drawing.width, TimelineDrawing::kAxisHeight + drawing.height,
                drawing.whole());
}

}  // namespace

Markup worksheet_html(const course::Show& show) {
  Markup program;
  for (const replay::Source& source : show.recording.trace.sources) {
    program +=
        markup(R"(<p class="faded">{}</p>{})", layout::printable(source.name), code_html(source));
  }
  const bool tells_all = show.script.questions.empty() && show.has_run();
  return markup(R"(<section class="sheet"><h2>{}</h2>{}{})"
                R"(<div class="halves"><div>{}</div><div>{}</div></div></section>)",
                show.title, prose_html(show.text), tells_all ? paper_timeline(show) : Markup{},
                program, tells_all ? paper_steps(show) : paper_questions(show));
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
  return markup("<h3>{}</h3>{}{}", show.title, answers, findings_html(show));
}

}  // namespace lifeline::exporting
