#include "probe/hooks/exception_specification.hpp"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <map>
#include <mutex>
#include <sstream>
#include <string>
#include <string_view>

#include "lifeline/record/immortal.hpp"
#include "lifeline/record/no_cancellation.hpp"

namespace lifeline::probe {
namespace {

/// Takes source text apart into words and single characters, and passes over comments.
class TokenReader {
 public:
  explicit TokenReader(std::string_view text) : rest_(text) {}

  /// Empty at the end.
  std::string_view next() {
    skip_space();
    std::size_t size = 0;
    while (size < rest_.size() && is_in_word(rest_[size])) ++size;
    const std::string_view token = rest_.substr(0, std::max<std::size_t>(size, 1));
    rest_.remove_prefix(token.size());
    return token;
  }

  /// Takes the next token if it is `token`.
  bool accept(std::string_view token) {
    TokenReader ahead = *this;
    if (ahead.next() != token) return false;
    *this = ahead;
    return true;
  }

  /// Takes a list in round brackets, if one comes next.
  bool accept_parameters() {
    if (!accept("(")) return false;
    for (int depth = 1; depth > 0;) {
      const std::string_view token = next();
      if (token.empty() || token == "#") return false;
      if (token == "(") ++depth;
      if (token == ")") --depth;
      if ((token == "\"" || token == "'") && !skip_literal(token.front())) return false;
    }
    return true;
  }

  [[nodiscard]] const char* place() const { return rest_.data(); }

 private:
  static bool is_in_word(char letter) {
    const auto byte = static_cast<unsigned char>(letter);
    return letter == '_' || byte >= 0x80 || std::isalnum(byte) != 0;
  }

  void skip_to(std::size_t offset) { rest_.remove_prefix(std::min(offset, rest_.size())); }

  void skip_space() {
    while (true) {
      skip_to(rest_.find_first_not_of(" \t\r\n"));
      if (rest_.starts_with("//")) {
        skip_to(rest_.find_first_of("\r\n"));
      } else if (rest_.starts_with("/*")) {
        skip_to(rest_.find("*/", 2));
        skip_to(2);
      } else {
        return;
      }
    }
  }

  bool skip_literal(char quote) {
    while (!rest_.empty() && rest_.front() != quote && rest_.front() != '\n') {
      skip_to(rest_.front() == '\\' ? 2 : 1);
    }
    return accept({&quote, 1});
  }

  std::string_view rest_;
};

/// From the parameters to the start of the body.
bool accept_throwing_signature(TokenReader& tokens) {
  if (!tokens.accept_parameters()) return false;
  while (tokens.accept("const") || tokens.accept("&") || tokens.accept("override") ||
         tokens.accept("final")) {
  }
  if (tokens.accept("noexcept")) {
    return tokens.accept("(") && tokens.accept("false") && tokens.accept(")");
  }
  // These all come after the place of a `noexcept`. The minus starts a trailing return type.
  return tokens.accept("{") || tokens.accept(":") || tokens.accept("try") || tokens.accept("-") ||
         tokens.accept("requires");
}

/// Takes a name like `Row<T>::Row`, and returns its last part. Empty if there is no such name.
std::string_view take_qualified_name(TokenReader& tokens) {
  while (true) {
    const std::string_view name = tokens.next();
    for (int depth = tokens.accept("<") ? 1 : 0; depth > 0;) {
      const std::string_view token = tokens.next();
      if (token.empty() || token == "(" || token == "{") return {};
      if (token == "<") ++depth;
      if (token == ">") --depth;
    }
    if (!tokens.accept(":")) return name;
    if (!tokens.accept(":")) return {};
  }
}

bool is_throwing_constructor(TokenReader tokens, std::string_view name) {
  return take_qualified_name(tokens) == name.substr(0, name.find('<')) &&
         accept_throwing_signature(tokens);
}

/// GCC places an operator at its name, or at the brace that opens its body.
bool is_throwing_assignment(std::string_view text, std::size_t offset) {
  const bool is_at_body = text.substr(offset).starts_with('{');
  const std::size_t name = is_at_body ? text.rfind("operator", offset) : offset;
  if (name == std::string_view::npos) return false;
  TokenReader tokens(text.substr(name));
  return take_qualified_name(tokens) == "operator" && tokens.accept("=") &&
         accept_throwing_signature(tokens) &&
         (!is_at_body || tokens.place() == text.data() + offset + 1);
}

/// Lines and columns are counted as the compiler counts them. The size of `text` if it is too
/// short.
std::size_t offset_in_source(std::string_view text, Position position) {
  std::size_t offset = text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  for (int line = 1; line < position.where.line; ++line) {
    offset = text.find_first_of("\r\n", offset);
    if (offset == std::string_view::npos) return text.size();
    offset += text.substr(offset).starts_with("\r\n") ? 2U : 1U;
  }
  return std::min(offset + static_cast<std::size_t>(position.column - 1), text.size());
}

bool read_specification(const Function& member) {
  const Position position = debug_info().position_at(member.code.start);
  if (position.where.file == nullptr || position.column <= 0) return false;
  const record::NoCancellation no_cancellation;
  std::ostringstream bytes;
  bytes << std::ifstream(position.where.file).rdbuf();
  const std::string_view text = bytes.view();
  const std::size_t offset = offset_in_source(text, position);
  return member.role == Function::Role::assignment
             ? is_throwing_assignment(text, offset)
             : is_throwing_constructor(TokenReader(text.substr(offset)), member.name);
}

}  // namespace

bool is_declared_without_noexcept(const Function& member) {
  struct Specifications {
    std::mutex mutex;
    std::map<const Function*, bool> known;
  };
  auto& specifications = record::immortal<Specifications>();
  const std::lock_guard lock(specifications.mutex);
  const auto [entry, is_new] = specifications.known.try_emplace(&member);
  if (is_new) entry->second = read_specification(member);
  return entry->second;
}

}  // namespace lifeline::probe
