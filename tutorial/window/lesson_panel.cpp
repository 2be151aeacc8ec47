#include <fmt/format.h>

#include "layout/text.hpp"
#include "replay/text_file.hpp"
#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

using course::Guidance;

void draw_note(const Look& look, Rect& rest, const course::PlacedNote& note, bool is_current) {
  const Rect whole = card(look, rest, is_current ? colour::kCard : 0, [&](Rect& inside) {
    if (!is_current) section_title(look, inside, fmt::format("AT STEP {}", note.step));
    TextBlock(look, note.text, inside.width())
        .draw_into(inside, is_current ? colour::kText : colour::kFaded);
  });
  fill({whole.left, whole.top + look.px(8), whole.left + look.px(3), whole.bottom - look.px(8)},
       is_current ? colour::kLink : colour::kButton, look.px(2));
}

/// One choice as a row. A closed one is marked as right or wrong. Returns whether it was clicked.
bool draw_choice(const Look& look, Rect& rest, const Guidance& guidance, std::size_t index) {
  const course::PlacedQuestion& question = *guidance.question;
  const TextBlock text(look, question.choices[index].text, rest.width() - look.px(60));
  Rect row = rest.cut_top(text.height() + look.px(8), look.px(4));
  const bool is_right = index == question.right;
  const Colour verdict = is_right ? colour::kGood : colour::kBad;
  bool clicked = false;
  if (guidance.is_open) {
    clicked = touch(look, row, colour::kButton).clicked;
  } else {
    fill(row, with_alpha(verdict, 0.2F), look.px(6));
    write(row.inset(look.px(10), 0), look.bold, verdict, is_right ? "✓" : "✗", Align::right);
  }
  // Drawn as a key, so that it does not run into a choice that is a number.
  Rect key = row.cut_left(look.px(28), look.px(6)).inset(look.px(4), look.px(4));
  key = key.cut_top(std::min(key.height(), look.px(20)));
  fill(key, colour::kPanel, look.px(4));
  write(key, look.small, colour::kBody, std::to_string(index + 1), Align::centre);
  text.draw({row.left, row.top + look.px(4)}, colour::kText);
  return clicked;
}

void draw_outcome(const Look& look, Rect& rest, const Guidance& guidance, std::size_t index) {
  draw_choice(look, rest, guidance, index);
  layout::Prose why = guidance.question->choices[index].why;
  if (guidance.chosen == index) {
    std::vector<layout::Run>& runs = why.front().runs;
    runs.insert(runs.begin(),
                {index == guidance.question->right ? "Right. " : "No. ", layout::Emphasis::bold});
  }
  TextBlock(look, why, rest.width()).draw_into(rest, colour::kBody, look.px(6));
}

void draw_question_head(Desk& desk, Rect head, const Guidance& guidance) {
  const Look& look = desk.look;
  const course::PlacedQuestion& question = *guidance.question;
  const StepNumber position = desk.player().position();
  const bool is_presenting = desk.tour().is_presenting();
  if (guidance.is_open) {
    const std::string_view label = is_presenting ? "Show the answer (A)" : "Skip (S)";
    const Rect link = head.cut_right(text_width(look.small, label) + look.px(12));
    if (touch(look, link, 0).clicked) desk.perform(is_presenting ? Command::reveal : Command::skip);
    write(link, look.small, colour::kBody, label, Align::centre);
  } else if (position <= question.evidence) {
    const std::string where = position == question.evidence
                                  ? "This step shows it"
                                  : fmt::format("See it at step {}", question.evidence);
    const Rect link = head.cut_right(text_width(look.small, where) + look.px(12));
    if (touch(look, link, 0).clicked) desk.seek(question.evidence);
    write(link, look.small, colour::kLink, where, Align::centre);
  }
  write(head, look.small_bold, colour::kLink,
        position == question.step ? "PREDICT" : fmt::format("ASKED AT STEP {}", question.step));
}

void draw_question(Desk& desk, Rect& rest, const Guidance& guidance) {
  const Look& look = desk.look;
  const course::PlacedQuestion& question = *guidance.question;
  draw_question_head(desk, rest.cut_top(look.px(20), look.px(2)), guidance);
  TextBlock(look, question.ask, rest.width()).draw_into(rest, colour::kText, look.px(7));

  if (guidance.is_open) {
    for (std::size_t i = 0; i < question.choices.size(); ++i) {
      if (!draw_choice(look, rest, guidance, i)) continue;
      desk.notice.clear();
      desk.player().answer(i);
    }
  } else if (!guidance.shows_answer) {
    write(rest.cut_top(look.line()), look.italic, colour::kFaded,
          desk.tour().is_presenting() ? "A shows the answer." : "Skipped. Step on to see.");
  } else {
    if (guidance.chosen && guidance.chosen != question.right)
      draw_outcome(look, rest, guidance, *guidance.chosen);
    draw_outcome(look, rest, guidance, question.right);
  }
}

/// A skipped question whose answer comes at the step of another.
void draw_earlier(const Look& look, Rect& rest, const Guidance& guidance) {
  const course::PlacedQuestion& question = *guidance.question;
  section_title(look, rest, fmt::format("ASKED AT STEP {}", question.step), colour::kLink);
  TextBlock(look, question.ask, rest.width()).draw_into(rest, colour::kText, look.px(4));
  draw_outcome(look, rest, guidance, question.right);
}

