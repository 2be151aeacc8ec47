#include "probe/debug_info/source_text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <fstream>
#include <limits>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "lifeline/record/immortal.hpp"
#include "lifeline/record/no_cancellation.hpp"

namespace lifeline::probe {
namespace {

using Lines = std::vector<std::string>;

/// Blanks literals and comments, whose brackets and semicolons are not code. `is_in_comment`
/// carries a comment over to the next line.
void keep_only_code(std::string& line, bool& is_in_comment) {
  char quote = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quote == 0 && line.compare(i, 2, is_in_comment ? "*/" : "/*") == 0) {
      is_in_comment = !is_in_comment;
      line.replace(i++, 2, "  ");
    } else if (is_in_comment) {
      line[i] = ' ';
    } else if (quote == 0) {
      if (line.compare(i, 2, "//") == 0) line.resize(i);
      const bool separates_digits = i > 0 && std::isdigit(line[i - 1] & 0x7F) != 0;
      if (line[i] == '"' || (line[i] == '\'' && !separates_digits)) quote = line[i];
    } else if (line[i] == quote) {
      quote = 0;
    } else {
      if (line[i] == '\\' && i + 1 < line.size()) line[i++] = ' ';
      line[i] = ' ';
    }
  }
}

const Lines& lines_of(const char* path) {
  const auto [entry, is_new] = record::immortal<std::map<const char*, Lines>>().try_emplace(path);
  if (is_new && path != nullptr) {
    // Lines and columns are counted as the compiler counts them.
    const record::NoCancellation no_cancellation;
    std::ostringstream bytes;
    bytes << std::ifstream(path).rdbuf();
    std::string_view rest = bytes.view();
    if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
    for (bool is_in_comment = false; !rest.empty();) {
      const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
      keep_only_code(entry->second.emplace_back(line), is_in_comment);
      rest.remove_prefix(line.size());
      rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
    }
  }
  return entry->second;
}

std::string_view without_leading_spaces(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

std::size_t find_word(std::string_view line, std::string_view word, std::size_t from = 0) {
  for (auto at = line.find(word, from); at != std::string_view::npos;
       at = line.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || !is_word_letter(line[at - 1])) &&
        (end == line.size() || !is_word_letter(line[end]))) {
      return at;
    }
  }
  return std::string_view::npos;
}

std::string_view leading_word(std::string_view text) {
  return {text.begin(), std::ranges::find_if_not(text, is_word_letter)};
}

}  // namespace

std::string_view code_on_line(record::Where where) {
  const Lines& lines = lines_of(where.file);
  const auto index = static_cast<std::size_t>(where.line) - 1;
  return index < lines.size() ? std::string_view(lines[index]) : "";
}

bool is_word_letter(char letter) {
  return letter == '_' || std::isalnum(static_cast<unsigned char>(letter)) != 0;
}

bool has_word(std::string_view line, std::string_view word) {
  return find_word(line, word) != std::string_view::npos;
}

record::Where end_of_scope(Position declaration) {
  record::Where where = declaration.where;
  const auto count = static_cast<int>(lines_of(where.file).size());
  auto column = static_cast<std::size_t>(std::max(declaration.column, 0));
  int depth = 0;
  bool is_past_head = false;  // It is declared in the head of a loop or an if, whose body follows.
  for (; where.line > 0 && where.line <= count; ++where.line, column = 0) {
    const std::string_view line = code_on_line(where);
    for (const char letter : line.substr(std::min(column, line.size()))) {
      if (letter == '(' || letter == '{') ++depth;
      if (letter == ')' || letter == '}') --depth;
      if (depth < 0 && letter == ')') {
        is_past_head = true;
        depth = 0;
      }
      const bool ends_body = is_past_head && depth == 0 && (letter == '}' || letter == ';');
      if (depth < 0 || ends_body) return where;
    }
  }
  return {};
}

