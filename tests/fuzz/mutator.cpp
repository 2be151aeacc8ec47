#include "fuzz/mutator.hpp"

#include <simdjson.h>

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "replay/text_file.hpp"

namespace lifeline::test {
namespace {

using Lines = std::vector<std::string>;
using Keys = std::map<std::string, std::string>;  // The values are JSON.

constexpr std::array kExtremeNumbers = {"0",
                                        "1",
                                        "2",
                                        "7",
                                        "64",
                                        "255",
                                        "65536",
                                        "1000000",
                                        "2147483647",
                                        "2147483648",
                                        "4294967294",
                                        "4294967295",
                                        "4294967296",
                                        "9223372036854775807",
                                        "18446744073709551615",
                                        "-1"};

/// Both JSON and TOML.
constexpr std::array kOddValues = {
    R"("")",
    R"(" ")",
    R"("\u0000")",
    R"("\u001b[2J\n\t")",
    R"("[")",
    R"("{} %s")",
    R"("名字 e\u0301\u202e")",
    R"("</script>&")",
    R"("a#2")",
    R"("null")",
    R"("0")",
    "true",
    "false",
    "1.5",
    "[]",
    "{}",
    R"("a name that goes on and on, far past the width of any column, card, lane or label there is")"};

/// What few scenes record, or none.
constexpr std::string_view kRareEvents = R"({"event":"escape"}
{"event":"replace"}
{"event":"terminate"}
{"event":"catch"}
{"event":"throw","injected":true,"rethrow":true}
{"event":"point","more":true}
{"event":"unmade","id":1}
{"event":"gone","id":1}
{"event":"held","id":1}
{"event":"free","id":1}
{"event":"appear","id":1}
{"event":"expire","id":1,"cause":"overwritten","skipped":true}
{"event":"language","name":"pascal"}
{"event":"call","block":"finally","resumed":true,"thread":1}
{"event":"begin","step":"of-the-future","id":1,"source":1,"mismatched":true}
{"event":"set","id":1,"field":0,"below":1}
{"event":"memory","store":1,"move":"stray","id":1}
{"event":"hold","action":"release","id":1,"below":1,"dangling":true}
{"event":"output","stream":"stderr","text":""}
{"event":"misuse","fault":"dead","access":"read","id":1,"member":"next","through":"p","line":2}
{"event":"misuse","fault":"bounds","offset":1,"size":1,"element_size":1,"before":true,"line":2}
{"event":"misuse","fault":"freed-twice","name":"v","contents":true,"ended_line":1,"ended_file":1}
{"event":"repeats","fault":"dead","count":1,"line":2}
{"event":"dropped","id":1,"name":"v","line":2}
{"event":"lost","id":1,"allocator":"malloc","line":2}
{"event":"link","id":1,"target":1,"name":"[0]","link":"shared_ptr"}
{"event":"appear","id":1,"source":1,"class":"Base","late":true}
{"event":"begin","step":"assign","id":1,"source":1,"form":"move","trivial":true,"allocator":"free"}
{"event":"note","unchecked":true,"unprobed":true}
{"event":"exit","signal":11}
{"event":"exit","limit":"time"}
)";

constexpr std::array kPunctuation = {
    "```", "\n",     "#",  "## ", "[",     "[[", "]",  "{",      "}",      "=",   ".",  ",",
    "\"",  R"(""")", "'",  "\\",  "*",     "`",  "- ", "0. ",    "> ",     "\t",  "\r", "&amp;",
    "/*",  "*/",     "(*", "{$",  "R\"x(", "$",  "é",  "\u00A0", "\uFEFF", "\xC3"};

Keys keys_in(const std::string& line) {
  static simdjson::dom::parser parser;
  const simdjson::dom::object object = parser.parse(line);
  Keys keys;
  for (const auto [key, value] : object) keys.emplace(key, simdjson::minify(value));
  return keys;
}

std::string text_of(const Lines& lines) {
  std::string text;
  for (const std::string& line : lines) text.append(line).append("\n");
  return text;
}

std::string line_of(const Keys& keys) {
  std::string line;
  for (const auto& [key, value] : keys)
    line.append(line.empty() ? "\"" : ",\"").append(key).append("\":").append(value);
  return '{' + line + '}';
}

/// Drops, repeats, moves or borrows a run of lines. `lines` keeps its first one.
void rearrange(Lines& lines, const Lines& donor, Mutator& dice) {
  const std::size_t how = dice.below(5);
  const Lines& from = how == 0 ? donor : lines;
  if (from.size() < 2) return;
  const auto start = static_cast<std::ptrdiff_t>(1 + dice.below(from.size() - 1));
  const auto length = static_cast<std::ptrdiff_t>(dice.below(2) == 0 ? 1 : 1 + dice.below(12));
  const std::ptrdiff_t end = std::min(start + length, std::ssize(from));
  const Lines run(from.begin() + start, from.begin() + end);
  if (how == 1 || how == 2) lines.erase(lines.begin() + start, lines.begin() + end);
  if (how == 1) return;
  const auto to = how == 3 ? end : static_cast<std::ptrdiff_t>(1 + dice.below(lines.size()));
  for (std::size_t copies = dice.below(20) == 0 ? 40 : 1; copies > 0; --copies)
    lines.insert(lines.begin() + to, run.begin(), run.end());
}

/// One of the events that has `key`, with a value that starts so; `fallback` if none has.
Keys event_with(const Lines& events, const std::string& key, const std::string& value,
                const Keys& fallback, Mutator& dice) {
  const std::string wanted = '"' + key + "\":" + value;
  std::vector<const std::string*> found;
  for (const std::string& line : events) {
    if (line.find(wanted) != std::string::npos) found.push_back(&line);
  }
  return found.empty() ? fallback : keys_in(*dice.one_of(found));
}

std::string key_of(const Keys& keys, Mutator& dice) {
  return std::next(keys.begin(), static_cast<std::ptrdiff_t>(dice.below(keys.size())))->first;
}

void change_event(std::string& line, const Lines& others, Mutator& dice) {
  Keys keys = keys_in(line);
  if (keys.empty()) return;
  const std::string key = key_of(keys, dice);
  const bool is_number = keys[key].find_first_not_of("0123456789") == std::string::npos;
  switch (dice.below(7)) {
    case 0: keys.erase(key); break;
    case 1: keys[key] = is_number ? dice.one_of(kExtremeNumbers) : dice.one_of(kOddValues); break;
    case 2: keys[is_number ? key : "thread"] = std::to_string(dice.below(6)); break;
    case 3:
    case 4: keys[key] = event_with(others, key, {}, keys, dice)[key]; break;
    default: {
      const Keys like =
          event_with(others, "event", keys.contains("event") ? keys["event"] : "", keys, dice);
      const std::string borrowed = key_of(like, dice);
      keys[borrowed] = like.at(borrowed);
    }
  }
  line = line_of(keys);
}

/// What follows the last "= " of the line, up to any closing brace.
std::string_view value_in(std::string_view line) {
  const std::size_t sign = line.rfind("= ");
  if (sign == std::string_view::npos) return line.substr(line.size());
  return line.substr(sign + 2, line.find(" }", sign + 2) - sign - 2);
}

void change_line(std::string& line, const std::string& other, Mutator& dice) {
  const std::string_view value = value_in(line);
  const auto at = static_cast<std::size_t>(value.data() - line.data());
  switch (dice.below(6)) {
    case 0: line.replace(at, value.size(), dice.one_of(kExtremeNumbers)); break;
    case 1: line.replace(at, value.size(), dice.one_of(kOddValues)); break;
    case 2: line.replace(at, value.size(), std::string(value_in(other))); break;
    case 3: line.erase(dice.below(line.size() + 1), 1 + dice.below(8)); break;
    case 4:
      line.insert(dice.below(std::min<std::size_t>(line.size(), 2) + 1), dice.one_of(kPunctuation));
      break;
    default: line.insert(dice.below(line.size() + 1), dice.one_of(kPunctuation));
  }
}

}  // namespace

std::string Mutator::trace(std::string_view text, std::string_view donor) {
  Lines events = replay::split_lines(text);
  const std::array sources = {events, replay::split_lines(donor), replay::split_lines(kRareEvents)};
  for (std::size_t changes = 1 + below(below(2) == 0 ? 4 : 40); changes > 0 && events.size() > 1;
       --changes) {
    const Lines& source = one_of(sources);
    if (below(3) == 0) {
      rearrange(events, source, *this);
    } else {
      change_event(events[1 + below(events.size() - 1)], source, *this);
    }
  }
  return text_of(events);
}

std::string Mutator::jumble(std::string_view text, std::string_view donor) {
  const std::array sources = {replay::split_lines(text), replay::split_lines(donor),
                              replay::split_lines(kRareEvents)};
  const std::size_t objects = 1 + below(3);
  Lines events{sources[0].front()};
  const auto add = [&](Keys keys) {
    for (const char* key : {"id", "target", "owner", "source", "holder", "from", "variable"}) {
      if (keys.contains(key)) keys[key] = std::to_string(1 + below(objects));
    }
    for (const auto& [key, first] : {std::pair{"field", "0"}, {"store", "1"}, {"chunk", "1"}}) {
      if (keys.contains(key) && below(3) != 0) keys[key] = first;
    }
    events.push_back(line_of(keys));
    if (below(4) == 0) change_event(events.back(), one_of(sources), *this);
  };
  for (const char* kind :
       {R"("store")", R"("memory")", R"("object")", R"("field")", R"("holder")"}) {
    for (std::size_t count = objects + 1; count > 0; --count) {
      if (const Keys keys = event_with(sources.at(below(2)), "event", kind, {}, *this);
          !keys.empty())
        add(keys);
    }
  }
  for (std::size_t runs = 1 + below(16); runs > 0; --runs) {
    const Lines& source = one_of(sources);
    const std::size_t start = 1 + below(source.size() - 1);
    const std::size_t end = std::min(start + 1 + below(4), source.size());
    for (std::size_t at = start; at < end; ++at) add(keys_in(source[at]));
  }
  if (below(4) != 0)
    events.insert(events.end(), {R"({"event":"searched"})", R"({"event":"exit","status":0})"});
  return text_of(events);
}

std::string Mutator::typed(std::string_view text, std::string_view donor) {
  Lines lines = replay::split_lines(text);
  const std::array sources = {lines, replay::split_lines(donor)};
  for (std::size_t changes = 1 + below(12); changes > 0; --changes) {
    const Lines& source = one_of(sources);
    if (below(4) == 0) {
      rearrange(lines, source, *this);
    } else {
      std::string& line = lines[below(lines.size())];
      change_line(line, one_of(source), *this);
    }
  }
  return text_of(lines);
}

std::string Mutator::bytes(std::string text) {
  for (std::size_t changes = 1 + below(4); changes > 0 && !text.empty(); --changes) {
    const std::size_t at = below(text.size());
    if (below(8) == 0) {
      text.resize(at);
    } else {
      text[at] = static_cast<char>(below(256));
    }
  }
  return text;
}

}  // namespace lifeline::test