void draw_mistakes(const Look& look, Rect& rest, const std::vector<std::string>& mistakes) {
  const Rect whole = card(look, rest, colour::kCard, [&](Rect& inside) {
    section_title(look, inside, "NOT RELOADED: FIX THIS AND SAVE AGAIN", colour::kBad);
    for (const std::string& mistake : mistakes) {
      // The lesson's folder and the file are enough of the path.
      const std::size_t file = mistake.rfind('/', mistake.find(':'));
      const std::size_t start =
          mistake.starts_with('/') && file > 0 ? mistake.rfind('/', file - 1) + 1 : 0;
      TextBlock(look.text, layout::printable(mistake.substr(start)), inside.width())
          .draw_into(inside, colour::kText, look.px(6));
    }
  });
  outline(whole, colour::kBad, look.px(8), look.px(1));
}

void draw_closing(Desk& desk, Rect row) {
  const Look& look = desk.look;
  const auto next = desk.tour().next();
  std::string_view label = "All lessons";
  if (next) label = next->scene == 0 ? "Next lesson" : "Next scene";
  if (button(look, row.cut_right(button_width(look, label)),
             {label, next ? "Enter" : "L", colour::kAccent})) {
    desk.perform(next ? Command::next_scene : Command::lessons);
  }
  if (desk.tour().counterpart()) {
    row.cut_right(look.px(8));
    if (button(look, row.cut_right(button_width(look, "Compare")), {"Compare", "C"}))
      desk.perform(Command::compare);
  }
  write(row, look.small, colour::kBody, desk.player().score());
}

layout::Prose summary_of(const course::Show& show) {
  const replay::Trace& trace = show.recording.trace;
  const auto counted = [](std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count == 0 ? "no" : std::to_string(count), noun,
                       count == 1 ? "" : "s");
  };
  layout::Prose prose{{{{fmt::format(
      "A trace of {}, with {} and {}.", counted(trace.steps.size(), "step"),
      counted(trace.objects.size(), "object"), counted(trace.exceptions.size(), "exception"))}}}};
  if (!show.recipe.is_program() || show.recipe.options.throw_at != 0) return prose;
  prose.push_back({{{show.recipe.program.original.empty()
                         ? "It runs again whenever you save it. C compares it with the run before."
                         : "This is your edited copy. E edits it again, C compares it with the run "
                           "before, and Ctrl+S saves it."}}});
  for (const std::string& line : replay::split_lines(show.recording.warnings)) {
    const std::size_t warning = line.find("warning: ");
    if (warning != std::string::npos)
      prose.push_back({{{layout::printable(line.substr(line.rfind('/', warning) + 1)),
                         layout::Emphasis::italic}}});
  }
  return prose;
}

/// What stands above the step's note and question.
void draw_opening(Desk& desk, Rect& rest, float width, const Guidance& guidance) {
  const Look& look = desk.look;
  const course::Show& show = desk.player().show();
  if (!desk.bench().mistakes().empty()) draw_mistakes(look, rest, desk.bench().mistakes());
  if (!look.is_compact || desk.player().position() == 1 ||
      (guidance.note == nullptr && guidance.question == nullptr))
    TextBlock(look, show.text, width).draw_into(rest, colour::kBody, look.px(10));
  if (desk.tour().lesson() == nullptr && show.has_run())
    TextBlock(look, summary_of(show), width).draw_into(rest, colour::kBody, look.px(10));
}

}  // namespace

float draw_lesson_panel(Desk& desk, Rect rest) {
  const float height = rest.height();
  const Look& look = desk.look;
  const course::Player& player = desk.player();
  const course::Show& show = player.show();
  rest = rest.inset(look.px(16), look.px(12));
  TextBlock(look.title, show.title, rest.width()).draw_into(rest, colour::kText, look.px(6));
  const bool closes = player.at_end() && desk.tour().lesson() != nullptr;
  if (closes) draw_closing(desk, rest.cut_bottom(look.px(30), look.px(6)));

  ScrollArea area("lesson", rest);
  const Rect top = area.rest;
  const Guidance guidance = player.guidance();
  draw_opening(desk, area.rest, rest.width(), guidance);
  Rect news = player.position() == 1 ? top : area.rest;

  if (guidance.note != nullptr) {
    draw_note(look, area.rest, *guidance.note, guidance.note->step == player.position());
  }
  const float below_note = area.rest.top;
  for (const Guidance& earlier : player.answered_here()) {
    card(look, area.rest, colour::kCard,
         [&](Rect& inside) { draw_earlier(look, inside, earlier); });
  }
  if (guidance.question != nullptr) {
    const Rect whole = card(look, area.rest, colour::kCard,
                            [&](Rect& inside) { draw_question(desk, inside, guidance); });
    if (guidance.is_open)
      outline(whole, colour::kLink, look.px(8), look.px(desk.notice.empty() ? 1 : 2));
    // At its own step the question matters more than the note above it.
    const bool both_fit = whole.bottom - news.top <= rest.height();
    if (guidance.question->step == player.position() && !both_fit)
      news.top = whole.bottom - below_note <= rest.height() ? below_note : whole.top;
  }
  if (player.position() == 1 && player.horizon() > 1 && !desk.is_typing() &&
      !desk.tour().is_presenting()) {
    TextBlock(look.italic, "Press → to step, or Space to play.", rest.width())
        .draw_into(area.rest, colour::kFaded);
  }
  news.bottom = area.rest.top;
  if (desk.is_following()) {
    news.top = std::min(news.top, std::max(top.top, news.bottom - rest.height()));
    area.reveal(desk.bench().mistakes().empty() ? news : top);
  }
  ScrollArea::scroll_by(desk.take_scroll(Focus::lesson) * 2 * look.line());
  return std::ceil(height - rest.height() + area.rest.top - top.top);
}

}  // namespace lifeline::window
