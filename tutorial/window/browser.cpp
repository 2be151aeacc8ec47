#include <utility>

#include "window/panels.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

struct Entry {
  std::size_t index;
  std::string_view title;
  bool is_selected;
  bool is_finished;
};

/// Returns whether it was clicked.
bool draw_entry(const Look& look, Rect row, const Entry& entry, Colour usual) {
  const bool clicked = touch(look, row, entry.is_selected ? colour::kAccent : usual).clicked;
  row = row.inset(look.px(10), 0);
  write(row.cut_left(look.px(26)), look.text, colour::kBody, std::to_string(entry.index + 1));
  if (entry.is_finished) write(row.cut_right(look.px(20)), look.bold, colour::kGood, "✓");
  write(row, look.text, colour::kText, entry.title);
  return clicked;
}

void draw_lessons(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const course::Catalog& catalog = desk.tour().catalog();
  ScrollArea area("lessons", frame);
  std::string_view part;
  for (std::size_t index = 0; index < catalog.size(); ++index) {
    const course::Lesson& lesson = catalog[index];
    const float top = area.rest.top;
    if (std::exchange(part, lesson.part) != lesson.part) {
      write(area.rest.cut_top(look.px(30)), look.bold, colour::kLink, lesson.part);
    }
    Entry entry{index, lesson.title, index == desk.selection.lesson, true};
    for (std::size_t scene = 0; scene < lesson.scenes.size(); ++scene) {
      entry.is_finished = entry.is_finished && desk.tour().has_finished({index, scene});
    }
    const Rect row = area.rest.cut_top(look.px(30), look.px(1));
    if (entry.is_selected && desk.is_following()) area.reveal({0, top, 0, row.bottom});
    if (!draw_entry(look, row, entry, 0)) continue;
    desk.selection = {index, 0};
    if (entry.is_selected) desk.open(desk.selection);
  }
}

void draw_scenes(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const course::Bookmark selection = desk.selection;
  const course::Lesson& lesson = desk.tour().catalog()[selection.lesson];
  ScrollArea area("scenes", frame);
  area.rest.cut_top(look.px(4));
  TextBlock(look.title, lesson.title, frame.width())
      .draw_into(area.rest, colour::kText, look.px(6));
  TextBlock(look, lesson.summary, frame.width()).draw_into(area.rest, colour::kBody, look.px(16));
  section_title(look, area.rest, "SCENES");
  for (std::size_t index = 0; index < lesson.scenes.size(); ++index) {
    const course::Bookmark bookmark{selection.lesson, index};
    const Entry entry{index, lesson.scenes[index].title, bookmark == selection,
                      desk.tour().has_finished(bookmark)};
    const Rect row = area.rest.cut_top(look.px(34), look.px(5));
    if (entry.is_selected && desk.is_following()) area.reveal(row);
    if (draw_entry(look, row, entry, colour::kCard)) desk.open(bookmark);
  }
}

}  // namespace

void draw_browser(Desk& desk) {
  const Look& look = desk.look;
  const bool dismissed = overlay(look, {look.px(920), look.px(660)}, [&](Rect rest) {
    if (overlay_title(look, rest, "Lessons")) desk.perform(Command::close);
    const Rect foot = rest.cut_bottom(look.px(18), look.px(8));
    if (desk.notice.empty()) {
      write(foot, look.small, colour::kFaded,
            "↑ ↓ lesson      ← → scene      Enter opens it      R starts the lesson over      Esc "
            "closes");
    } else {
      write(foot, look.small, colour::kBusy, desk.notice);
    }
    draw_lessons(desk, rest.cut_left(std::round(rest.width() * 0.42F), look.px(32)));
    draw_scenes(desk, rest);
  });
  if (dismissed) desk.perform(Command::close);
}

}  // namespace lifeline::window
