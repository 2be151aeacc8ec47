#include "layout/highlight.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

constexpr std::string_view kKeywords =
    " alignas alignof auto bool break case catch char class co_await co_return co_yield concept "
    "const const_cast consteval constexpr constinit continue decltype default delete do double "
    "dynamic_cast else enum explicit extern false final float for friend goto if inline int long "
    "mutable namespace new noexcept nullptr operator override private protected public "
    "reinterpret_cast requires return short signed sizeof static static_assert static_cast struct "
    "switch template this thread_local throw true try typedef typeid typename union unsigned using "
    "virtual void volatile while ";

constexpr std::size_t kLongestRawOpener = 19;  // R", a delimiter of 16 letters, and (.

constexpr std::string_view kPascalKeywords =
    " abstract and array as asm begin case class const constref constructor destructor div do "
    "downto else end except false file finalization finally for function generic goto if "
    "implementation in inherited initialization inline interface is label library mod nil not "
    "object of on operator or out overload override packed private procedure program property "
    "protected public published raise record reintroduce repeat self set shl shr specialize static "
    "strict string then threadvar to true try type unit until uses var virtual while with xor ";

bool is_pascal(std::string_view name) {
  const std::string lower = lowered(name);
  return lower.ends_with(".pas") || lower.ends_with(".pp") || lower.ends_with(".dpr") ||
         lower.ends_with(".lpr");
}

bool is_word_letter(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return std::isalnum(byte) != 0 || letter == '_' || byte >= 0x80;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::size_t quoted_length(std::string_view text) {
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == text.front()) return i + 1;
    if (text[i] == '\\') ++i;
  }
  return text.size();
}

std::size_t word_length(std::string_view text) {
  const bool is_number = is_digit(text.front());
  const auto* end = std::ranges::find_if_not(text, [is_number](char letter) {
    return is_word_letter(letter) || (is_number && (letter == '.' || letter == '\''));
  });
  return static_cast<std::size_t>(end - text.begin());
}

TokenKind kind_of_word(std::string_view word) {
  if (is_digit(word.front())) return TokenKind::literal;
  if (kKeywords.find(" " + std::string(word) + " ") != std::string_view::npos) {
    return TokenKind::keyword;
  }
  return word.front() >= 'A' && word.front() <= 'Z' ? TokenKind::type : TokenKind::plain;
}

/// Every Pascal name starts with a capital, so a type is known by its prefix: TDog, IShape, EAbort.
TokenKind kind_of_pascal_word(std::string_view word) {
  if (kPascalKeywords.find(" " + lowered(word) + " ") != std::string_view::npos) {
    return TokenKind::keyword;
  }
  const bool has_prefix = std::string_view("TIEP").find(word.front()) != std::string_view::npos;
  const bool is_type = has_prefix && word.size() > 2 && word[1] >= 'A' && word[1] <= 'Z';
  return is_type ? TokenKind::type : TokenKind::plain;
}

/// Of 12, 1.5, $FF or #13. The dots of 1..5 belong to neither number.
std::size_t pascal_number_length(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && (is_word_letter(text[length]) || text[length] == '$' ||
                                  (text[length] == '.' && length + 1 < text.size() &&
                                   is_digit(text[length + 1]) && is_digit(text[length - 1])))) {
    ++length;
  }
  return length;
}

class Scanner {
 public:
  explicit Scanner(bool is_pascal) : is_pascal_(is_pascal) {}

  CodeLine scan(std::string_view line) {
    CodeLine tokens;
    const bool is_directive = !is_pascal_ && closer_.empty() && trimmed(line).starts_with('#');
    while (!line.empty()) {
      auto [length, kind] = next(line);
      if (is_directive && kind != TokenKind::comment) kind = TokenKind::directive;
      if (tokens.empty() || tokens.back().kind != kind) tokens.push_back({{}, kind});
      tokens.back().text += line.substr(0, length);
      line.remove_prefix(length);
    }
    return tokens;
  }

 private:
  struct Piece {
    std::size_t length;
    TokenKind kind;
  };

  Piece next(std::string_view text) {
    if (!closer_.empty()) return continue_open(text);
    if (text.starts_with("//")) return {text.size(), TokenKind::comment};
    if (is_pascal_) return next_in_pascal(text);
    if (text.starts_with("/*")) return open("*/", {2, TokenKind::comment});
    if (const auto bracket = text.starts_with("R\"") ? text.substr(0, kLongestRawOpener).find('(')
                                                     : std::string_view::npos;
        bracket != std::string_view::npos) {
      return open(")" + std::string(text.substr(2, bracket - 2)) + '"',
                  {bracket + 1, TokenKind::literal});
    }
    if (text.front() == '"' || text.front() == '\'')
      return {quoted_length(text), TokenKind::literal};
    if (!is_word_letter(text.front())) return {1, TokenKind::plain};
    const std::size_t length = word_length(text);
    return {length, kind_of_word(text.substr(0, length))};
  }

  Piece next_in_pascal(std::string_view text) {
    if (text.starts_with("{$")) return open("}", {2, TokenKind::directive});
    if (text.starts_with('{')) return open("}", {1, TokenKind::comment});
    if (text.starts_with("(*$")) return open("*)", {3, TokenKind::directive});
    if (text.starts_with("(*")) return open("*)", {2, TokenKind::comment});
    if (text.front() == '\'') {
      // A doubled quote needs no care: it ends one literal and starts the next.
      return {std::min(text.find('\'', 1), text.size() - 1) + 1, TokenKind::literal};
    }
    if (is_digit(text.front()) || text.front() == '$' || text.front() == '#') {
      return {pascal_number_length(text), TokenKind::literal};
    }
    if (!is_word_letter(text.front())) return {1, TokenKind::plain};
    const std::size_t length = word_length(text);
    return {length, kind_of_pascal_word(text.substr(0, length))};
  }

  Piece open(std::string closer, Piece opener) {
    closer_ = std::move(closer);
    open_kind_ = opener.kind;
    return opener;
  }

  Piece continue_open(std::string_view text) {
    const std::size_t end = text.find(closer_);
    if (end == std::string_view::npos) return {text.size(), open_kind_};
    const std::size_t length = end + closer_.size();
    closer_.clear();
    return {length, open_kind_};
  }

  bool is_pascal_;
  std::string closer_;  // Of the comment or raw string that is open.
  TokenKind open_kind_ = TokenKind::comment;
};

}  // namespace

std::vector<CodeLine> highlight(const replay::Source& source) {
  std::vector<CodeLine> lines;
  lines.reserve(source.lines.size());
  Scanner scanner(is_pascal(source.name));
  for (const std::string& line : source.lines) lines.push_back(scanner.scan(printable_line(line)));
  return lines;
}

}  // namespace lifeline::layout
