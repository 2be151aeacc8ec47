#include "runner/source_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "layout/highlight.hpp"
#include "replay/text_file.hpp"
#include "runner/diagnostics.hpp"
#include "runner/toolchain.hpp"
#include "runner/typed_file.hpp"

namespace lifeline::runner {
namespace {

namespace fs = std::filesystem;
using layout::TokenKind;

void refuse_wide(const fs::path& file) {
  if (std::error_code error; !fs::is_regular_file(file, error)) return;
  if (const std::string_view encoding = wide_encoding_of(file); !encoding.empty()) {
    throw std::runtime_error(fmt::format(
        "{} is {}, which the compiler cannot read: save it as UTF-8", file.string(), encoding));
  }
}

/// The first line, from 1, with a token that `is_it`; zero if there is none.
template <class Predicate>
std::size_t line_with(const fs::path& file, std::string_view text, Predicate is_it) {
  const auto lines = layout::highlight({file.filename(), replay::split_lines(text)});
  const auto found = std::ranges::find_if(
      lines, [&](const layout::CodeLine& line) { return std::ranges::any_of(line, is_it); });
  return found == lines.end() ? 0 : static_cast<std::size_t>(found - lines.begin()) + 1;
}

void refuse_deep(const fs::path& source, std::string_view text) {
  std::size_t depth = 0;
  const std::size_t line = line_with(source, text, [&depth](const layout::Token& token) {
    if (token.kind != TokenKind::plain) return false;
    for (const char letter : token.text) {
      if ((letter == '(' || letter == '[' || letter == '{') && ++depth > kDeepestBrackets)
        return true;
      if ((letter == ')' || letter == ']' || letter == '}') && depth > 0) --depth;
    }
    return false;
  });
  if (line != 0) {
    throw std::runtime_error(fmt::format("{}:{}: brackets are nested more than {} deep",
                                         source.string(), line, kDeepestBrackets));
  }
}

bool is_literal_beyond_ascii(const layout::Token& token) {
  return token.kind == TokenKind::literal &&
         std::ranges::any_of(token.text, [](unsigned char byte) { return byte >= 0x80; });
}

}  // namespace

std::string read_source(const fs::path& source) {
  refuse_wide(source);
  std::string text = read_typed_file(source);
  refuse_deep(source, text);
  return text;
}

void blame_encoding(std::string_view output, const std::vector<fs::path>& folders) {
  for (const fs::path& file : files_with_errors(output)) {
    for (const fs::path& folder : folders) refuse_wide(folder / file);
  }
}

std::string encoding_warning(const fs::path& file) {
  const std::string text = replay::read_text_file(file);
  if (const std::size_t line = first_line_not_utf8(text); line != 0) {
    return fmt::format(
        "{}:{}: warning: this line is not UTF-8, so some letters show as \uFFFD; save the file as "
        "UTF-8\n",
        file.string(), line);
  }
  if (language_of(file) != Language::pascal || !has_utf8_mark(file)) return {};
  const std::size_t line = line_with(file, text, is_literal_beyond_ascii);
  if (line == 0) return {};
  return fmt::format(
      "{}:{}: warning: after a byte-order mark Free Pascal converts this text, so some letters may "
      "print as \uFFFD or ?; save the file as UTF-8 without the mark\n",
      file.string(), line);
}

}  // namespace lifeline::runner
