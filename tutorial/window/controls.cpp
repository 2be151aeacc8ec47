#include <fmt/format.h>

#include "layout/caption.hpp"
#include "layout/text.hpp"
#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {

namespace {

void draw_throwing(Desk& desk, Rect& rest) {
  const Look& look = desk.look;
  const auto add = [&](const Button& spec, Command command) {
    const Rect rect = rest.cut_right(button_width(look, spec.label), look.px(6));
    if (button(look, rect.inset(0, (rect.height() - look.px(30)) / 2), spec)) desk.perform(command);
  };
  const std::size_t point = desk.player().next_throw_point();
  const std::string hint =
      point == 0 ? ""
                 : fmt::format("Run it again with an exception at point {}, in {} (T)", point,
                               layout::printable(desk.trace().throw_points[point - 1].what));
  add({"Sweep", "Throw at every point in turn (W)"}, Command::sweep);
  add({"Throw here", hint, colour::kButton, point != 0}, Command::throw_here);
}

void draw_stepping(Desk& desk, Rect& rest) {
  const Look& look = desk.look;
  const course::Player& player = desk.player();
  const bool can_go_back = player.position() > 1;
  const bool can_go_on = player.position() < player.horizon();
  const auto add = [&](float width, const Button& spec, Command command) {
    if (look.is_compact && command != Command::back && command != Command::forward) return;
    const Rect rect = rest.cut_left(look.px(width), look.px(5));
    if (button(look, rect.inset(0, (rect.height() - look.px(30)) / 2), spec)) desk.perform(command);
  };
  add(52, {"Start", "First step (Home)", colour::kButton, can_go_back}, Command::first);
  add(40, {"◀", "Step back (←)", colour::kButton, can_go_back}, Command::back);
  add(58,
      {desk.is_playing() ? "Pause" : "Play", "Play or pause (Space)", colour::kButton,
       !player.is_asking()},
      Command::play);
  add(48, {"▶", "Step forward (→)", colour::kAccent, can_go_on}, Command::forward);
  add(52, {"Over", "Step over everything that starts here (O)", colour::kButton, can_go_on},
      Command::over);
  add(46, {"End", "Last step, or the next question (End)", colour::kButton, can_go_on},
      Command::last);
}

}  // namespace

void draw_controls(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const course::Player& player = desk.player();
  if (!desk.tour().is_presenting()) draw_stepping(desk, rest);
  if (!look.is_compact && player.show().recipe.is_program() &&
      !player.trace().throw_points.empty() && !player.future_is_hidden())
    draw_throwing(desk, rest);

  const std::string progress = player.progress();
  const float width =
      std::max(look.px(look.is_compact ? 92 : 104), text_width(look.small, progress) + look.px(12));
  write(rest.cut_left(width, look.px(6)), look.small, colour::kFaded, progress, Align::centre);

  const bool has_notice = !desk.notice.empty();
  const std::vector<layout::Run> sentence = layout::runs_of(
      has_notice ? desk.notice : layout::caption(player.trace(), player.position()));
  TextBlock text(look.text, sentence, rest.width());
  if (text.height() > rest.height()) text = {look.small, sentence, rest.width()};
  const Clip clip(rest.inset(0, -look.px(6)));
  text.draw({rest.left, std::max(rest.centre().y - text.height() / 2, rest.top - look.px(6))},
            has_notice ? colour::kBusy : colour::kText);
}

}  // namespace lifeline::window
