#include "window/keys.hpp"

#include <GLFW/glfw3.h>

#include <array>
#include <span>

#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

struct Binding {
  KeyPress key;
  Command command;
};

constexpr KeyPress named(int key, int modifiers = 0) { return {0, key, modifiers}; }

constexpr std::array kBindings = std::to_array<Binding>({
    {named(GLFW_KEY_RIGHT), Command::forward},
    {named(GLFW_KEY_LEFT), Command::back},
    {named(GLFW_KEY_PAGE_UP), Command::page_back},
    {named(GLFW_KEY_ENTER), Command::go_on},
    {named(GLFW_KEY_PAGE_DOWN), Command::page_on},
    {named(GLFW_KEY_HOME), Command::first},
    {named(GLFW_KEY_END), Command::last},
    {named(GLFW_KEY_UP), Command::up},
    {named(GLFW_KEY_DOWN), Command::down},
    {named(GLFW_KEY_ESCAPE), Command::close},
    {named(GLFW_KEY_F1), Command::help},
    {named(GLFW_KEY_TAB), Command::next_panel},
    {named(GLFW_KEY_TAB, GLFW_MOD_SHIFT), Command::previous_panel},
    {named(GLFW_KEY_LEFT, GLFW_MOD_SHIFT), Command::pan_left},
    {named(GLFW_KEY_RIGHT, GLFW_MOD_SHIFT), Command::pan_right},
    {named(GLFW_KEY_Q, GLFW_MOD_CONTROL), Command::quit},
    {named(GLFW_KEY_O, GLFW_MOD_CONTROL), Command::open},
    {named(GLFW_KEY_S, GLFW_MOD_CONTROL), Command::save},
    {named(GLFW_KEY_ENTER, GLFW_MOD_CONTROL), Command::run},
    {named(GLFW_KEY_F5), Command::run},
    {named(GLFW_KEY_F11), Command::full_screen},
    {named(GLFW_KEY_EQUAL, GLFW_MOD_CONTROL), Command::larger},
    {named(GLFW_KEY_MINUS, GLFW_MOD_CONTROL), Command::smaller},
    {named(GLFW_KEY_0, GLFW_MOD_CONTROL), Command::usual_size},
    {named(GLFW_KEY_T, GLFW_MOD_CONTROL), Command::theme},
    {{'p'}, Command::present},
    {{'a'}, Command::reveal},
    {{'e'}, Command::edit},
    {{'c'}, Command::compare},
    {{'t'}, Command::throw_here},
    {{'w'}, Command::sweep},
    {{'.'}, Command::next_point},
    {{','}, Command::previous_point},
    {{'n'}, Command::next_finding},
    {{'v'}, Command::other_tab},
    {{'d'}, Command::next_picture},
    {{'z'}, Command::enlarge},
    {{' '}, Command::play},
    {{'o'}, Command::over},
    {{'s'}, Command::skip},
    {{'r'}, Command::restart},
    {{'u'}, Command::quiz},
    {{']'}, Command::next_scene},
    {{'['}, Command::previous_scene},
    {{'l'}, Command::lessons},
    {{'?'}, Command::help},
    {{'i'}, Command::detail},
    {{'+'}, Command::zoom_in},
    {{'='}, Command::zoom_in},
    {{'-'}, Command::zoom_out},
    {{'f'}, Command::fit},
    {{'/'}, Command::search},
    {{'y'}, Command::filter},
    {{'x'}, Command::collapse},
    {{'m'}, Command::collapse_all},
    {{'j'}, Command::next_lane},
    {{'k'}, Command::previous_lane},
    {{'q'}, Command::quit},
});

/// A heading if it has no keys.
struct HelpRow {
  std::string_view keys;
  std::string_view effect;
};

