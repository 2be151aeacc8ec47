#include "probe/debug_info/source_text.hpp"

#include <algorithm>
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

/// Blanks literals and line comments, whose brackets and semicolons are not code.
void keep_only_code(std::string& line) {
  char quote = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quote == 0) {
      if (line.compare(i, 2, "//") == 0) line.resize(i);
      if (line[i] == '"' || line[i] == '\'') quote = line[i];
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
    while (!rest.empty()) {
      const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
      keep_only_code(entry->second.emplace_back(line));
      rest.remove_prefix(line.size());
      rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
    }
  }
  return entry->second;
}

std::string_view line_at(record::Where where) {
  const Lines& lines = lines_of(where.file);
  const auto index = static_cast<std::size_t>(where.line) - 1;
  return index < lines.size() ? std::string_view(lines[index]) : "";
}

bool is_word_letter(char letter) {
  return letter == '_' || std::isalnum(static_cast<unsigned char>(letter)) != 0;
}

bool has_word(std::string_view line, std::string_view word) {
  for (auto at = line.find(word); at != std::string_view::npos; at = line.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || !is_word_letter(line[at - 1])) &&
        (end == line.size() || !is_word_letter(line[end]))) {
      return true;
    }
  }
  return false;
}

}  // namespace

bool runs_straight_from(record::Where where) {
  const auto count = static_cast<int>(lines_of(where.file).size());
  const int first = where.line;
  int depth = 0;
  for (; where.line > 0 && where.line <= count; ++where.line) {
    const std::string_view line = line_at(where);
    for (const std::string_view word : {"for", "while", "do", "goto", "catch", "setjmp"}) {
      if (has_word(line, word)) return false;
    }
    for (const char letter : line) {
      if (letter == '{') ++depth;
      if (letter == '}' && --depth < 0) return where.line > first;
    }
  }
  return false;
}

int last_line_of_statement(record::Where where) {
  const auto count = static_cast<int>(lines_of(where.file).size());
  int depth = 0;
  for (; where.line > 0 && where.line <= count; ++where.line) {
    char last = 0;
    for (const char letter : line_at(where)) {
      if (letter == '(' || letter == '{') ++depth;
      if (letter == ')' || letter == '}') depth = std::max(depth - 1, 0);
      if (letter > ' ') last = letter;
    }
    if (depth == 0 && last == ';') return where.line;
  }
  return std::numeric_limits<int>::max();
}

bool says_new(record::Where where, std::string_view type) {
  const std::string_view line = line_at(where);
  return !has_word(line, "operator") && has_word(line, "new " + std::string(type));
}

bool is_closing_brace(Position position) {
  const std::string_view line = line_at(position.where);
  const auto index = static_cast<std::size_t>(position.column) - 1;
  return index < line.size() && line[index] == '}';
}

bool names_destructor(Position position) {
  std::string_view line = line_at(position.where);
  const auto index = static_cast<std::size_t>(position.column) - 1;
  if (index >= line.size() || line[index] != '(') return false;
  line = line.substr(0, index);
  const auto tilde = line.find_last_of("~;()");
  return tilde != std::string_view::npos && tilde > 0 && line[tilde] == '~' &&
         std::string_view(".>:").find(line[tilde - 1]) != std::string_view::npos;
}

}  // namespace lifeline::probe
