// What the panels of a handout hold, as HTML. web/page.css styles it. An element with `data-step`
// goes to that step when it is pressed, and one with `data-do` does what it names.
#pragma once

#include <optional>
#include <span>

#include "course/player.hpp"
#include "export/markup.hpp"
#include "layout/snapshot.hpp"

namespace lifeline::exporting {

Markup prose_html(const layout::Prose& prose);

/// A numbered list with an item for each line.
Markup code_html(const replay::Source& source);

Pieces objects_html(const layout::Snapshot& snapshot);
Pieces output_html(const layout::Snapshot& snapshot);

/// The exceptions in flight and the call stack.
Pieces stack_html(const layout::Snapshot& snapshot);

/// The items of a list: one for the step, and one for what is skipped beside it.
Markup rows_html(const replay::Trace& trace, replay::StepNumber number);

/// The findings, and then what was not checked. Empty if there is neither.
Markup findings_html(const course::Show& show);
Markup comparison_html(const course::Show& left, const course::Show& right);

Markup note_html(const course::PlacedNote& note, replay::StepNumber position);

/// What stands over a question that has been answered or skipped.
Markup question_head_html(const course::PlacedQuestion& question, replay::StepNumber position);

/// A question with its choices to press.
Markup open_question_html(const course::PlacedQuestion& question);

/// A question with its right answer, after the wrong one if that was chosen.
Markup outcome_html(const course::PlacedQuestion& question, std::optional<std::size_t> chosen);

}  // namespace lifeline::exporting
