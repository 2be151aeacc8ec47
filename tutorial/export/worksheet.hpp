// A handout on paper, which is also what a reader sees where scripts do not run.
#pragma once

#include "course/show.hpp"
#include "export/markup.hpp"

namespace lifeline::exporting {

/// A scene's text, program and questions. With no questions, its timeline, steps and findings.
Markup worksheet_html(const course::Show& show);

/// Empty for a scene with no questions.
Markup answers_html(const course::Show& show);

}  // namespace lifeline::exporting
