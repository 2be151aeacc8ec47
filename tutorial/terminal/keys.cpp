#include "terminal/keys.hpp"

#include <algorithm>
#include <array>

namespace lifeline::terminal {
namespace {

struct Binding {
  Action action;
  std::string_view letters;
  std::array<std::string_view, 3> sequences;  // What follows ESC [ or ESC O.
  std::string_view keys;
  std::string_view effect;
};

constexpr std::array kBindings = std::to_array<Binding>({
    {Action::forward, "nl \n\r", {"C"}, "→  n  Space  Enter", "next step"},
    {Action::back, "pbh\x7f\b", {"D"}, "←  p  Backspace", "step back"},
    {Action::over, "o", {}, "o", "step over what starts here"},
    {Action::first, "g", {"H", "1~", "7~"}, "Home  g", "first step"},
    {Action::last, "G", {"F", "4~", "8~"}, "End  G", "last step, or the next question"},
    {Action::answer, "123456789", {}, "1 to 9", "answer the question"},
    {Action::skip, "s", {}, "s", "skip the question"},
    {Action::restart, "r", {}, "r", "start the scene again"},
    {Action::quiz, "u", {}, "u", "quiz on or off: what happens next?"},
    {Action::next_scene, "]", {"6~"}, "]  Page Down", "next scene"},
    {Action::previous_scene, "[", {"5~"}, "[  Page Up", "previous scene"},
    {Action::scroll_up, "k", {"A"}, "↑  k", "scroll the text up"},
    {Action::scroll_down, "j", {"B"}, "↓  j", "scroll the text down"},
    {Action::text, "t", {}, "t", "the scene's text and its whole program"},
    {Action::finding, "f", {}, "f", "next finding"},
    {Action::compare, "c", {}, "c", "this scene beside the one that it is compared with"},
    {Action::picture, "d", {}, "d", "next picture; after the last, none"},
    {Action::enlarge, "z", {}, "z", "enlarge the picture, so that ↑ and ↓ scroll it"},
    {Action::help, "?", {}, "?", "these keys"},
    {Action::quit, "qQ\x04", {}, "q", "quit"},
});

/// Empty if `bytes` does not start with an escape sequence.
std::string_view take_sequence(std::string_view& bytes) {
  if (!bytes.starts_with("\x1b[") && !bytes.starts_with("\x1bO")) return {};
  const std::size_t last = bytes.find_first_not_of("0123456789;", 2);
  if (last == std::string_view::npos) return {};
  const std::string_view sequence = bytes.substr(2, last - 1);
  bytes.remove_prefix(last + 1);
  return sequence;
}

}  // namespace

Key take_key(std::string_view& bytes) {
  if (const std::string_view sequence = take_sequence(bytes); !sequence.empty()) {
    for (const Binding& binding : kBindings) {
      if (std::ranges::count(binding.sequences, sequence) > 0) return {binding.action};
    }
    return {};
  }
  const char letter = bytes.front();
  bytes.remove_prefix(1);
  for (const Binding& binding : kBindings) {
    if (const std::size_t at = binding.letters.find(letter); at != std::string_view::npos) {
      return {binding.action, at};
    }
  }
  return {};
}

Lines key_help() {
  Lines lines;
  for (const Binding& binding : kBindings) {
    lines.push_back(Line(binding.keys, Style::cyan).pad_to(22).add(binding.effect));
  }
  return lines;
}

}  // namespace lifeline::terminal