constexpr std::array kLeftHelp = std::to_array<HelpRow>({
    {"", "STEPS"},
    {"→   ←", "Forward, back"},
    {"O", "Over everything that starts here"},
    {"Space", "Play or pause"},
    {"Home   End", "First step, last step"},
    {"Enter", "Forward, then on to the next scene"},
    {"", "LESSONS"},
    {"1 to 9", "Answer the question"},
    {"S   U", "Skip the question; quiz on or off"},
    {"R", "Start the scene again"},
    {"[   ]", "Previous scene, next scene"},
    {"L", "All lessons"},
    {"C", "Compare with another trace"},
    {"Q", "Quit"},
    {"", "BUGS"},
    {"N   V", "Next finding; findings or objects"},
    {"T", "Throw at the next throw point"},
    {"W   ,   .", "Sweep every point; go through them"},
    {"", "LANES"},
    {"/   Y", "Find by name; filter by type or thread"},
    {"J   K", "Next object in the list, previous"},
    {"X   M", "Collapse this owner's members; all"},
});

constexpr std::array kRightHelp = std::to_array<HelpRow>({
    {"", "TIMELINE"},
    {"Click, drag", "Go to a step"},
    {"+   -   Wheel", "Zoom"},
    {"F", "Fit the whole trace"},
    {"Shift → ←", "Pan; or drag with the right button"},
    {"I", "Details of this step; or hover"},
    {"", "PANELS"},
    {"Tab", "Give the next panel the arrow keys"},
    {"↑   ↓", "Scroll it; in the code, pick a line"},
    {"Enter, click", "In the code: that line's next step"},
    {"Esc", "Close, or leave the panel"},
    {"D   Z", "Next picture, or none; enlarge it"},
    {"", "YOUR OWN CODE"},
    {"Ctrl+O", "Open a file; or drop it on the window"},
    {"E   F5", "Edit the code, run it"},
    {"Ctrl+S", "Save what you edit as your own copy"},
    {"", "PRESENTING"},
    {"P   F11", "Present; full screen alone"},
    {"PgDn   PgUp", "Walk the lesson, scene after scene"},
    {"A", "Show the answer"},
    {"Ctrl  +  -  0", "Larger type, smaller, usual"},
    {"Ctrl+T", "Light or dark"},
});

/// Returns where they end.
float draw_rows(const Look& look, Rect rest, std::span<const HelpRow> rows) {
  for (const HelpRow& row : rows) {
    if (row.keys.empty()) {
      rest.cut_top(look.px(12));
      section_title(look, rest, row.effect, colour::kLink);
      continue;
    }
    Rect line = rest.cut_top(look.px(24));
    write(line.cut_left(look.px(116)), look.bold, colour::kText, row.keys);
    write(line, look.text, colour::kBody, row.effect);
  }
  return rest.top;
}

}  // namespace

void press(Desk& desk, KeyPress key) {
  if (key.letter != 0 && desk.is_typing()) return;
  if (key.letter >= 'A' && key.letter <= 'Z') key.letter += 'a' - 'A';
  if (key.letter >= '1' && key.letter <= '9') {
    const std::size_t index = key.letter - '1';
    const course::Lesson& selected = desk.tour().catalog()[desk.selection.lesson];
    desk.notice.clear();
    if (desk.overlay == Overlay::none) desk.player().answer(index);
    if (desk.overlay == Overlay::lessons && index < selected.scenes.size()) {
      desk.open(course::Bookmark{desk.selection.lesson, index});
    }
  }
  for (const Binding& binding : kBindings) {
    if (binding.key == key) desk.perform(binding.command);
  }
}

void draw_help(Desk& desk) {
  const Look& look = desk.look;
  const bool dismissed = overlay(look, {look.px(880), look.px(690)}, [&](Rect rest) {
    if (overlay_title(look, rest, "Keys")) desk.perform(Command::close);
    ScrollArea area("keys", rest);
    Rect columns = area.rest;
    const float left = draw_rows(look, columns.cut_left(columns.width() / 2), kLeftHelp);
    area.rest.top = std::max(left, draw_rows(look, columns, kRightHelp));
    ScrollArea::scroll_by(static_cast<float>(desk.take(Command::down) - desk.take(Command::up)) *
                          look.px(72));
  });
  if (dismissed) desk.perform(Command::close);
}

}  // namespace lifeline::window
