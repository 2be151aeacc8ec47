#include "layout/text.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

namespace lifeline::layout {
namespace {

struct Character {
  std::string_view bytes;
  utf8proc_int32_t code;  // Negative for a byte that starts no character.

  [[nodiscard]] std::size_t width() const {
    return code < 0 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(code));
  }
};

Character take_character(std::string_view& text) {
  utf8proc_int32_t code = -1;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                       static_cast<utf8proc_ssize_t>(text.size()), &code);
  const std::string_view bytes = text.substr(0, length > 0 ? static_cast<std::size_t>(length) : 1);
  text.remove_prefix(bytes.size());
  return {bytes, length > 0 ? code : -1};
}

bool is_ascii(char letter) { return letter >= ' ' && letter <= '~'; }

/// Takes the printable ASCII off the start of `text`. Each such letter is one column wide.
std::string_view take_ascii(std::string_view& text) {
  std::size_t size = 0;
  while (size < text.size() && is_ascii(text[size])) ++size;
  const std::string_view ascii = text.substr(0, size);
  text.remove_prefix(size);
  return ascii;
}

bool moves_text_about(utf8proc_int32_t code) {
  return (code >= 0x80 && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

utf8proc_int32_t first_code(std::string_view text) {
  return text.empty() ? -1 : take_character(text).code;
}

utf8proc_int32_t last_code(std::string_view text) {
  std::size_t start = text.size();
  while (start > 0) {
    --start;
    if ((static_cast<unsigned char>(text[start]) & 0xC0U) != 0x80U) break;
  }
  return first_code(text.substr(start));
}

/// Chinese and Japanese, with their punctuation. Korean has spaces.
bool is_unspaced(utf8proc_int32_t code) {
  return (code >= 0x2E80 && code <= 0x312F) || (code >= 0x3190 && code <= 0x9FFF) ||
         (code >= 0xF900 && code <= 0xFAFF) || (code >= 0xFF01 && code <= 0xFF9F) ||
         (code >= 0x20000 && code <= 0x3FFFF);
}

bool opens(utf8proc_int32_t code) {
  const utf8proc_category_t kind = utf8proc_category(code);
  return kind == UTF8PROC_CATEGORY_PS || kind == UTF8PROC_CATEGORY_PI;
}

/// Marks and punctuation that stay with the letter before them.
bool clings(utf8proc_int32_t code) {
  const utf8proc_category_t kind = utf8proc_category(code);
  return kind == UTF8PROC_CATEGORY_PE || kind == UTF8PROC_CATEGORY_PF ||
         kind == UTF8PROC_CATEGORY_PO || kind == UTF8PROC_CATEGORY_LM ||
         kind == UTF8PROC_CATEGORY_MN || code == ' ';
}

}  // namespace

bool may_break(std::string_view before, std::string_view after) {
  if (before.ends_with(' ')) return true;
  if (is_ascii(before.empty() ? ' ' : before.back()) && is_ascii(after.empty() ? ' ' : after[0]))
    return false;
  const utf8proc_int32_t last = last_code(before);
  const utf8proc_int32_t next = first_code(after);
  return last >= 0 && next >= 0 && (is_unspaced(last) || is_unspaced(next)) && !opens(last) &&
         !clings(next);
}

std::string_view first_word(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view letter = take_character(rest).bytes;
    if (!rest.starts_with(' ') && may_break(letter, rest))
      return text.substr(0, text.size() - rest.size());
  }
  return text;
}

bool joins_without_space(std::string_view before, std::string_view after) {
  return is_unspaced(last_code(before)) && is_unspaced(first_code(after));
}

std::u32string letters_of(std::string_view text) {
  std::u32string letters;
  while (!text.empty()) {
    if (const auto code = take_character(text).code; code >= 0)
      letters += static_cast<char32_t>(code);
  }
  return letters;
}

std::string printable(std::string_view text) {
  std::string result(take_ascii(text));
  for (; !text.empty(); result += take_ascii(text)) {
    const auto [bytes, code] = take_character(text);
    if (code == '\n') {
      result += "\\n";
    } else if (code == '\t') {
      result += "\\t";
    } else if (code < ' ' || code == 0x7F) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes.front()));
    } else if (moves_text_about(code)) {
      result += fmt::format("\\u{:04x}", code);
    } else {
      result += bytes;
    }
  }
  return result;
}

std::string printable_line(std::string_view line) {
  constexpr std::size_t kTabStop = 4;
  std::string result;
  std::size_t column = 0;
  for (auto tab = line.find('\t'); tab != std::string_view::npos; tab = line.find('\t')) {
    const std::string part = printable(line.substr(0, tab));
    column += width_of(part);
    const std::size_t spaces = kTabStop - column % kTabStop;
    result.append(part).append(spaces, ' ');
    column += spaces;
    line.remove_prefix(tab + 1);
  }
  return result + printable(line);
}

std::size_t width_of(std::string_view text) {
  std::size_t width = take_ascii(text).size();
  for (; !text.empty(); width += take_ascii(text).size()) width += take_character(text).width();
  return width;
}

std::string_view first_columns(std::string_view text, std::size_t width) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t taken = text.size() - rest.size();
    const std::size_t next = take_character(rest).width();
    if (next > width) return text.substr(0, taken);
    width -= next;
  }
  return text;
}

std::string shortened(std::string_view text, std::size_t width) {
  if (first_columns(text, width).size() == text.size()) return std::string(text);
  return width == 0 ? "" : std::string(first_columns(text, width - 1)) + "…";
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (take_character(text).code < 0) return false;
  }
  return true;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text = text.substr(0, text.find_last_not_of(kBlanks) + 1);
  return text.substr(std::min(text.find_first_not_of(kBlanks), text.size()));
}

}  // namespace lifeline::layout
