#include "generated/fragment.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <stdexcept>

namespace lifeline::generated {
namespace {

const std::vector<std::string_view> kShortTexts = {"tea", "Ann", "north", "level 2",
                                                   "fifteen letters"};
const std::vector<std::string_view> kLongTexts = {"sixteen letters!",
                                                  "a parcel for the third floor",
                                                  "the quick brown fox jumps over the lazy dog"};

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + separator.size());
  }
  parts.push_back(text);
  return parts;
}

/// Removes the name at the start of `text`, and returns it.
std::string_view take_name(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && (std::isalpha(text[length]) != 0 || text[length] == '_')) ++length;
  const std::string_view name = text.substr(0, length);
  text.remove_prefix(length);
  return name;
}

/// Removes the brackets at the start of `text`, and returns what is between them.
std::string_view take_argument(std::string_view& text) {
  int depth = 0;
  for (std::size_t end = 0; end < text.size(); ++end) {
    if (text[end] == '(') ++depth;
    if (text[end] == ')' && --depth == 0) {
      const std::string_view argument = text.substr(1, end - 1);
      text.remove_prefix(end + 1);
      return argument;
    }
  }
  throw std::logic_error(fmt::format("a pattern has no closing bracket in {}", text));
}

/// Puts `object` in the place of each `@`, and writes `p->x` for the member of `*p`.
std::string applied_to(std::string_view statement, const std::string& object) {
  const std::vector<std::string_view> parts = split(statement, "@");
  std::string result(parts.front());
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const bool arrow = object.starts_with('*') && parts[i].starts_with('.');
    result += arrow ? object.substr(1) + "->" : object;
    result += parts[i].substr(arrow ? 1 : 0);
  }
  return result;
}

/// What the blanks of one fragment stand for.
class Blanks {
 public:
  Blanks(Elements elements, int number, Random& random)
      : random_(random),
        type_(random.pick(element_types(elements))),
        number_(number),
        count_(random.between(2, 7)) {
    chosen_["T"] = type_.name;
    chosen_["N"] = std::to_string(count_);
    chosen_["I"] = std::to_string(random.between(0, count_ - 1));
    read_ = with_digits(random.pick(type_.reads));
    const bool writes = !type_.writes.empty() && random.one_in(3);
    use_ = writes ? with_digits(random.pick(type_.writes)) : read_;
  }

  void choose(std::string_view name, const std::vector<std::string_view>& choices) {
    chosen_[name] = filled(random_.pick(choices));
  }

  std::string filled(std::string_view text) {
    std::string result;
    for (std::size_t blank = 0; (blank = text.find('$')) != std::string_view::npos;) {
      result += text.substr(0, blank);
      text.remove_prefix(blank + 1);
      const std::string_view name = take_name(text);
      if (name == "READ" || name == "USE") {
        result += applied_to(name == "READ" ? read_ : use_, filled(take_argument(text)));
      } else {
        result += text_for(name);
      }
    }
    return result.append(text);
  }

 private:
  std::string text_for(std::string_view name) {
    if (std::islower(name.at(0)) != 0) return fmt::format("{}{}", name, number_);
    if (name == "VALUE") return filled(with_digits(random_.pick(type_.values)));
    if (name == "VALUES") {
      std::string list = text_for("VALUE");
      for (int i = 1; i < count_; ++i) list += ", " + text_for("VALUE");
      return list;
    }
    if (name == "TEXT" || name == "LONG_TEXT") {
      const bool is_long = name == "LONG_TEXT" || random_.one_in(2);
      return fmt::format("\"{}\"", random_.pick(is_long ? kLongTexts : kShortTexts));
    }
    const auto found = chosen_.find(name);
    if (found == chosen_.end()) throw std::logic_error(fmt::format("there is no blank ${}", name));
    return found->second;
  }

  std::string with_digits(std::string_view text) {
    std::string result(text);
    for (char& letter : result) {
      if (letter == '#') letter = static_cast<char>(random_.between('1', '9'));
    }
    return result;
  }

  Random& random_;
  ElementType type_;
  int number_;
  int count_;
  std::string read_;
  std::string use_;
  std::map<std::string_view, std::string> chosen_;
};

/// Makes the pattern's own choices, and returns its other lines.
std::vector<std::string_view> make_choices(std::string_view text, Blanks& blanks) {
  std::vector<std::string_view> others;
  std::map<std::string_view, std::vector<std::string_view>> choices;
  for (const std::string_view line : split(text, "\n")) {
    if (const auto sides = split(line, " := "); sides.size() == 2) {
      for (const auto choice : split(sides[1], " | "))
        choices[sides[0].substr(1)].push_back(choice);
    } else if (!line.empty()) {
      others.push_back(line);
    }
  }
  for (const auto& [name, list] : choices) blanks.choose(name, list);
  return others;
}

Line without_marks(std::string_view text) {
  constexpr std::string_view kPlanted = " // !";
  Line line{"", !text.starts_with("+ "), !text.starts_with("- "), text.ends_with(kPlanted)};
  if (line.in_correct != line.in_faulty) text.remove_prefix(2);
  if (line.planted) text.remove_suffix(kPlanted.size());
  line.text = text;
  return line;
}

}  // namespace

Fragment fill_in(const Pattern& pattern, int number, bool with_fault, Random& random) {
  Blanks blanks(pattern.elements, number, random);
  Fragment fragment{{}, {{}}};
  Random before_correct_line = random;
  for (const std::string_view text : make_choices(pattern.text, blanks)) {
    if (text == "===") {
      fragment.declarations.swap(fragment.sections.back());
    } else if (text == "---") {
      fragment.sections.emplace_back();
    } else if (Line line = without_marks(text); with_fault || line.in_correct) {
      // A line of the faulty form gets the same values as the correct line that it replaces.
      if (!line.in_faulty) before_correct_line = random;
      if (!line.in_correct) std::swap(random, before_correct_line);
      line.text = blanks.filled(line.text);
      if (!line.in_correct) std::swap(random, before_correct_line);
      fragment.sections.back().push_back(with_fault ? line : Line{line.text});
    }
  }
  return fragment;
}

}  // namespace lifeline::generated
