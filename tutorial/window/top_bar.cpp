#include <fmt/format.h>

#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {

void draw_top_bar(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const course::Tour& tour = desk.tour();
  fill(rest, colour::kPanel);
  rest = rest.inset(look.px(18), look.px(7));
  const float gap = look.px(8);
  const auto add = [&](bool on_left, const Button& spec, Command command) {
    const float width = button_width(look, spec.label);
    if (button(look, on_left ? rest.cut_left(width, gap) : rest.cut_right(width, gap), spec)) {
      desk.perform(command);
    }
  };

  rest.cut_left(write(rest, look.title, colour::kText, "Lifeline"), look.px(22));
  add(true, {"Lessons", "All lessons (L)"}, Command::lessons);
  add(false, {"?", "Keys (?)"}, Command::help);
  add(false, {"Compare", "Put another trace beside this one (C)"}, Command::compare);
  add(false, {"Open file…", "Your own program, or a trace (Ctrl+O)"}, Command::open);
  rest.cut_left(gap);
  if (const std::string activity = desk.bench().activity(); !activity.empty()) {
    if (constexpr std::string_view kStop = "Stop (Esc)";
        button(look, rest.cut_left(button_width(look, kStop), 2 * gap), {kStop}))
      desk.bench().cancel();
    if (const float share = desk.bench().share_done(); share > 0 && share < 1)
      progress_bar(
          look, rest.cut_left(std::min(look.px(140), rest.width() / 4), gap).inset(0, look.px(12)),
          share);
    write(rest, look.text, colour::kBusy, activity + "…");
    return;
  }

  const course::Lesson* lesson = tour.lesson();
  const auto bookmark = tour.bookmark();
  if (lesson == nullptr || !bookmark) {
    constexpr std::string_view kBack = "Back to the lesson";
    if (tour.last_scene() &&
        button(look, rest.cut_right(button_width(look, kBack), gap), {kBack, "L, then Enter"})) {
      desk.open(tour.last_scene());
    }
    write(rest, look.bold, colour::kText, tour.player().show().title);
    return;
  }
  rest.cut_right(gap);
  add(false, {"›", "Next scene ( ] )", colour::kButton, tour.next().has_value()},
      Command::next_scene);
  const std::string count =
      fmt::format("Scene {} of {}", bookmark->scene + 1, lesson->scenes.size());
  rest.cut_right(write(rest, look.text, colour::kBody, count, Align::right), gap);
  add(false, {"‹", "Previous scene ( [ )", colour::kButton, tour.previous().has_value()},
      Command::previous_scene);
  if (!lesson->part.empty() &&
      text_width(look.bold, lesson->part + lesson->title) + look.px(30) < rest.width()) {
    rest.cut_left(write(rest, look.text, colour::kFaded, lesson->part + "  /  "));
  }
  write(rest, look.bold, colour::kText, lesson->title);
}

}  // namespace lifeline::window
