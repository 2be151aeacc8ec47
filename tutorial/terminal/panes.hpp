// The parts that `step` shows, each as lines no wider than `width`.
#pragma once

#include "course/tour.hpp"
#include "terminal/line.hpp"

namespace lifeline::terminal {

/// The lesson and the scene.
Line title_of(const course::Tour& tour);

/// The step's sentence, and the steps that it skips.
Lines caption_pane(const course::Player& player, std::size_t width);

/// The note, and the question with its choices or its outcome. `with_earlier` adds the skipped
/// questions that this step answers.
Lines guidance_pane(const course::Player& player, const course::Guidance& guidance,
                    std::size_t width, bool with_earlier = true);

Lines finding_lines(const replay::Trace& trace, const layout::Finding& finding, std::size_t width);

/// The findings of this step; at the last step all of them, the score, and what comes next.
Lines closing_pane(const course::Tour& tour, std::size_t width);

/// `rows` lines of the source around the current one, which is wrapped so that all of it shows.
Lines code_pane(const replay::Trace& trace, replay::StepNumber number, std::size_t width,
                std::size_t rows);

/// The scene's text and its whole program.
Lines text_pane(const course::Show& show, std::size_t width);

/// This scene beside its counterpart, or beside its run with no injected throw; or else why that
/// cannot be.
Lines comparison_pane(const course::Tour& tour, std::size_t width);

/// The last `rows` rows of the tree, up to the current step.
Lines tree_pane(const course::Player& player, std::size_t width, std::size_t rows);

/// The objects, variables, exceptions and output. What does not fit in `rows` is counted.
Lines state_pane(const course::Player& player, std::size_t width, std::size_t rows);

}  // namespace lifeline::terminal
