#include "terminal/line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::terminal {
namespace {

Style style_of_run(layout::Emphasis emphasis, Style usual) {
  switch (emphasis) {
    case layout::Emphasis::bold: return Style::bold;
    case layout::Emphasis::italic: return Style::italic;
    case layout::Emphasis::code: return usual == Style::faded ? usual : Style::cyan;
    case layout::Emphasis::none: break;
  }
  return usual;
}

}  // namespace

Style style_of(layout::Tone tone) {
  switch (tone) {
    case layout::Tone::faded: return Style::faded;
    case layout::Tone::good: return Style::green;
    case layout::Tone::busy: return Style::yellow;
    case layout::Tone::bad: return Style::red;
    case layout::Tone::plain: break;
  }
  return Style::plain;
}

Line& Line::add(std::string_view text, Style style) {
  if (!text.empty()) add_printable(layout::printable(text), style);
  return *this;
}

void Line::add_printable(std::string_view text, Style style) {
  if (text.empty()) return;
  if (pieces_.empty() || pieces_.back().style != style) pieces_.push_back({{}, style});
  pieces_.back().text += text;
}

Line& Line::add(const Line& other) {
  for (const Piece& piece : other.pieces_) add_printable(piece.text, piece.style);
  return *this;
}

Line& Line::pad_to(std::size_t width) {
  return add(std::string(width - std::min(width, this->width()), ' '));
}

std::size_t Line::width() const {
  std::size_t width = 0;
  for (const Piece& piece : pieces_) width += layout::width_of(piece.text);
  return width;
}

Line Line::shortened(std::size_t width) const {
  if (this->width() <= width) return *this;
  Line result;
  if (width == 0) return result;
  for (const Piece& piece : pieces_) {
    const std::string_view part = layout::first_columns(piece.text, width - 1 - result.width());
    result.add(part, piece.style);
    if (part.size() < piece.text.size()) return result.add("…", piece.style);
  }
  return result;
}

/// Each with the spaces after it.
Lines Line::words() const {
  Lines words(1);
  std::string_view before;
  for (const Piece& piece : pieces_) {
    for (std::string_view text = piece.text; !text.empty();) {
      const std::string_view part = layout::first_word(text);
      if (layout::may_break(std::exchange(before, part), part)) words.emplace_back();
      words.back().add(part, piece.style);
      text.remove_prefix(part.size());
    }
  }
  return words;
}

Lines Line::wrapped(std::size_t width, const Line& first, const Line& rest) const {
  width = std::max({width, first.width() + 2, rest.width() + 2});  // Room for any one character.
  Lines lines(1, first);
  if (first.width() + this->width() <= width) {
    lines.back().add(*this);
    return lines;
  }
  const auto room = [&] { return width - std::min(width, lines.back().width()); };
  bool is_fresh = true;
  for (const Line& word : words()) {
    const std::size_t needed = layout::width_of(word.render(false));
    if (!is_fresh && needed > 0 && lines.back().width() + needed > width) lines.push_back(rest);
    is_fresh = false;
    for (const Piece& piece : word.pieces_) {
      std::string_view text = piece.text;
      // Only a word longer than a line goes round this loop.
      while (layout::first_columns(layout::trimmed(text), room()) != layout::trimmed(text)) {
        const std::string_view part = layout::first_columns(text, room());
        lines.back().add(part, piece.style);
        text.remove_prefix(part.size());
        lines.push_back(rest);
      }
      lines.back().add(text, piece.style);
    }
  }
  for (Line& line : lines) {
    // The space after a full line's last word must not count as running over.
    if (line.width() <= width) continue;
    std::string& last = line.pieces_.back().text;
    last.erase(last.find_last_not_of(' ') + 1);
  }
  return lines;
}

std::string Line::render(bool colour) const {
  std::string result;
  std::string spaces;
  for (const Piece& piece : pieces_) {
    const std::size_t end = piece.text.find_last_not_of(' ') + 1;
    if (const std::string_view text(piece.text.data(), end); !text.empty()) {
      const bool styled = colour && piece.style != Style::plain;
      result += std::exchange(spaces, {});
      result +=
          styled ? fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(piece.style), text) : text;
    }
    spaces += piece.text.substr(end);
  }
  return result;
}

void append(Lines& lines, const Lines& more) {
  lines.insert(lines.end(), more.begin(), more.end());
}

Lines set_prose(const layout::Prose& prose, std::size_t width, const Line& first, Style style) {
  const Line indent = Line().pad_to(first.width());
  Lines lines;
  bool after_item = false;
  for (const layout::Paragraph& paragraph : prose) {
    const bool is_item = paragraph.is_listing || !paragraph.marker.empty();
    Line lead = lines.empty() ? first : indent;
    if (!lines.empty() && !(is_item && after_item)) lines.emplace_back();
    after_item = is_item;
    if (is_item) lead.add(paragraph.is_listing ? "  " : paragraph.marker + " ");
    Line text;
    for (const layout::Run& run : paragraph.runs)
      text.add(run.text, style_of_run(run.emphasis, style));
    append(lines, text.wrapped(width, lead, Line().pad_to(lead.width())));
  }
  return lines;
}

bool wants_colour() {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && (no_colour == nullptr || *no_colour == '\0') &&
         (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace lifeline::terminal
