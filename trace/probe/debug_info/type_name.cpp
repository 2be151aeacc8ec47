#include "probe/debug_info/type_name.hpp"

#include <array>
#include <utility>

namespace lifeline::probe {
namespace {

constexpr auto kNowhere = std::string::npos;

/// The position after the bracket that closes the one at `open`.
std::size_t after_brackets(std::string_view name, std::size_t open) {
  int depth = 0;
  for (std::size_t i = open; i < name.size(); ++i) {
    if (name[i] == '<' || name[i] == '(') ++depth;
    if ((name[i] == '>' || name[i] == ')') && --depth == 0) return i + 1;
  }
  return name.size();
}

void replace_all(std::string& name, std::string_view from, std::string_view to) {
  for (auto at = name.find(from); at != kNowhere; at = name.find(from, at)) {
    name.replace(at, from.size(), to);
  }
}

void drop_default_arguments(std::string& name) {
  for (const std::string_view start :
       {", std::allocator<", ", std::char_traits<", ", std::default_delete<", ", std::less<",
        ", std::equal_to<", ", std::hash<"}) {
    for (auto at = name.find(start); at != kNowhere; at = name.find(start, at)) {
      name.erase(at, after_brackets(name, at + start.size() - 1) - at);
    }
  }
}

/// "Box<main()::Local>" becomes "Box<Local>".
void drop_enclosing_functions(std::string& name) {
  for (auto open = name.find('('); open != kNowhere; open = name.find('(', open + 1)) {
    const std::size_t end = after_brackets(name, open);
    if (name.compare(end, 2, "::") != 0) continue;
    const std::size_t start = name.find_last_of("<, ", open) + 1;
    name.erase(start, end + 2 - start);
    open = start;
  }
}

}  // namespace

std::string readable_name(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> kSpellings = {{
      {"__debug::", ""},
      {"__cxx11::", ""},
      {"(anonymous namespace)::", ""},
      {"{anonymous}::", ""},
      {" >", ">"},
      {"std::basic_string<char>", "std::string"},
      {"std::basic_string_view<char>", "std::string_view"},
      {"long long unsigned int", "unsigned long long"},
      {"long unsigned int", "unsigned long"},
      {"short unsigned int", "unsigned short"},
      {"long int", "long"},
      {"short int", "short"},
      {" [", "["},
  }};
  std::string text(name);
  drop_default_arguments(text);
  for (const auto& [from, to] : kSpellings) replace_all(text, from, to);
  drop_enclosing_functions(text);
  return text;
}

std::string without_template_arguments(std::string_view name) {
  std::string text;
  for (std::size_t i = 0; i < name.size();) {
    if (name[i] == '<' && !text.ends_with("operator") && !text.ends_with("operator<")) {
      i = after_brackets(name, i);
    } else {
      text += name[i++];
    }
  }
  return text;
}

}  // namespace lifeline::probe