int end_of_range_head(Position declaration) {
  const std::string_view line = code_on_line(declaration.where);
  const auto name =
      std::min(static_cast<std::size_t>(std::max(declaration.column, 1)) - 1, line.size());
  const std::string_view rest =
      without_leading_spaces(line.substr(name + leading_word(line.substr(name)).size()));
  if (!rest.starts_with(':') || !has_word(line.substr(0, name), "for")) return 0;
  int depth = 0;
  for (std::size_t at = name; at < line.size(); ++at) {
    if (line[at] == '(') ++depth;
    if (line[at] == ')' && --depth < 0) return static_cast<int>(at) + 1;
  }
  return static_cast<int>(line.size());
}

bool has_argument(record::Where where, std::string_view variable) {
  const std::string_view line = code_on_line(where);
  for (auto at = find_word(line, variable); at != std::string_view::npos;
       at = find_word(line, variable, at + 1)) {
    const auto before = at > 0 ? line.find_last_not_of(' ', at - 1) : std::string_view::npos;
    if (before != std::string_view::npos && (line[before] == '(' || line[before] == ',') &&
        without_leading_spaces(line.substr(at + variable.size())).find_first_of(",)") == 0) {
      return true;
    }
  }
  return false;
}

int last_line_of_statement(record::Where where) {
  const auto count = static_cast<int>(lines_of(where.file).size());
  int depth = 0;
  for (; where.line > 0 && where.line <= count; ++where.line) {
    char last = 0;
    for (const char letter : code_on_line(where)) {
      if (letter == '(' || letter == '{') ++depth;
      if (letter == ')' || letter == '}') depth = std::max(depth - 1, 0);
      if (letter > ' ') last = letter;
    }
    if (depth == 0 && last == ';') return where.line;
  }
  return std::numeric_limits<int>::max();
}

bool says_new(record::Where where, std::string_view type) {
  const std::string_view line = code_on_line(where);
  return !has_word(line, "operator") && has_word(line, "new " + std::string(type));
}

std::optional<SpelledType> type_after_new(record::Where where) {
  const std::string_view line = code_on_line(where);
  const std::size_t at = find_word(line, "new");
  if (at == std::string_view::npos || find_word(line, "new", at + 1) != std::string_view::npos ||
      has_word(line, "operator")) {
    return std::nullopt;
  }
  std::string_view rest = without_leading_spaces(line.substr(at + 3));
  if (rest.starts_with('(')) rest = without_leading_spaces(rest.substr(rest.find(')') + 1));
  rest = rest.substr(0, rest.find_first_of("[({;,)"));
  const auto stars = static_cast<std::size_t>(std::ranges::count(rest, '*'));
  return SpelledType{rest.substr(0, rest.find_last_not_of("* ") + 1), stars};
}

std::string_view source_copied_to(record::Where where, std::string_view target) {
  const std::string_view line = code_on_line(where);
  const std::size_t at = find_word(line, target);
  if (at == std::string_view::npos || (at > 0 && (line[at - 1] == '.' || line[at - 1] == '>'))) {
    return {};
  }
  std::string_view rest = without_leading_spaces(line.substr(at + target.size()));
  if (rest.find_first_of("=({") != 0) return {};
  constexpr std::array<std::string_view, 3> kClosings = {";", ");", "};"};
  const std::string_view closing = kClosings.at(std::string_view("=({").find(rest[0]));
  rest = without_leading_spaces(rest.substr(1));
  const std::string_view source = leading_word(rest);
  return without_leading_spaces(rest.substr(source.size())).starts_with(closing) ? source : "";
}

bool is_closing_brace(Position position) {
  const std::string_view line = code_on_line(position.where);
  const auto index = static_cast<std::size_t>(position.column) - 1;
  return index < line.size() && line[index] == '}';
}

bool names_destructor(Position position) {
  std::string_view line = code_on_line(position.where);
  const auto index = static_cast<std::size_t>(position.column) - 1;
  if (index >= line.size() || line[index] != '(') return false;
  line = line.substr(0, index);
  const auto tilde = line.find_last_of("~;()");
  return tilde != std::string_view::npos && tilde > 0 && line[tilde] == '~' &&
         std::string_view(".>:").find(line[tilde - 1]) != std::string_view::npos;
}

}  // namespace lifeline::probe
